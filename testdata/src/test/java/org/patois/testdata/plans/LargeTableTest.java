package org.patois.testdata.plans;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.RealEngines;
import org.patois.testdata.Sql;

/** The ways of running that only many rows bring out, against the real engines. */
class LargeTableTest {
  private static final String[] SETUP = {
    "CREATE TABLE big (id int, k int, w bigint, x double precision, d numeric(9,2), s text)",
    """
    INSERT INTO big WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 60000)
    SELECT i, nullif(i * 7919 % 1013 - 500, 3), CAST(i % 977 - 400 AS bigint) * 90000000000,
      nullif(i * 31 % 257 - 128, 5) / 4.0, i % 1000 / 4.0, 'g' || (i * 13 % 97) FROM n""",
    "UPDATE big SET w = id WHERE id > 30000",
    "UPDATE big SET w = w * 1000000 WHERE id % 9000 = 0 AND id > 30000",
    "CREATE TABLE small AS SELECT id - 20 AS id, k, s FROM big WHERE id <= 300"
  };

  private static final List<String> QUERIES =
      List.of(
          "SELECT id FROM big ORDER BY k NULLS FIRST, x DESC NULLS LAST, id DESC",
          "SELECT id FROM big ORDER BY w DESC, x NULLS FIRST, id",
          "SELECT rank() OVER (PARTITION BY k ORDER BY x NULLS LAST) FROM big ORDER BY id",
          "SELECT small.s, count(*), sum(big.id), min(x) FROM small JOIN big ON big.k = small.id AND big.id > small.k GROUP BY small.s ORDER BY 1",
          "SELECT big.s, small.k % 3, count(*) FROM big JOIN small ON big.s = small.s WHERE small.k > 0 GROUP BY 1, 2 ORDER BY 1, 2",
          "SELECT k, w, id % 2, max(d) FROM big WHERE s >= 'g5' AND s LIKE 'g%1%' GROUP BY 1, 2, 3 ORDER BY 1 NULLS FIRST, 2, 3",
          "SELECT sum(d * 1.25 - 0.5), sum(d / 8), count(k) FROM big WHERE d > 100");

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite"})
  void answersAreTheRealEngines(String profile) throws SQLException {
    try (Connection ours = DriverManager.getConnection("jdbc:patois:" + profile);
        Connection real =
            profile.equals("sqlite") ? RealEngines.sqlite() : RealEngines.postgresql()) {
      Sql.execute(ours, SETUP);
      Sql.execute(real, SETUP);
      for (String sql : QUERIES) {
        assertIterableEquals(Sql.rows(real, sql), Sql.rows(ours, sql), sql);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite", "cockroachdb"})
  void aBatchMayChangeItsNullsAndClassesFromRowToRow(String profile) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:patois:" + profile)) {
      Sql.execute(connection, "CREATE TABLE t (a bigint, s text)");
      PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (?, ?)");
      for (Object[] row :
          new Object[][] {{null, "a"}, {1, null}, {null, null}, {5_000_000_000L, "b"}, {2, "c"}}) {
        insert.setObject(1, row[0]);
        insert.setObject(2, row[1]);
        insert.addBatch();
      }
      assertArrayEquals(new int[] {1, 1, 1, 1, 1}, insert.executeBatch());
      assertEquals(
          "null|a 1|null null|null 5000000000|b 2|c", Sql.text(connection, "SELECT * FROM t"));
    }
  }
}
