package org.patois.testdata.fuzz;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Set;
import org.patois.testdata.Sql;

/**
 * One way for text to reach a parser: as the parameters of a query, between which it has tabs, or,
 * if the query is {@code *}, as a statement over a few small tables.
 */
final class Probe {
  private static final String WHOLE_STATEMENT = "*";
  private static final String CANCELED = "57014";

  /** A raw exception, and an exhausted heap. */
  private static final Set<String> FAULTS = Set.of("XX000", "53200");

  final String profile;
  private final String query;
  private Connection connection;
  private PreparedStatement prepared;

  Probe(String profile, String query) {
    this.profile = profile;
    this.query = query;
  }

  boolean takesStatements() {
    return query.equals(WHOLE_STATEMENT);
  }

  /** Says whether the text was accepted. Anything but an answer or an SQL error is thrown. */
  boolean accepts(String text) throws SQLException {
    if (connection == null) {
      connect();
    }
    try {
      if (prepared == null) {
        runStatement(text);
      } else {
        runQuery(text.split("\t", -1));
      }
      return true;
    } catch (SQLException e) {
      // A statement may ask for endless work; reading a short value may not take long.
      if (FAULTS.contains(e.getSQLState())
          || (prepared != null && CANCELED.equals(e.getSQLState()))) {
        throw new AssertionError(this + "\n" + FuzzTarget.escape(text) + "\n" + e, rawCause(e));
      }
      return false;
    }
  }

  private void connect() throws SQLException {
    connection = DriverManager.getConnection("jdbc:patois:" + profile);
    if (takesStatements()) {
      Sql.execute(
          connection,
          "CREATE TABLE t (a integer PRIMARY KEY, b text, c float)",
          "CREATE TABLE u (a integer, d decimal DEFAULT 1)",
          "INSERT INTO t VALUES (1, 'x', 0.5), (2, NULL, -1), (3, '', NULL)",
          "INSERT INTO u VALUES (1, 2.50), (1, NULL), (NULL, 0)");
      connection.setAutoCommit(false);
    } else {
      prepared = connection.prepareStatement(query);
      prepared.setQueryTimeout(10);
    }
  }

  private void runStatement(String sql) throws SQLException {
    boolean mayHaveCommitted = false;
    try (Statement statement = connection.createStatement()) {
      statement.setQueryTimeout(1);
      statement.setMaxRows(100);
      mayHaveCommitted = !statement.execute(sql);
      if (!mayHaveCommitted) {
        Sql.rows(statement.getResultSet());
      }
    } finally {
      if (mayHaveCommitted) {
        connection.close();
        connection = null;
      } else {
        connection.rollback();
      }
    }
  }

  private void runQuery(String[] arguments) throws SQLException {
    long count = query.chars().filter(c -> c == '?').count();
    for (int i = 0; i < count; i++) {
      prepared.setString(i + 1, arguments[i % arguments.length]);
    }
    try (ResultSet result = prepared.executeQuery()) {
      Sql.rows(result);
    }
  }

  /** The exception behind an internal error, by whose stack Jazzer tells findings apart. */
  private static Throwable rawCause(Throwable error) {
    if (error.getSuppressed().length > 0) {
      return error.getSuppressed()[0];
    }
    return error.getCause() == null ? error : rawCause(error.getCause());
  }

  @Override
  public String toString() {
    return "> " + profile + " " + query;
  }
}
