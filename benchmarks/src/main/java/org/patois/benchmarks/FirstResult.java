package org.patois.benchmarks;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** A plain JDBC program. It takes a URL and statements, and prints the last one's first value. */
public final class FirstResult {
  private FirstResult() {}

  public static void main(String[] arguments) throws SQLException {
    try (Connection connection = DriverManager.getConnection(arguments[0]);
        Statement statement = connection.createStatement()) {
      for (int i = 1; i < arguments.length - 1; i++) {
        statement.execute(arguments[i]);
      }
      ResultSet rows = statement.executeQuery(arguments[arguments.length - 1]);
      rows.next();
      System.out.println(rows.getString(1));
    }
  }
}
