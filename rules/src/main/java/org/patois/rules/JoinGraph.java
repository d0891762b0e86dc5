package org.patois.rules;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.plan.Plans;

/**
 * Up to 64 tables and what links them. It knows which two sets of them may be joined, by which
 * conditions, and at what cost. A set of tables is the bits of a long.
 */
final class JoinGraph {
  static final int MOST_TABLES = Long.SIZE;

  /** Costs in nanoseconds for each row. */
  private static final double BUILD = 10;

  private static final double CARRY_A_COLUMN = 3;
  private static final double PROBE_A_NUMBER = 2;
  private static final double PROBE = 8;
  private static final double MATCH = 3;

  /** A hash table of more rows outgrows the processor's cache, and each probe waits for memory. */
  private static final double CACHED_ROWS = 100_000;

  private static final double UNCACHED = 3;

  /** An outer join whose kept side is smaller by this factor hashes only the rows that match. */
  private static final double MUCH_SMALLER = 16;

  /** A side that depends on an outer row is hashed again for each, and the other read again. */
  private static final double REPEATED = 1e4;

  final JoinRegion region;
  final List<EqualValues> classes;

  /** The conditions that wait until all is joined, in their order. */
  final List<RexNode> last = new ArrayList<>();

  private final List<RelNode> tables;
  private final List<Link> links = new ArrayList<>();
  private final Map<Integer, List<Link>> outerLinks = new HashMap<>();
  private final KeyShares keys;
  private final long[] neighbours;
  private final double[] sizes;
  private final long correlated;
  private final Map<Long, Double> counts = new HashMap<>();
  private long padded;

  /** A condition that no class sums up. If it is an equality, its sides read two sets of tables. */
  private record Link(RexNode condition, long tables, double share, long first, long second) {
    boolean isKey(long left, long right) {
      return first != 0
          && second != 0
          && ((isIn(first, left) && isIn(second, right))
              || (isIn(first, right) && isIn(second, left)));
    }
  }

  /**
   * Creates the graph of a region.
   *
   * @param tables for estimates, a plan of the rows of each table
   * @param correlated the tables that read values of an outer query
   */
  JoinGraph(
      JoinRegion region,
      List<EqualValues> classes,
      List<RelNode> tables,
      long correlated,
      Estimates estimates) {
    this.region = region;
    this.classes = classes;
    this.tables = tables;
    this.correlated = correlated;
    this.sizes = tables.stream().mapToDouble(estimates::rows).toArray();
    this.keys = new KeyShares(region, classes, tables, estimates);
    this.neighbours = new long[tables.size()];
    classes.forEach(equal -> connect(KeyShares.tablesOf(equal)));
    Product all = new Product(estimates, tables);
    region.padded.forEach(
        (table, conditions) -> {
          padded |= 1L << table;
          outerLinks.put(
              table, Lists.newArrayList(Lists.transform(conditions, on -> link(on, all))));
          connect(needs(table) | 1L << table);
        });
    for (RexNode condition : region.conditions) {
      if (!EqualValues.covers(condition, region)) {
        add(condition, all);
      }
    }
  }

  private void add(RexNode condition, Product all) {
    RexNode key = fallibleKey(condition, region);
    long read = setOf(condition);
    if (key != null) {
      // Only the first condition of a join is hashed although it can fail.
      links.add(0, link(key, all));
    } else if (Exprs.isHarmless(condition) && (Long.bitCount(read) > 1 || (read & padded) != 0)) {
      links.add(link(condition, all));
    } else {
      last.add(condition);
      return;
    }
    connect(read);
  }

  /** The equality between tables that a condition is, or is a safe copy of, if that can fail. */
  static @Nullable RexNode fallibleKey(RexNode condition, JoinRegion region) {
    RexNode bare = Conditions.withoutTry(condition);
    return EqualValues.isEquality(bare)
            && !Exprs.isHarmless(bare)
            && !Expr.has(bare, Expr.Trait.SUB_QUERY)
            && region.tablesOf(bare).cardinality() > 1
        ? bare
        : null;
  }

  private Link link(RexNode condition, Product all) {
    boolean equates =
        Expr.operationOf(condition) instanceof Operation.Compare compare
            && compare.comparison().isEquality();
    return new Link(
        condition,
        setOf(condition),
        Math.max(Double.MIN_NORMAL, all.share(condition)),
        equates ? setOf(((Expr) condition).operand(0)) : 0,
        equates ? setOf(((Expr) condition).operand(1)) : 0);
  }

  private long setOf(RexNode value) {
    BitSet read = region.tablesOf(value);
    return read.isEmpty() ? 0 : read.toLongArray()[0];
  }

  private void connect(long set) {
    for (long rest = set; rest != 0; rest &= rest - 1) {
      neighbours[Long.numberOfTrailingZeros(rest)] |= set;
    }
  }

  private static boolean isIn(long part, long whole) {
    return (part & ~whole) == 0;
  }

  int size() {
    return tables.size();
  }

  /** The other tables that some condition links to a set. */
  long neighbours(long set) {
    long found = 0;
    for (long rest = set; rest != 0; rest &= rest - 1) {
      found |= neighbours[Long.numberOfTrailingZeros(rest)];
    }
    return found & ~set;
  }

