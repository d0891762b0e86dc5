package org.patois.testdata.queries;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.RealEngines;
import org.patois.testdata.Sql;

/**
 * Compares random whole queries with the real engines. The properties {@code queries} and {@code
 * seed} choose the run.
 */
class WholeQueryTest {
  private static final int COUNT = Integer.getInteger("queries", 500);
  private static final long SEED = Long.getLong("seed", 1);

  /** Compiling is slow, so only one query in so many is also run that way. */
  private static final int COMPILE_EVERY = 10;

  private static final int ENUMERABLE_EVERY = Integer.getInteger("enumerableEvery", 8);

  private enum Verdict {
    SAME_ROWS,
    BOTH_EMPTY,
    TOO_SLOW,
    BOTH_FAIL,
    ONLY_THE_ENGINE_FAILS,
    DIFFERENT;

    static Verdict of(Answer expected, Answer actual) {
      if (expected.failed()) {
        return actual.failed() ? BOTH_FAIL : ONLY_THE_ENGINE_FAILS;
      }
      return !expected.equals(actual)
          ? DIFFERENT
          : expected.rows().isEmpty() ? BOTH_EMPTY : SAME_ROWS;
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite"})
  void answersAreTheRealEngines(String profile) throws IOException, SQLException {
    boolean typed = profile.equals("postgresql");
    QueryGrammar grammar = new QueryGrammar(getClass().getResource("grammar.txt"), profile);
    QueryGenerator generator = new QueryGenerator(grammar, SEED);
    Map<Verdict, Integer> counts = new EnumMap<>(Verdict.class);
    List<String> findings = new ArrayList<>();
    try (Connection real = typed ? RealEngines.postgresql() : RealEngines.sqlite();
        Connection ours = DriverManager.getConnection("jdbc:patois:" + profile);
        Connection compiled =
            DriverManager.getConnection("jdbc:patois:" + profile + ";codegen=always");
        Connection enumerable =
            DriverManager.getConnection("jdbc:patois:" + profile + ";backend=enumerable")) {
      for (Connection connection : List.of(real, ours, compiled, enumerable)) {
        Sql.execute(connection, grammar.productions("setup", false).toArray(String[]::new));
      }
      for (int i = 0; i < COUNT; i++) {
        String sql = generator.draw("query", 1 + i % 3);
        Answer expected = Answer.of(real, sql, typed);
        if (expected.gaveUp()) {
          counts.merge(Verdict.TOO_SLOW, 1, Integer::sum);
          continue;
        }
        Answer actual = Answer.of(ours, sql, typed);
        if (i % COMPILE_EVERY == 1 && actual.equals(expected)) {
          actual = Answer.of(compiled, sql, typed);
        }
        if (i % ENUMERABLE_EVERY == 0 && actual.equals(expected)) {
          actual = Answer.of(enumerable, sql, typed);
        }
        Verdict verdict = Verdict.of(expected, actual);
        counts.merge(verdict, 1, Integer::sum);
        if (verdict.compareTo(Verdict.BOTH_FAIL) > 0) {
          findings.add(
              "%s %s%n  engine: %s%n  Patois: %s".formatted(verdict, sql, expected, actual));
        }
      }
    }
    findings.sort(Comparator.comparing(finding -> finding.indexOf('\n')));
    Path report = Files.write(Path.of("target", "query-differences-" + profile + ".txt"), findings);
    System.out.printf("%s, seed %d: %s; details in %s%n", profile, SEED, counts, report);
    assertTrue(counts.get(Verdict.SAME_ROWS) > COUNT / 2, "most queries must have rows");
    assertEquals(0, counts.getOrDefault(Verdict.DIFFERENT, 0), "see " + report);
  }
}
