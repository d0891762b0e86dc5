package org.patois.testdata.concurrency;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.RealEngines;

/**
 * Plays seeded scripts on PostgreSQL and on Patois. Each statement changes one row at most, or
 * sorts what it locks, since the two store rows in different orders.
 */
class RandomInterleavingTest {
  private static final int SCRIPTS = Integer.getInteger("interleavings", 25);
  private static final long SEED = Long.getLong("seed", 1);
  private static final int STEPS = 14;

  /** A # stands for a key. */
  private static final List<String> STATEMENTS =
      List.of(
          "COMMIT",
          "COMMIT",
          "ROLLBACK",
          "SAVEPOINT a",
          "ROLLBACK TO a",
          "SELECT * FROM t ORDER BY 1, 2",
          "SELECT * FROM c ORDER BY 1, 2",
          "UPDATE t SET v = v + 1 WHERE id = # RETURNING v",
          "UPDATE t SET v = v * 2 WHERE id = # AND v % 2 = 0 RETURNING v",
          "UPDATE t SET id = # WHERE id = #",
          "DELETE FROM t WHERE id = # RETURNING v",
          "INSERT INTO t VALUES (#, 0)",
          "INSERT INTO t VALUES (#, 0) ON CONFLICT DO NOTHING",
          "INSERT INTO t VALUES (#, 0) ON CONFLICT (id) DO UPDATE SET v = t.v + 7 RETURNING v",
          "INSERT INTO c VALUES (#, #)",
          "UPDATE c SET t = # WHERE id = #",
          "DELETE FROM c WHERE id = #",
          "SELECT * FROM t WHERE id = # FOR UPDATE",
          "SELECT * FROM t WHERE id = # FOR SHARE",
          "SELECT * FROM t WHERE id = # FOR NO KEY UPDATE NOWAIT",
          "SELECT * FROM t ORDER BY id LIMIT 2 FOR UPDATE SKIP LOCKED");

  private static final List<String> ACTIONS =
      List.of("", "ON DELETE CASCADE ON UPDATE CASCADE", "ON DELETE SET NULL ON UPDATE RESTRICT");

  @ParameterizedTest
  @ValueSource(strings = {"read committed", "repeatable read"})
  void outcomesAreThoseOfPostgres(String level) throws Exception {
    Random random = new Random(SEED + level.length());
    List<String> differences = new ArrayList<>();
    int waits = 0;
    try (Stage real = new Stage(RealEngines.postgresqlUrl());
        Stage ours = new Stage("jdbc:patois:postgresql:" + UUID.randomUUID())) {
      for (int i = 0; i < SCRIPTS; i++) {
        List<String> setUp = setUp(random);
        List<Stage.Step> steps = steps(random);
        List<String> found = ours.play(setUp, level, steps);
        // PostgreSQL takes a second to find a deadlock, and a race decides between two waiters.
        if (found.toString().contains("40P01") || hasTwoWaiters(found)) {
          continue;
        }
        waits += found.toString().contains(" waits") ? 1 : 0;
        List<String> expected = real.play(setUp, level, steps);
        if (!expected.equals(found)) {
          differences.add(describe(setUp, expected, found));
        }
      }
    }
    assertEquals("", String.join("\n\n", differences), differences.size() + " scripts differ");
    assertTrue(waits > 0);
  }

  private static boolean hasTwoWaiters(List<String> trace) {
    List<Character> waiting = new ArrayList<>();
    for (String line : trace) {
      waiting.remove((Character) line.charAt(0));
      if (line.endsWith(" waits") && waiting.add(line.charAt(0)) && waiting.size() > 1) {
        return true;
      }
    }
    return false;
  }

  private static String describe(List<String> setUp, List<String> expected, List<String> found) {
    int same = 0;
    while (expected.get(same).equals(found.get(same))) {
      same++;
    }
    return "%s%n%s%nbut here: %s"
        .formatted(setUp.get(2), String.join("\n", expected.subList(0, same + 1)), found.get(same));
  }

  private static List<String> setUp(Random random) {
    return List.of(
        "DROP TABLE IF EXISTS t, c",
        "CREATE TABLE t (id int PRIMARY KEY, v int)",
        "CREATE TABLE c (id int PRIMARY KEY, t int REFERENCES t "
            + ACTIONS.get(random.nextInt(ACTIONS.size()))
            + ")",
        random.nextBoolean() ? "CREATE INDEX ON c (t)" : "CREATE INDEX ON t (v)",
        "INSERT INTO t VALUES (1, 10), (2, 20), (3, 30)",
        "INSERT INTO c VALUES (1, 1)");
  }

  private static List<Stage.Step> steps(Random random) {
    List<Stage.Step> steps = new ArrayList<>();
    int actors = 2 + random.nextInt(2);
    for (int actor = 1; actor <= actors; actor++) {
      steps.add(new Stage.Step(actor, "BEGIN"));
    }
    for (int i = 0; i < STEPS; i++) {
      String sql =
          Pattern.compile("#")
              .matcher(STATEMENTS.get(random.nextInt(STATEMENTS.size())))
              .replaceAll(key -> String.valueOf(1 + random.nextInt(4)));
      steps.add(new Stage.Step(1 + random.nextInt(actors), sql));
    }
    for (int actor = 1; actor <= actors; actor++) {
      steps.add(new Stage.Step(actor, "COMMIT"));
    }
    steps.add(new Stage.Step(1, "SELECT * FROM t LEFT JOIN c ON c.t = t.id ORDER BY 1, 2, 3"));
    return steps;
  }
}
