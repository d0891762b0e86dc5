package org.patois.testdata.standard;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.util.Util;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.patois.testdata.Sql;
import org.patois.testdata.Tpch;

/** The 22 queries of TPC-H need none of our operators but the scans, and keep their answers. */
class TpchTest {
  static final double SCALE = 0.002;
  private static final String URL = "jdbc:patois:postgresql:tpch";

  private static Connection direct;
  private static Connection enumerable;

  @BeforeAll
  static void load() throws SQLException {
    direct = DriverManager.getConnection(URL);
    enumerable = DriverManager.getConnection(URL + ";backend=enumerable");
    for (TpchTable<?> table : TpchTable.getTables()) {
      Tpch.load(direct, table, SCALE);
    }
  }

  @AfterAll
  static void close() throws SQLException {
    for (TpchTable<?> table : TpchTable.getTables()) {
      Sql.execute(direct, "DROP TABLE " + table.getTableName() + " CASCADE");
    }
    direct.close();
    enumerable.close();
  }

  static IntStream queries() {
    return IntStream.rangeClosed(1, 22);
  }

  @ParameterizedTest
  @MethodSource("queries")
  void runsOnCalcitesOwnOperators(int number) throws IOException, SQLException {
    List<String> statements = Tpch.statements(number);
    Sql.execute(direct, Util.skipLast(statements).toArray(String[]::new));
    String sql = Util.last(statements);
    assertEquals(
        List.of(),
        Sql.rows(enumerable, "EXPLAIN " + sql).stream()
            .map(String::strip)
            .filter(node -> !node.matches("(Enumerable|PatoisToEnumerable|PatoisTableScan).*"))
            .toList());
    assertEquals(Sql.rows(direct, sql), Sql.rows(enumerable, sql));
  }
}
