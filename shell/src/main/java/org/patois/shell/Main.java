package org.patois.shell;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Runs SQL from the command line, a file or standard input, and prints the results. */
@picocli.CommandLine.Command(
    name = "patois",
    mixinStandardHelpOptions = true,
    description = "Runs SQL as PostgreSQL, SQLite or CockroachDB would.")
public final class Main implements Callable<Integer> {
  @picocli.CommandLine.Option(
      names = {"-d", "--dialect"},
      description = "The profile (default: ${DEFAULT-VALUE}).")
  private String dialect = "postgresql";

  @picocli.CommandLine.Option(
      names = {"-c", "--command"},
      description = "The SQL to run.")
  private @Nullable String command;

  @picocli.CommandLine.Option(
      names = {"-f", "--file"},
      description = "A file of SQL to run.")
  private @Nullable Path file;

  public static void main(String[] arguments) {
    System.exit(new picocli.CommandLine(new Main()).execute(arguments));
  }

  @Override
  public Integer call() {
    PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    try (Connection connection = DriverManager.getConnection("jdbc:patois:" + dialect);
        Statement statement = connection.createStatement()) {
      String sql =
          command != null
              ? command
              : file != null
                  ? Files.readString(file)
                  : new String(System.in.readAllBytes(), StandardCharsets.UTF_8);
      for (boolean rows = statement.execute(sql);
          rows || statement.getUpdateCount() >= 0;
          rows = statement.getMoreResults()) {
        if (rows) {
          print(statement.getResultSet(), out);
        }
      }
      return 0;
    } catch (SQLException e) {
      System.err.println("ERROR " + e.getSQLState() + ": " + e.getMessage());
    } catch (IOException e) {
      System.err.println("cannot read the SQL: " + e.getMessage());
    }
    return 1;
  }

  private static void print(ResultSet rows, PrintStream out) throws SQLException {
    while (rows.next()) {
      StringJoiner line = new StringJoiner(" | ");
      for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
        line.add(Objects.toString(rows.getString(i), "NULL"));
      }
      out.println(line);
    }
  }
}
