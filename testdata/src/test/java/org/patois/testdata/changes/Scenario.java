package org.patois.testdata.changes;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;

/** One random schema and its changes, run on a real engine and on Patois side by side. */
final class Scenario {
  private static final int CHANGES = 40;
  private static final String VIOLATION = "error (23|44).*";

  /**
   * What the statements came to: how many there were, how many failed, and how many changed rows.
   */
  static final class Tally {
    int statements;
    int errors;
    int effective;
  }

  private final Connection real;
  private final Connection ours;
  private final boolean sqlite;
  private final Dice dice;
  private final Tally tally;
  private final List<String> log = new ArrayList<>();

  Scenario(Connection real, Connection ours, boolean sqlite, long seed, Tally tally) {
    this.real = real;
    this.ours = ours;
    this.sqlite = sqlite;
    this.dice = new Dice(seed);
    this.tally = tally;
  }

  /**
   * Runs it on empty databases, and throws an AssertionError with the script at the first
   * difference.
   */
  void run() {
    RandomSchema schema = new RandomSchema(dice, sqlite);
    if (sqlite) {
      both("PRAGMA foreign_keys = " + (dice.oneIn(6) ? "off" : "on"), false);
    }
    schema.statements.forEach(definition -> assertEquals("0", both(definition, false), definition));
    RandomChanges changes = new RandomChanges(dice, schema, sqlite);
    boolean open = false;
    for (int i = 0; i < CHANGES; i++) {
      if (dice.oneIn(8)) {
        both(open ? dice.pick("COMMIT", "COMMIT", "ROLLBACK") : "BEGIN", true);
        open = !open;
      } else if (!open && dice.oneIn(30)) {
        change(changes.redefinition(i), false, schema);
      } else {
        RandomChanges.Change change =
            open && !sqlite && dice.oneIn(6)
                ? new RandomChanges.Change(
                    "SET CONSTRAINTS ALL " + dice.pick("DEFERRED", "DEFERRED", "IMMEDIATE"), true)
                : changes.next(i < CHANGES / 3);
        change(change, open, schema);
      }
      compareContents(schema);
    }
  }

  /**
   * A savepoint guards against failure, which aborts PostgreSQL's transaction and can leave
   * SQLite's count of deferred violations too high.
   */
  private void change(RandomChanges.Change change, boolean guarded, RandomSchema schema) {
    if (guarded) {
      both("SAVEPOINT s", false);
    }
    String outcome = both(change.sql(), change.anyOrder());
    boolean failed = outcome.startsWith("error");
    if (guarded && (failed || dice.oneIn(10))) {
      if (sqlite) {
        compareContents(schema);
      }
      both("ROLLBACK TO s", false);
    }
    tally.statements++;
    tally.errors += failed ? 1 : 0;
    tally.effective += failed || outcome.equals("0") || outcome.equals("[]") ? 0 : 1;
  }

  private void compareContents(RandomSchema schema) {
    List<String> queries = new ArrayList<>();
    for (RandomSchema.Relation table : schema.tables) {
      queries.add(
          sqlite
              ? "SELECT " + (table.hasRowId() ? "rowid, " : "") + "* FROM " + table.name()
              : "SELECT " + table.name() + "::text FROM " + table.name());
    }
    for (String query :
        sqlite ? queries : List.of(String.join(" UNION ALL SELECT '' UNION ALL ", queries))) {
      both(query, false);
      log.remove(log.size() - 1);
    }
  }

  private String both(String sql, boolean anyError) {
    String expected = outcome(real, sql);
    String actual = outcome(ours, sql);
    boolean errors = expected.startsWith("error") && actual.startsWith("error");
    boolean same =
        expected.equals(actual)
            || (errors
                && (sqlite
                    ? expected.endsWith(actual.substring("error ".length()) + ")")
                    : anyError && actual.matches(VIOLATION) && expected.matches(VIOLATION)));
    log.add(sql + ";" + (errors ? " -- fails" : ""));
    if (!same) {
      throw new AssertionError(
          String.join("\n", log) + "\n-- expected " + expected + "\n-- but got  " + actual);
    }
    return expected;
  }

  /** The sorted rows, the count, or the error with the constraint that it names. */
  private String outcome(Connection connection, String sql) {
    try (Statement statement = connection.createStatement()) {
      if (!statement.execute(sql)) {
        return sql.matches("(INSERT|UPDATE|DELETE|MERGE).*")
            ? "" + statement.getUpdateCount()
            : "0";
      }
      ResultSet result = statement.getResultSet();
      List<String> rows = new ArrayList<>();
      while (result.next()) {
        StringJoiner row = new StringJoiner("|");
        for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
          row.add(
              result.getObject(i) instanceof String text ? "'" + text + "'" : result.getString(i));
        }
        rows.add(row.toString());
      }
      Collections.sort(rows);
      return rows.toString();
    } catch (SQLException e) {
      String message = e.getMessage().lines().findFirst().orElse("").replaceFirst("^ERROR: ", "");
      return "error " + (sqlite ? message : e.getSQLState() + " " + message);
    }
  }
}
