package org.patois.testdata.differential;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.RealEngines;
import org.patois.testdata.differential.Trial.Verdict;

/**
 * Compares random expressions with the real engines. The properties {@code expressions} and {@code
 * seed} choose the run; by default it is just long enough to call every overload.
 */
class DifferentialTest {
  private static final long SEED = Long.getLong("seed", 1);

  /** Calcite takes long to compile a query. */
  private static final int ENUMERABLE_SAMPLE = 100;

  @ParameterizedTest
  @ValueSource(strings = {"direct", "enumerable"})
  void agreesWithPostgresql(String backend) throws IOException, SQLException {
    try (Connection real = RealEngines.postgresql()) {
      compare("postgresql", new PostgresGenerator(SEED), real, backend);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"direct", "enumerable"})
  void agreesWithSqlite(String backend) throws IOException, SQLException {
    try (Connection real = RealEngines.sqlite()) {
      compare("sqlite", new SqliteGenerator(SEED), real, backend);
    }
  }

  private static void compare(String profile, Generator generator, Connection real, String backend)
      throws IOException, SQLException {
    generator.focusOn(System.getProperty("functions", ".*"));
    String url = "jdbc:patois:" + profile;
    try (Connection interpreted = DriverManager.getConnection(url + ";backend=" + backend);
        Connection compiled = DriverManager.getConnection(url + ";codegen=always")) {
      Trial trial = new Trial(generator, real, interpreted, compiled);
      boolean direct = backend.equals("direct");
      int expressions =
          Integer.getInteger(
              "expressions", direct ? Math.max(1000, generator.round()) : ENUMERABLE_SAMPLE);
      trial.run(expressions);
      Path report =
          Files.write(
              Path.of("target", "differences-" + profile + (direct ? "" : "-" + backend) + ".txt"),
              String.join("\n", trial.findings).getBytes(StandardCharsets.UTF_8));
      System.out.printf("%s, seed %d: %s; details in %s%n", profile, SEED, trial.counts, report);
      assertTrue(
          trial.counts.get(Verdict.SAME_VALUES) > expressions / 2,
          "most expressions must have values");
      List<String> different =
          trial.findings.stream()
              .filter(finding -> finding.startsWith(Verdict.DIFFERENT.name()))
              .toList();
      // The manual lists a few differences that only a long run meets.
      assertTrue(different.size() <= expressions / 5000, () -> String.join("\n", different));
    }
  }
}
