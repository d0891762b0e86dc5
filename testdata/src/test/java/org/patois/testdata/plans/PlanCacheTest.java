package org.patois.testdata.plans;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.patois.testdata.Sql;

/** What a kept plan may assume, and what EXPLAIN shows of it. */
class PlanCacheTest {
  private final Connection connection;

  PlanCacheTest() throws SQLException {
    connection = DriverManager.getConnection("jdbc:patois:postgresql");
    Sql.execute(connection, "CREATE TABLE t (a int)", "INSERT INTO t VALUES (7)");
  }

  @AfterEach
  void close() throws SQLException {
    connection.close();
  }

  @Test
  void aPlanFollowsRowsDefinitionsAndSettings() throws SQLException {
    PreparedStatement query =
        connection.prepareStatement("SELECT sum(a / 2), interval '1 day' || '' FROM t");
    assertEquals(List.of("3|1 day"), Sql.rows(query.executeQuery()));
    Sql.execute(connection, "INSERT INTO t VALUES (2)");
    assertEquals(List.of("4|1 day"), Sql.rows(query.executeQuery()));
    Sql.execute(connection, "DROP TABLE t", "CREATE TABLE t AS SELECT 7::float8 AS a");
    assertEquals(List.of("3.5|1 day"), Sql.rows(query.executeQuery()));
    Sql.execute(connection, "SET IntervalStyle = iso_8601");
    assertEquals(List.of("3.5|P1D"), Sql.rows(query.executeQuery()));
  }

  @Test
  void explainShowsWhatWasPushedAndTheJava() throws SQLException {
    String query = "SELECT sum(b) FROM (SELECT a * 2 AS b FROM t) q WHERE b > 1 + 2";
    assertTrue(
        Sql.text(connection, "EXPLAIN " + query)
            .contains("TableRead(table=[t], filters=[[>(*($0, 2), 3)]]"));
    assertTrue(
        Sql.text(connection, "EXPLAIN CODE " + query).contains("IntegerOperators.multiply("));
  }
}
