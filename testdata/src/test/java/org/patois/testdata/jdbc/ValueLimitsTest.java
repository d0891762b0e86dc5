package org.patois.testdata.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.patois.testdata.Sql;

/** One value that would exhaust the heap is refused before it does. */
@Timeout(120)
class ValueLimitsTest {
  @Test
  void theHeapIsLimited() {
    assertTrue(Runtime.getRuntime().maxMemory() <= 1L << 30);
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/oversized-values.txt", delimiterString = " ; ", quoteCharacter = '`')
  void isRefused(String profile, String state, String expression) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:patois:" + profile)) {
      assertEquals(state, Sql.state(connection, "SELECT " + expression));
      assertEquals("1", Sql.text(connection, "SELECT 1"));
    }
  }
}
