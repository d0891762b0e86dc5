package org.patois.testdata.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.management.ManagementFactory;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.patois.testdata.Sql;

/** The caches of plans and generated classes are bounded. */
class ManyStatementsTest {
  private static final long MEGABYTE = 1 << 20;
  private static final int FULL_CACHES = 550;

  private static long heap() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  private static int classes() {
    System.gc();
    return ManagementFactory.getClassLoadingMXBean().getLoadedClassCount();
  }

  private static void assertBounded(String profile, int count, IntFunction<String> zero)
      throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:patois:" + profile)) {
      Sql.execute(connection, "CREATE TABLE t AS SELECT 0 AS a");
      long heap = 0;
      int classes = 0;
      for (int i = 0; i < count; i++) {
        assertEquals(
            "0", Sql.text(connection, "SELECT " + zero.apply(i) + " AS c" + i + " FROM t"));
        if (i == FULL_CACHES) {
          heap = heap();
          classes = classes();
        }
      }
      long grown = heap() - heap;
      assertTrue(grown < 20 * MEGABYTE, grown + " more bytes");
      int added = classes() - classes;
      assertTrue(added < FULL_CACHES, added + " more classes");
    }
  }

  @Test
  void plansAreDropped() throws SQLException {
    assertBounded("postgresql", 100_000, i -> "a * " + i);
  }

  /** The property {@code patois.statements} asks for more; 100,000 take minutes to compile. */
  @Test
  void generatedClassesAreUnloaded() throws SQLException {
    // The operators spell the number, so that the code differs too.
    assertBounded(
        "postgresql;codegen=always",
        Integer.getInteger("patois.statements", 1600),
        i ->
            "a"
                + Integer.toString(i, 3)
                    .replace("0", " - a")
                    .replace("1", " + a")
                    .replace("2", " * a"));
  }
}
