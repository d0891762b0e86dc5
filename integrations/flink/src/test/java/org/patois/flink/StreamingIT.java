package org.patois.flink;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.types.Row;
import org.apache.flink.types.RowKind;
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

  private static FlinkDialect overChanges(String profile) {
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
    return FlinkDialect.of(Patois.named(profile), flink);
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
          cockroachdb # SELECT DISTINCT upper(s), id % 2 FROM t # A|1;B|0
          """)
  void endsWithTheEnginesAnswer(String profile, String sql, String expected) throws Exception {
    List<String> rows = Shop.rows(overChanges(profile).sqlQuery(sql).execute());
    assertEquals(expected, rows.stream().sorted().collect(Collectors.joining(";")));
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
    FlinkDialect dialect = overChanges("postgresql");
    assertEquals("0A000", assertThrows(SqlError.class, () -> dialect.sqlQuery(sql)).state());
  }
}
