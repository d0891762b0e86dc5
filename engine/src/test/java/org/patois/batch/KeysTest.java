package org.patois.batch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.plan.Comparison;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.storage.Layout;
import org.patois.storage.Vector;
import org.patois.type.Collation;
import org.patois.type.Ordering;

/** Joins, groups and ranges tell values apart as their orderings do, at the edges of a long too. */
class KeysTest {
  private static Batch batch(Object[]... rows) {
    return Batch.ofRows(List.of(rows), rows[0].length);
  }

  private static Batch column(Object... values) {
    return batch(Arrays.stream(values).map(value -> new Object[] {value}).toArray(Object[][]::new));
  }

  private static List<Integer> first(int[] values, int count) {
    return Arrays.stream(values, 0, count).boxed().toList();
  }

  /** The first key decides whether the set is exact, hashed, or has a listed code. */
  @ParameterizedTest
  @ValueSource(longs = {4, 1L << 50, Long.MAX_VALUE, Long.MIN_VALUE, Long.MIN_VALUE + 2})
  void aJoinFindsTheRowsOfAKeyInTheirOrder(long far) {
    Columns rows = Columns.of(List.of(column(far, 7L, null, -3L, 7L)), 1, Threads.ONE);
    Key key = new Key(Exprs.internal(0), Ordering.NATURAL, false, false);
    for (boolean nullsMatch : List.of(false, true)) {
      JoinTable table = new JoinTable(rows, 5, List.of(key), List.of(nullsMatch), 0, Threads.ONE);
      Matches matches = table.matches();
      int[] numbers = table.new Finder().find(column(7L, far, null, 8L, Long.MIN_VALUE + 1, -3L));
      List<List<Integer>> found = new ArrayList<>();
      for (int number : first(numbers, 6)) {
        found.add(
            number < 0
                ? List.of()
                : IntStream.range(matches.start(number), matches.start(number + 1))
                    .mapToObj(matches::row)
                    .toList());
      }
      assertEquals(
          List.of(
              List.of(1, 4),
              List.of(0),
              nullsMatch ? List.of(2) : List.of(),
              List.of(),
              List.of(),
              List.of(3)),
          found);
    }
  }

  /** Rising keys fill their set range by range, and many keys are sorted bucket by bucket. */
  @ParameterizedTest
  @CsvSource({"1, true", "1, false", "3, true", "3, false", "20000, true"})
  void aLargeJoinListsEachRowUnderItsKey(int repeats, boolean rising) {
    int size = 150_000;
    int[] values = new int[size];
    Arrays.setAll(values, row -> (int) (rising ? row : row * 7919L % size) / repeats * 5);
    Batch all =
        new Batch(new Column[] {Column.of(Vector.of(Layout.INT, values, null, null))}, size);
    Columns rows = Columns.of(List.of(all), 1, Threads.ONE);
    Key key = new Key(Exprs.internal(0), Ordering.NATURAL, false, false);
    Matches matches =
        new JoinTable(rows, size, List.of(key), List.of(false), 0, Threads.ONE).matches();
    List<Integer> expected =
        IntStream.range(0, size).boxed().sorted(Comparator.comparing(row -> values[row])).toList();
    assertIterableEquals(expected, IntStream.range(0, size).mapToObj(matches::row).toList());
    for (int number = 0; number <= size / repeats; number++) {
      assertEquals(number * repeats, matches.start(number));
    }
  }

  @Test
  void stringsWithOneHashAreToldApart() {
    Object[] texts =
        Lists.cartesianProduct(Collections.nCopies(7, List.of("Aa", "BB"))).stream()
            .map(parts -> String.join("", parts))
            .toArray();
    Numbering numbering = new Numbering(List.of(Collation.DEFAULT), 0, true);
    List<Integer> expected = IntStream.range(0, texts.length).boxed().toList();
    for (int pass = 0; pass < 2; pass++) {
      assertEquals(expected, first(numbering.number(column(texts), new Scratch()), texts.length));
    }
  }

