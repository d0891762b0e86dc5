package org.patois.testdata.changes;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.patois.testdata.RealEngines;
import org.patois.testdata.Sql;

/**
 * Compares random sequences of changes with the real engines: errors, counts, returned rows and the
 * tables' contents. The properties {@code scenarios} and {@code seed} choose the run.
 */
class ChangeSequenceTest {
  private static final long SEED = Long.getLong("seed", 1);
  private static final int SCENARIOS = Integer.getInteger("scenarios", 20);

  private final Scenario.Tally tally = new Scenario.Tally();
  private final List<String> differences = new ArrayList<>();

  @Test
  void agreesWithPostgresql() throws IOException, SQLException {
    try (Connection real = RealEngines.postgresql()) {
      for (int i = 0; i < SCENARIOS; i++) {
        Sql.execute(real, "ROLLBACK", "DROP TABLE IF EXISTS t0, t1, t2 CASCADE");
        run("postgresql", real, i);
      }
    }
    report("postgresql");
  }

  @Test
  void agreesWithSqlite() throws IOException, SQLException {
    for (int i = 0; i < SCENARIOS; i++) {
      try (Connection real = RealEngines.sqlite()) {
        run("sqlite", real, i);
      }
    }
    report("sqlite");
  }

  private void run(String profile, Connection real, int number) throws SQLException {
    try (Connection ours =
        DriverManager.getConnection(
            "jdbc:patois:"
                + profile
                + (number % 50 == 49 ? ";codegen=always" : number % 5 == 4 ? ";rules=off" : ""))) {
      new Scenario(real, ours, profile.equals("sqlite"), SEED * 1_000_000 + number, tally).run();
    } catch (AssertionError e) {
      differences.add("-- scenario " + number + "\n" + e.getMessage());
    }
  }

  private void report(String profile) throws IOException {
    Path file =
        Files.write(Path.of("target", "change-differences-" + profile + ".sql"), differences);
    System.out.printf(
        "%s, seed %d: %d of %d scenarios differ (see %s); %d statements, of which %d failed and %d changed rows%n",
        profile,
        SEED,
        differences.size(),
        SCENARIOS,
        file,
        tally.statements,
        tally.errors,
        tally.effective);
    assertTrue(tally.effective > tally.statements / 5, "many statements must change rows");
    assertTrue(differences.isEmpty(), () -> differences.get(0));
  }
}
