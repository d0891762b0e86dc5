package org.patois.flink;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.apache.flink.table.api.Table;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.patois.Patois;
import org.patois.error.SqlError;

/** What is settled before any job starts. */
class PlanIT {
  private static Shop shop;

  @BeforeAll
  static void open(@TempDir Path folder) throws Exception {
    shop = new Shop(Patois.POSTGRESQL, folder, Map.of());
    shop.flink.executeSql(
        "CREATE TABLE odd (m MAP<STRING, INT>, n INT NOT NULL) WITH ('connector' = 'datagen', 'number-of-rows' = '1')");
  }

  @AfterAll
  static void close() throws SQLException {
    shop.close();
  }

  @Test
  void sendsConditionsOfTheSameMeaningToTheConnector() {
    String plan =
        shop.dialect
            .sqlQuery(
                """
                SELECT id FROM public.item WHERE kind IN ('a', 'it''s') AND price > 1.5
                  AND sold < '2024-01-01' AND weight = 0 AND price <> 1.005""")
            .explain();
    String scan = plan.substring(plan.lastIndexOf("filter=["), plan.lastIndexOf("project=["));
    assertTrue(
        scan.contains("'it''s'")
            && scan.contains(">(price, 1.50")
            && scan.contains("<(sold, 2024-01-01)"),
        scan);
    // Flink tells -0 from 0, and would round the constant.
    assertFalse(scan.contains("=(weight") || scan.contains("<>(price"), scan);
    assertEquals(List.of(), List.of(shop.flink.listUserDefinedFunctions()));
  }

  /** Flink may hash one side by only some of several keys. */
  @Test
  void joinsOnOneKey() {
    String plan =
        shop.dialect
            .sqlQuery("SELECT id FROM item JOIN sale ON id = item AND kind = note")
            .explain();
    String join = plan.substring(plan.lastIndexOf("where=["), plan.lastIndexOf("build=["));
    assertTrue(join.matches("where=\\[\\(\\w+ = \\w+\\)].*"), join);
  }

  @Test
  void givesEachResultTheTypeThatHoldsIt() {
    Table table =
        shop.dialect.sqlQuery(
            """
            SELECT m, id + 1, price * price, price / 3, (price / 3)::numeric(6, 1), sold + 1, now(),
              sold - now(), '\\x00'::bytea, weight::real FROM item, odd""");
    assertEquals(
        "[MAP<STRING, INT>, INT, DECIMAL(16, 4), STRING, DECIMAL(6, 1), DATE, TIMESTAMP_LTZ(6), STRING, BYTES, FLOAT]",
        table.getResolvedSchema().getColumnDataTypes().toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          0A000 # WITH RECURSIVE r (n) AS (SELECT id FROM item UNION SELECT n / 2 FROM r) SELECT n FROM r
          0A000 # WITH r AS (SELECT random() FROM item) SELECT * FROM r a, r b
          0A000 # SELECT sum(id) OVER (ORDER BY id ROWS UNBOUNDED PRECEDING EXCLUDE CURRENT ROW) FROM item
          0A000 # SELECT id FROM item LIMIT (SELECT count(*) FROM sale)
          0A000 # SELECT set_config('TimeZone', kind, false) FROM item
          0A000 # SELECT m::text FROM odd
          0A000 # SELECT id FROM item WHERE id = $1
          0A000 # SELECT FROM item
          0A000 # DELETE FROM item
          0A000 # INSERT INTO item (id) VALUES (1) RETURNING id
          0A000 # INSERT INTO odd (n) VALUES (1)
          0A000 # CREATE TABLE t (n int)
          23502 # INSERT INTO item (kind) VALUES ('a')
          42P01 # SELECT * FROM nowhere.missing
          42601 # SELECT FROM WHERE
          """)
  void failsBeforeTheJob(String state, String sql) {
    SqlError error = assertThrows(SqlError.class, () -> shop.dialect.executeSql(sql));
    assertEquals(state, error.state(), error.getMessage());
  }
}
