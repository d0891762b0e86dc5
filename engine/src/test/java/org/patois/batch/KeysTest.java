package org.patois.batch;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.plan.Comparison;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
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
      JoinTable.Matches matches = table.matches();
      int[] numbers = table.new Finder().find(column(7L, far, null, 8L, Long.MIN_VALUE + 1, -3L));
      List<List<Integer>> found = new ArrayList<>();
      for (int number : first(numbers, 6)) {
        found.add(
            number < 0
                ? List.of()
                : first(matches.rows(), matches.starts()[number + 1]).stream()
                    .skip(matches.starts()[number])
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

  @Test
  void groupsStayApartWhenANameStopsFollowingFromItsId() {
    Groups groups = new Groups(List.of(Ordering.NATURAL, Collation.DEFAULT), 10);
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
    KeySet set = new KeySet(new long[] {-500, 500}, 0, Threads.ONE);
    assertEquals(
        List.of(true, false),
        List.of(set.excludes(column.vector()), set.excludes(column(10, 600).column(0).vector())));
  }
}
