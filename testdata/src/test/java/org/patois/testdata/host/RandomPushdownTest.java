package org.patois.testdata.host;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.patois.testdata.host.RealSource.outcome;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.queries.QueryGenerator;
import org.patois.testdata.queries.QueryGrammar;

/**
 * Random filters and projections give one answer with pushdown, without it and, under the source's
 * own dialect, on the source itself. The properties {@code queries} and {@code seed} choose the
 * run.
 */
class RandomPushdownTest {
  private static final int COUNT = Integer.getInteger("queries", 250);
  private static final long SEED = Long.getLong("seed", 1);

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite"})
  void onOffAndTheSourceAgree(String engine, @TempDir Path folder)
      throws IOException, SQLException {
    QueryGrammar grammar = new QueryGrammar(getClass().getResource("pushdown.txt"), engine);
    RealSource source =
        RealSource.of(engine, folder, grammar.productions("setup", false).toArray(String[]::new));
    QueryGenerator generator = new QueryGenerator(grammar, SEED);
    List<String> differences = new ArrayList<>();
    for (String profile : RealSource.PROFILES) {
      int answered = 0;
      try (Connection real = source.itself();
          Connection on = source.under(profile);
          Connection off = source.withoutPushdown(profile)) {
        for (int i = 0; i < COUNT; i++) {
          String sql = generator.draw("query", 1 + i % 4);
          String pushed = outcome(on, sql);
          String fetched = outcome(off, sql);
          // Over arms of different affinities, SQLite's own answer depends on its plan.
          String own =
              profile.equals(engine) && !sql.contains(" mixed") ? outcome(real, sql) : fetched;
          answered += pushed.startsWith("error") ? 0 : 1;
          if (!pushed.equals(fetched) || !pushed.equals(own) || pushed.equals("error XX000")) {
            differences.add(
                "%s: %s: on %s, off %s, source %s".formatted(profile, sql, pushed, fetched, own));
          }
        }
      }
      System.out.printf("%s over %s: %d of %d answered%n", profile, engine, answered, COUNT);
      assertTrue(answered > COUNT / 5, profile + " answered " + answered);
    }
    differences.sort(Comparator.comparing(String::length));
    assertEquals(0, differences.size(), () -> String.join("\n", differences));
  }
}
