package org.patois.testdata.plans;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.function.Library;
import org.patois.function.Routine;
import org.patois.function.SqlAggregate;
import org.patois.testdata.Sql;
import org.patois.typing.Dialect;

/** Counts the steps that frames take, which must not grow with the square of the partition. */
class FrameCostTest {
  private static long steps;

  /** A sum that can only be merged. */
  @SqlAggregate(value = "merging(int4) -> int8", help = "The sum.")
  public static final class Merging {
    private long sum;

    public void add(int value) {
      steps++;
      sum += value;
    }

    public void merge(Merging later) {
      steps++;
      sum += later.sum;
    }

    public long result() {
      return sum;
    }
  }

  /** A sum that can only be undone. */
  @SqlAggregate(value = "undoing(int4) -> int8", help = "The sum.", unordered = true)
  public static final class Undoing {
    private long sum;

    public void add(int value) {
      steps++;
      sum += value;
    }

    public void remove(int value) {
      add(-value);
    }

    public long result() {
      return sum;
    }
  }

  private static long stepsOf(String function, String frame, int rows) throws SQLException {
    try (Connection connection =
        DriverManager.getConnection(
            "jdbc:patois:postgresql;functions=" + FrameCostTest.class.getName())) {
      steps = 0;
      String sql =
          """
          SELECT count(*) FROM (
            SELECT %s(i) OVER w AS own, coalesce(sum(i) OVER w, 0) AS known
            FROM generate_series(1, %d) AS i WINDOW w AS (ORDER BY i / 100 %s)
          ) AS q WHERE own = known""";
      assertEquals(
          "" + rows,
          Sql.text(connection, sql.formatted(function, rows, frame.replace("#", "" + rows / 4))));
      return steps;
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ROWS UNBOUNDED PRECEDING",
        "ROWS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING",
        "ROWS BETWEEN # PRECEDING AND # FOLLOWING",
        "ROWS BETWEEN # PRECEDING AND # FOLLOWING EXCLUDE CURRENT ROW",
        "ROWS BETWEEN UNBOUNDED PRECEDING AND # FOLLOWING EXCLUDE GROUP",
        "GROUPS BETWEEN 1 PRECEDING AND UNBOUNDED FOLLOWING EXCLUDE TIES",
        "RANGE BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING EXCLUDE TIES"
      })
  void fourTimesTheRowsTakeUnderSixTimesTheSteps(String frame) throws SQLException {
    for (String function : List.of("merging", "undoing")) {
      long small = stepsOf(function, frame, 2000);
      long large = stepsOf(function, frame, 8000);
      assertTrue(large < 6 * small, () -> function + ": " + small + ", then " + large);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite", "cockroachdb"})
  void everyAggregateCanBeMergedOrUndone(String profile) {
    Library library = Dialect.named(profile).library();
    List<Routine> overWindows =
        library.routineNames().stream()
            .filter(name -> !name.startsWith("$"))
            .flatMap(name -> library.routines(name).stream())
            .filter(routine -> routine.isAggregate() && routine.signature().directCount() < 0)
            .toList();
    assertTrue(overWindows.size() > 10);
    assertEquals(
        List.of(),
        overWindows.stream()
            .filter(
                routine ->
                    routine.aggregateMethod("merge") == null
                        && !routine.aggregateClass().getAnnotation(SqlAggregate.class).unordered())
            .map(Routine::name)
            .toList());
  }
}
