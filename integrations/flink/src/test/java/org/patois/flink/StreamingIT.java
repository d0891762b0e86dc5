package org.patois.flink;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.api.TableResult;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.types.Row;
import org.apache.flink.types.RowKind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.Patois;
import org.patois.error.SqlError;

/** Streaming jobs of each family, over a source that updates and deletes. */
class StreamingIT {
  /** What is left is (1, 'a', 1.5), (3, 'A', 4.0) and (4, 'b', -0.0). */
  private static final List<Row> CHANGES =
      List.of(
          Row.of(1, "a", 1.5),
          Row.of(2, "z", 9.0),
          Row.of(3, "b", 2.0),
          Row.ofKind(RowKind.UPDATE_BEFORE, 3, "b", 2.0),
          Row.ofKind(RowKind.UPDATE_AFTER, 3, "A", 4.0),
          Row.of(4, "b", -0.0),
          Row.ofKind(RowKind.DELETE, 2, "z", 9.0));

  private static TableEnvironment overChanges() {
    StreamExecutionEnvironment streams =
        StreamExecutionEnvironment.getExecutionEnvironment(
            Shop.configuration(Map.of("execution.runtime-mode", "streaming")));
    StreamTableEnvironment flink = StreamTableEnvironment.create(streams);
    String[] names = {"id", "s", "x"};
    flink.createTemporaryView(
        "t",
        flink.fromChangelogStream(
            streams.fromData(
                CHANGES, Types.ROW_NAMED(names, Types.INT, Types.STRING, Types.DOUBLE)),
            Schema.newBuilder().build(),
            ChangelogMode.all()));
    return flink;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          postgresql # SELECT lower(a.s), sum(a.id / 2.0), max(a.s), count(DISTINCT b.x), avg(a.id) \
            FROM t a LEFT JOIN t b ON a.x - 1.5 = b.x WHERE 12 / a.id > 0 GROUP BY 1 \
            # a|2.00000000000000000000|a|1|2.0000000000000000;b|2.0000000000000000|b|0|4.0000000000000000
          sqlite # SELECT count(*), max(x), s, group_concat(s ORDER BY id), \
            (SELECT count(*) FROM t WHERE id > 9) FROM t # 3|4.0|A|a,A,b|0
          postgresql # SELECT min(b.n), count(*) FROM (VALUES (1), (5)) AS a (n) \
            RIGHT JOIN (VALUES (1), (2)) AS b (n) USING (n) WHERE a.n IS NULL # 2|1
          cockroachdb # SELECT DISTINCT upper(s), id % 2 FROM t # A|1;B|0
          """)
  void endsWithTheEnginesAnswer(String profile, String sql, String expected) throws Exception {
    List<String> rows =
        Shop.rows(FlinkDialect.of(Patois.named(profile), overChanges()).sqlQuery(sql).execute());
    assertEquals(expected, rows.stream().sorted().collect(Collectors.joining(";")));
  }

  @Test
  void insertsGroupsIntoAnUpsertSink() throws Exception {
    TableEnvironment flink = overChanges();
    flink.executeSql(
        "CREATE TABLE o (k INT PRIMARY KEY NOT ENFORCED, x DOUBLE) WITH ('connector' = 'blackhole')");
    TableResult job =
        FlinkDialect.of(Patois.POSTGRESQL, flink)
            .executeSql("INSERT INTO o SELECT id % 2, avg(x) FROM t GROUP BY 1");
    job.await();
    assertEquals(
        List.of("default_catalog.default_database.o"), job.getResolvedSchema().getColumnNames());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT id FROM t ORDER BY id",
        "SELECT id FROM t LIMIT 1",
        "SELECT rank() OVER (ORDER BY id) FROM t",
        "SELECT id, random() FROM t"
      })
  void refusesWhatAStreamCannotHave(String sql) {
    FlinkDialect dialect = FlinkDialect.of(Patois.POSTGRESQL, overChanges());
    assertEquals("0A000", assertThrows(SqlError.class, () -> dialect.sqlQuery(sql)).state());
  }
}
