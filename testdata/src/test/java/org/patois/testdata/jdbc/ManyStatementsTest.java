package org.patois.testdata.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.management.ManagementFactory;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.patois.testdata.Sql;

/** The caches of plans and generated classes are bounded. */
class ManyStatementsTest {
  private static final long MEGABYTE = 1 << 20;

  private static long heap() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  private static int classes() {
    System.gc();
    return ManagementFactory.getClassLoadingMXBean().getLoadedClassCount();
  }

  private static void run(Connection connection, int from, int to) throws SQLException {
    for (int i = from; i < to; i++) {
      // The operators spell the number, so that the generated code differs too.
      String sum = Integer.toBinaryString(i).replace("0", " - a").replace("1", " + a");
      int expected = 2 * Integer.bitCount(i) - Integer.toBinaryString(i).length();
      assertEquals(expected + "", Sql.text(connection, "SELECT 0" + sum + " AS c" + i + " FROM t"));
    }
  }

  /**
   * Set the property {@code patois.statements} to 100000 to compile as many, which takes minutes.
   */
  @ParameterizedTest
  @CsvSource({"postgresql, 100000", "sqlite;codegen=always, 2500"})
  void differentStatementsLeaveNothingBehind(String profile, int usual) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:patois:" + profile)) {
      Sql.execute(connection, "CREATE TABLE t AS SELECT 1 AS a");
      run(connection, 0, 1000);
      long heap = heap();
      int classes = classes();
      run(connection, 1000, Integer.getInteger("patois.statements", usual));
      assertTrue(heap() < heap + 20 * MEGABYTE, () -> heap + " bytes became " + heap());
      assertTrue(classes() < classes + 700, () -> classes + " classes became " + classes());
    }
  }
}