  /** The second run stays apart, the third has nothing new, and the fourth joins the second. */
  @ParameterizedTest
  @ValueSource(longs = {1, -3, 1L << 40})
  void mergedRunsHaveEachGroupOnceInTheOrderOfItsFirstRow(long step) {
    List<GroupRun<GroupRun.NoStates>> runs = new ArrayList<>();
    for (int[] range : new int[][] {{0, 1000}, {900, 2000}, {500, 1500}, {950, 2100}}) {
      Groups groups = new Groups(List.of(Ordering.NATURAL), 0, false);
      Batch batch = column(LongStream.range(range[0], range[1]).mapToObj(i -> i * step).toArray());
      groups.add(batch);
      groups.add(batch);
      runs.add(new GroupRun<>(groups, GroupRun.NoStates.INSTANCE));
    }
    List<GroupRun<GroupRun.NoStates>> merged = GroupRun.merge(runs, Threads.ONE);
    assertEquals(List.of(1000, 1100), Lists.transform(merged, GroupRun::size));
    Groups all = new Groups(List.of(Ordering.NATURAL), 0, true);
    merged.forEach(run -> new GroupRun<>(all, run.states()).takeAll(run, rows -> rows));
    assertEquals(
        LongStream.range(0, 2100).mapToObj(i -> i * step).toList(),
        all.firstRows().stream()
            .flatMap(batch -> batch.rows().stream())
            .map(row -> row[0])
            .toList());
  }

  @Test
  void groupsStayApartWhenANameStopsFollowingFromItsId() {
    Groups groups = new Groups(List.of(Ordering.NATURAL, Collation.DEFAULT), 10, true);
    Scratch numbers = new Scratch();
    groups.add(
        batch(new Object[] {5, "a"}, new Object[] {6, null}, new Object[] {5, "a"}), numbers);
    assertEquals(List.of(0, 1, 0), first(numbers.ints(3), 3));
    groups.add(
        batch(
            new Object[] {7, "c"},
            new Object[] {5, "b"},
            new Object[] {6, null},
            new Object[] {5, "a"}),
        numbers);
    assertEquals(List.of(2, 3, 1, 0), first(numbers.ints(4), 4));
    assertEquals(4, groups.firstRows().stream().mapToInt(Batch::size).sum());
  }

  @ParameterizedTest
  @ValueSource(longs = {Integer.MAX_VALUE, Long.MAX_VALUE})
  void aRangeSelectsAsItsComparisonWould(long greatest) {
    Long[] values = {-greatest - 1, -1L, null, 0L, 5L, greatest};
    Column column = column((Object[]) values).column(0);
    for (Comparison comparison :
        EnumSet.complementOf(EnumSet.of(Comparison.NOT_EQUAL, Comparison.SAME))) {
      for (long bound :
          new long[] {-(1L << 40), Integer.MIN_VALUE, 0, 6, Integer.MAX_VALUE, 1L << 40}) {
        int[] rows = new int[values.length];
        int count =
            Range.of(column, comparison, bound, Ordering.NATURAL)
                .select(column, rows.length, rows, new Scratch());
        assertEquals(
            IntStream.range(0, values.length)
                .filter(i -> values[i] != null && comparison.holds(Long.compare(values[i], bound)))
                .boxed()
                .toList(),
            first(rows, count),
            comparison + " " + bound);
      }
    }
  }

  @Test
  void aChunkOutsideARangeOrASetIsNotRead() {
    Column column = column(10, 20, 30).column(0);
    // With no room for a row, reading one would throw.
    assertEquals(0, new Range(31, 99).select(column, 3, new int[0], new Scratch()));
    assertEquals(3, new Range(10, 30).select(column, 3, new int[0], new Scratch()));
    KeySet set = new KeySet(new CodeList(-500, 500), 0, Threads.ONE);
    assertEquals(
        List.of(true, false),
        List.of(set.excludes(column.vector()), set.excludes(column(10, 600).column(0).vector())));
  }
}
