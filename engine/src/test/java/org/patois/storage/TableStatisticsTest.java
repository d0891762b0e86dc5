package org.patois.storage;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterables;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.patois.catalog.HostTable;
import org.patois.catalog.TableDefinition;
import org.patois.engine.Arguments;
import org.patois.engine.Engine;
import org.patois.engine.Options;
import org.patois.execution.Codegen;
import org.patois.rules.Statistics;
import org.patois.transaction.Database;
import org.patois.typing.Dialect;

class TableStatisticsTest {
  private final Dialect dialect = Dialect.named("postgresql");
  private final Database database = new Database(dialect.profile().family());
  private final Engine engine =
      new Engine(
          dialect,
          database,
          dialect.newSession(),
          new Options(true, Codegen.AUTO, false, null, 1),
          HostTable.Finder.NONE);

  private Statistics.Contents after(String script) {
    engine.parse(script, false).statements().forEach(one -> engine.execute(one, Arguments.NONE, 0));
    Snapshot committed = database.committed();
    return TableStatistics.of(committed)
        .of((TableDefinition) Iterables.getOnlyElement(committed.catalog().objects()));
  }

  @Test
  void distinctValuesAreCountedHoweverTheyLie() {
    Statistics.Contents table =
        after(
            """
            CREATE TABLE t AS SELECT i / 4 AS clustered, i % 7 AS few, 'k' || i % 9000 AS words, i % 5 AS five
            FROM generate_series(0, 39999) i
            """);
    assertEquals(40_000, table.rows());
    assertEquals(10_000, table.distinct(List.of(0)), 500);
    assertEquals(7, table.distinct(List.of(1)));
    assertEquals(9_000, table.distinct(List.of(2)), 450);
    assertEquals(35, table.distinct(List.of(1, 3)));
    assertEquals(9_000, table.distinct(List.of(2, 3)), 450);
  }

  @Test
  void theSampleHasOnlyLiveRowsAndIsNotMisledByAPeriod() {
    List<Object[]> sample =
        after(
                "CREATE TABLE t AS SELECT generate_series(1, 12288) AS i; DELETE FROM t WHERE i % 3 = 0")
            .sample();
    assertTrue(sample.stream().allMatch(row -> (Integer) row[0] % 3 != 0));
    assertEquals(
        0.5, sample.stream().mapToInt(row -> (Integer) row[0] % 2).average().orElseThrow(), 0.05);
  }

  @Test
  void versionsShareStatisticsUntilMuchHasChanged() {
    List<Object[]> first = after("CREATE TABLE t AS SELECT generate_series(1, 100) AS i").sample();
    assertSame(first, after("INSERT INTO t VALUES (0)").sample());
    Statistics.Contents changed = after("UPDATE t SET i = 1");
    assertNotSame(first, changed.sample());
    assertEquals(1, changed.distinct(List.of(0)));
  }
}