  /** Whether a set is just one table that an outer join has yet to pad. */
  boolean isPadded(long set) {
    return Long.bitCount(set) == 1 && (set & padded) != 0;
  }

  private List<Link> outerLinks(long table) {
    return requireNonNull(outerLinks.get(Long.numberOfTrailingZeros(table)));
  }

  /** The tables that the condition of a table's outer join reads. */
  private long needs(int table) {
    long read = 0;
    for (Link link : outerLinks(1L << table)) {
      read |= link.tables;
    }
    return read & ~(1L << table);
  }

  private boolean isDue(Link link, long left, long right) {
    return isIn(link.tables, left | right)
        && (!isIn(link.tables, left) || isPadded(left))
        && (!isIn(link.tables, right) || isPadded(right));
  }

  /**
   * The conditions, but for those of classes, that can first be tested once two sets are joined.
   */
  List<RexNode> due(long left, long right) {
    return links.stream().filter(link -> isDue(link, left, right)).map(Link::condition).toList();
  }

  JoinTree table(int table) {
    return new JoinTree(1L << table, sizes[table], 0, List.of());
  }

  JoinTree written(JoinRegion.Shape shape) {
    return shape.sides().isEmpty()
        ? table(shape.table())
        : requireNonNull(join(written(shape.sides().get(0)), written(shape.sides().get(1))));
  }

  /** The cheaper way to join two trees; null if they may not be joined. */
  @Nullable JoinTree joinEitherWay(JoinTree a, JoinTree b) {
    return JoinTree.cheaper(join(a, b), join(b, a));
  }

  private @Nullable JoinTree join(JoinTree left, JoinTree right) {
    JoinTree pad = isPadded(right.tables()) ? right : isPadded(left.tables()) ? left : null;
    JoinTree kept = pad == left ? right : left;
    if (pad != null && (isPadded(kept.tables()) || !isIn(needs(pad.table()), kept.tables()))) {
      return null;
    }
    int keyCount = keys.count(left.tables(), right.tables());
    double hashed = keys.share(left, right);
    double tested = 1;
    for (Link link : pad == null ? links : outerLinks(pad.tables())) {
      if (pad != null || isDue(link, left.tables(), right.tables())) {
        boolean isKey = link.isKey(left.tables(), right.tables());
        keyCount += isKey ? 1 : 0;
        hashed *= isKey ? link.share : 1;
        tested *= isKey ? 1 : link.share;
      }
    }
    double matches = left.rows() * right.rows() * hashed;
    double rows = pad == null ? matches * tested : afterPadding(matches * tested, kept, pad);
    double built =
        pad == right && left.rows() * MUCH_SMALLER < right.rows()
            ? Math.min(right.rows(), matches) + right.rows() / MUCH_SMALLER
            : Math.max(right.rows(), feared(right.tables()));
    // Keys that are numbers first pass a bitmap, which stops most rows that have no match.
    boolean numbers = keys.areNumbers(left.tables(), right.tables());
    double probes = numbers ? Math.min(left.rows(), matches) : left.rows();
    double probe =
        (numbers && keyCount < 2 ? PROBE_A_NUMBER : PROBE) * (built > CACHED_ROWS ? UNCACHED : 1);
    double cost =
        built * (BUILD + CARRY_A_COLUMN * carried(right.tables()))
            + left.rows() * PROBE_A_NUMBER
            + probes * probe
            + matches * MATCH;
    if ((right.tables() & correlated) != 0 && (left.tables() & correlated) == 0 && pad != right) {
      cost *= REPEATED;
    }
    long both = left.tables() | right.tables();
    return new JoinTree(
        both,
        counts.computeIfAbsent(both, set -> Math.max(1, Math.min(Estimates.MOST_ROWS, rows))),
        left.cost() + right.cost() + cost,
        List.of(left, right));
  }

  private double afterPadding(double matches, JoinTree kept, JoinTree pad) {
    double rows = Math.max(matches, kept.rows());
    for (Link link : links) {
      if (isDue(link, kept.tables(), pad.tables())) {
        boolean wantsPadding =
            Expr.operationOf(link.condition) == Operation.Control.IS_NULL
                && link.tables == pad.tables();
        rows *= wantsPadding ? Math.max(link.share, 1 - matches / kept.rows()) : link.share;
      }
    }
    return rows;
  }

  /** Errors multiply from join to join, so a result with next to no rows is not relied upon. */
  private double feared(long set) {
    double largest = 0;
    for (long rest = set; rest != 0; rest &= rest - 1) {
      largest = Math.max(largest, sizes[Long.numberOfTrailingZeros(rest)]);
    }
    return Math.min(largest, Bounds.FEW_ROWS);
  }

  /** The columns of some tables, but for one key of each. */
  private int carried(long set) {
    int columns = 0;
    for (long rest = set; rest != 0; rest &= rest - 1) {
      columns += Math.max(0, Plans.width(tables.get(Long.numberOfTrailingZeros(rest))) - 1);
    }
    return columns;
  }
}
