package org.patois.planner;

import com.google.common.collect.MapMaker;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.sql.SqlDialect;

/**
 * Asks a database whether it holds different texts in a column equal. JDBC does not tell a column's
 * collation, but a union with the column takes that collation, and then shows which samples it
 * merges.
 */
final class TextProbe {
  /** They differ by case, padding, accent, composition or a control character; one may be NULL. */
  private static final List<String> SAMPLES =
      List.of("a", "A", "a ", "á", "a" + (char) 0x301, "a" + (char) 1, "");

  private static final Map<JdbcTable, Map<String, Boolean>> FINDINGS =
      new MapMaker().weakKeys().makeMap();

  private TextProbe() {}

  static boolean equatesExactly(JdbcTable table, String column) {
    return FINDINGS
        .computeIfAbsent(table, absent -> new ConcurrentHashMap<>())
        .computeIfAbsent(column, absent -> ask(table, column));
  }

  private static boolean ask(JdbcTable table, String column) {
    SqlDialect dialect = table.jdbcSchema.dialect;
    String sql =
        "SELECT COUNT(v) FROM (SELECT %s AS v FROM %s WHERE 1 = 0 UNION SELECT '%s') samples"
            .formatted(
                dialect.quoteIdentifier(column),
                table.tableName().toSqlString(dialect).getSql(),
                String.join("' UNION SELECT '", SAMPLES));
    try (Connection connection = table.jdbcSchema.getDataSource().getConnection();
        Statement statement = connection.createStatement();
        ResultSet count = statement.executeQuery(sql)) {
      return count.next() && count.getInt(1) == SAMPLES.size();
    } catch (SQLException cannotTell) {
      return false;
    }
  }
}
