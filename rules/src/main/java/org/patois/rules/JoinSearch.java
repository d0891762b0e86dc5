package org.patois.rules;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.patois.session.Session;

/**
 * Finds a cheap tree for a {@link JoinGraph}. It starts greedily, and then tries every tree without
 * a cross product (Moerkotte and Neumann 2006), for as long as that costs far less than the run.
 */
final class JoinSearch {
  /** A step takes a few hundred nanoseconds, and one is allowed for so many of the run. */
  private static final double RUN_FOR_A_STEP = 2_000;

  private static final int FEWEST_STEPS = 1_000;
  private static final int MOST_STEPS = 100_000;

  private final JoinGraph graph;

  /** The cheapest tree so far for each connected set of tables. */
  private final Map<Long, JoinTree> best = new HashMap<>();

  private long stepsLeft;

  private JoinSearch(JoinGraph graph) {
    this.graph = graph;
  }

  static JoinTree cheapest(JoinGraph graph) {
    JoinSearch search = new JoinSearch(graph);
    JoinTree smallestFirst = search.greedy(JoinTree::rows);
    JoinTree greedy =
        requireNonNull(JoinTree.cheaper(smallestFirst, search.greedy(JoinSearch::growth)));
    search.stepsLeft = (long) Math.min(MOST_STEPS, FEWEST_STEPS + greedy.cost() / RUN_FOR_A_STEP);
    return requireNonNull(JoinTree.cheaper(greedy, search.exhaustive(greedy.tables())));
  }

  private static double growth(JoinTree join) {
    return join.rows() / Math.max(join.sides().get(0).rows(), join.sides().get(1).rows());
  }

  /** Again and again makes the join that a measure finds least. Cross products come last. */
  private JoinTree greedy(ToDoubleFunction<JoinTree> measure) {
    List<JoinTree> trees = new ArrayList<>();
    List<JoinTree> linked = new ArrayList<>();
    for (int table = 0; table < graph.size(); table++) {
      add(graph.table(table), trees, linked);
    }
    while (trees.size() > 1) {
      Session.checkRunning();
      JoinTree join =
          linked.isEmpty()
              ? smallestProduct(trees)
              : Collections.min(linked, Comparator.comparingDouble(measure));
      trees.removeIf(tree -> (tree.tables() & join.tables()) != 0);
      linked.removeIf(tree -> (tree.tables() & join.tables()) != 0);
      add(join, trees, linked);
    }
    return trees.get(0);
  }

  /** Adds a tree to the others, and its joins with those that a condition links it to. */
  private void add(JoinTree tree, List<JoinTree> trees, List<JoinTree> joins) {
    long partners = graph.neighbours(tree.tables());
    for (JoinTree other : trees) {
      JoinTree join = (partners & other.tables()) == 0 ? null : graph.joinEitherWay(other, tree);
      if (join != null) {
        joins.add(join);
      }
    }
    trees.add(tree);
  }

  private JoinTree smallestProduct(List<JoinTree> trees) {
    JoinTree least = null;
    for (int i = 0; i < trees.size(); i++) {
      for (JoinTree other : trees.subList(0, i)) {
        JoinTree join = graph.joinEitherWay(other, trees.get(i));
        least = join != null && (least == null || join.rows() < least.rows()) ? join : least;
      }
    }
    return requireNonNull(least);
  }

  /** Null if the steps run out first, or if a cross product is needed. */
  private @Nullable JoinTree exhaustive(long all) {
    for (int table = 0; table < graph.size(); table++) {
      best.put(1L << table, graph.table(table));
    }
    for (int table = graph.size() - 1; table >= 0; table--) {
      long start = 1L << table;
      pairUp(start);
      grow(start, upTo(start), this::pairUp);
    }
    return best.get(all);
  }

  /** A table and all those before it. */
  private static long upTo(long table) {
    return table | (table - 1);
  }

  /** Visits each larger connected set that adds no barred table, after all its subsets. */
  private void grow(long set, long barred, LongConsumer visitor) {
    long next = graph.neighbours(set) & ~barred;
    for (long more = next & -next; more != 0 && stepsLeft-- > 0; more = (more - next) & next) {
      visitor.accept(set | more);
    }
    for (long more = next & -next; more != 0 && stepsLeft > 0; more = (more - next) & next) {
      grow(set | more, barred | next, visitor);
    }
  }

  /** Joins a set to each connected set beside it that has only later tables than its first. */
  private void pairUp(long set) {
    JoinTree own = best.get(set);
    long barred = set | upTo(Long.lowestOneBit(set));
    long next = own == null ? 0 : graph.neighbours(set) & ~barred;
    LongConsumer join = other -> consider(requireNonNull(own), best.get(other));
    for (long rest = next; rest != 0 && stepsLeft-- > 0; rest ^= Long.highestOneBit(rest)) {
      long start = Long.highestOneBit(rest);
      join.accept(start);
      grow(start, barred | (upTo(start) & next), join);
    }
  }

  private void consider(JoinTree one, @Nullable JoinTree other) {
    JoinTree join = other == null ? null : graph.joinEitherWay(one, other);
    if (join != null) {
      best.merge(join.tables(), join, JoinTree::cheaper);
    }
  }
}
