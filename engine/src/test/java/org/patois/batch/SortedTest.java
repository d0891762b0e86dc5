package org.patois.batch;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.type.Collation;
import org.patois.type.Ordering;

/** The radix sort agrees with a stable sort by the keys' own comparisons. */
class SortedTest {
  private static final long[] LONGS = {Long.MIN_VALUE, Long.MAX_VALUE, -1, 0, 1, 1L << 40};
  private static final double[] DOUBLES = {
    Double.NaN, Double.NEGATIVE_INFINITY, -1.5, 0, 4e-320, 7
  };
  private static final String[] STARTS = {
    "", "a", "abcdefg", "abcdefg\0", "abcdefgé", "x".repeat(100)
  };

  private static Object value(int kind, Random random) {
    return switch (kind) {
      case 0 -> random.nextInt(5) - 2;
      case 1 -> random.nextBoolean() ? random.nextLong() : LONGS[random.nextInt(LONGS.length)];
      case 2 ->
          random.nextBoolean() ? random.nextGaussian() : DOUBLES[random.nextInt(DOUBLES.length)];
      case 3 -> STARTS[random.nextInt(STARTS.length)] + "ab".substring(random.nextInt(3));
      default -> random.nextBoolean();
    };
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 20, 300, 4000})
  void ordersAndFindsTies(int size) {
    Random random = new Random(size);
    for (int round = 0; round < 40; round++) {
      int[] kinds = random.ints(1 + random.nextInt(3), 0, 5).toArray();
      int nulls = random.nextInt(3);
      List<Key> keys = new ArrayList<>();
      for (int kind : kinds) {
        Ordering ordering = kind == 3 ? Collation.DEFAULT : Ordering.NATURAL;
        keys.add(new Key(Exprs.internal(0), ordering, random.nextBoolean(), random.nextBoolean()));
      }
      List<Object[]> rows = new ArrayList<>();
      while (rows.size() < size) {
        rows.add(
            Arrays.stream(kinds)
                .mapToObj(kind -> random.nextInt(9) < nulls ? null : value(kind, random))
                .toArray());
      }
      Comparator<Integer> first = (a, b) -> keys.get(0).compare(rows.get(a)[0], rows.get(b)[0]);
      Comparator<Integer> all = first;
      for (int i = 1; i < kinds.length; i++) {
        int key = i;
        all =
            all.thenComparing((a, b) -> keys.get(key).compare(rows.get(a)[key], rows.get(b)[key]));
      }
      int[] expected = IntStream.range(0, size).boxed().sorted(all).mapToInt(row -> row).toArray();
      Columns columns =
          Columns.of(List.of(Batch.ofRows(rows, kinds.length)), kinds.length, Threads.ONE);
      Sorted sorted = new Sorted(columns, keys, Threads.ONE);
      assertArrayEquals(expected, sorted.order());
      assertEquals(changes(expected, first), sorted.changes(1));
      assertEquals(changes(expected, all), sorted.changes(kinds.length));
    }
  }

  private static BitSet changes(int[] order, Comparator<Integer> comparator) {
    BitSet changes = new BitSet();
    for (int i = 1; i < order.length; i++) {
      changes.set(i, comparator.compare(order[i - 1], order[i]) != 0);
    }
    return changes;
  }
}
