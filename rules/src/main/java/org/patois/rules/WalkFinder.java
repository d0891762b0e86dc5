package org.patois.rules;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Index;
import org.patois.catalog.TableDefinition;
import org.patois.function.CallSite;
import org.patois.function.Routine;
import org.patois.plan.AggregateUse;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.IndexProbe;
import org.patois.plan.IndexWalk;
import org.patois.plan.Key;
import org.patois.plan.KeyedRead;
import org.patois.plan.LateralJoin;
import org.patois.plan.Plans;
import org.patois.plan.Slot;
import org.patois.plan.Sorting;
import org.patois.plan.TableRead;
import org.patois.session.Session;
import org.patois.typing.Dialect;

/** Finds an index in whose order the first rows of a sort, or a min or max, can be reached. */
final class WalkFinder {
  private static final Set<String> EXTREMES = Set.of("min", "max");

  private final Dialect dialect;
  private final Session session;

  /** A walk, and the scan whose rows it picks. */
  record Found(TableRead scan, IndexWalk walk) {}

  /** What settles the order of rows that are equal in all the keys of a {@link Goal}. */
  private enum Tiebreak {
    /** Something that the scan does not know. */
    OTHER,
    /** The order in which they come. */
    ARRIVAL,
    /** Nothing: any of them will do. */
    NONE
  }

  /** An order that is wanted of a node's rows, and what is known of those that count. */
  private record Goal(List<Key> keys, Tiebreak tiebreak, boolean skipsNulls, List<Fact> facts) {
    /** The goal for an input, for which only the first keys may have a meaning. */
    Goal with(List<Key> leading, List<Fact> known) {
      return new Goal(
          leading, leading.size() == keys.size() ? tiebreak : Tiebreak.OTHER, skipsNulls, known);
    }
  }

  WalkFinder(Dialect dialect, Session session) {
    this.dialect = dialect;
    this.session = session;
  }

  @Nullable Found forSort(Sorting sort) {
    return find(sort.input(), new Goal(sort.keys, Tiebreak.ARRIVAL, false, List.of()));
  }

  private static boolean isExtreme(AggregateUse use) {
    Routine routine = use.call().routine();
    return routine.builtIn()
        && EXTREMES.contains(routine.name())
        && use.distinct().isEmpty()
        && use.order().isEmpty();
  }

  /** Whether all the aggregates are min or max, or else one is and the others follow its row. */
  static boolean seeksExtremes(Grouping grouping) {
    List<AggregateUse> extremes =
        grouping.aggregates.stream().filter(WalkFinder::isExtreme).toList();
    return grouping.sets.size() == 1
        && !extremes.isEmpty()
        && grouping.aggregates.stream()
            .allMatch(
                use -> isExtreme(use) || (extremes.size() == 1 && follows(use, extremes.get(0))));
  }

  private static boolean follows(AggregateUse bare, AggregateUse extreme) {
    CallSite site = bare.call().site();
    return bare.call().routine().name().equals("$at_" + extreme.call().routine().name())
        && extreme.filter() == null
        && bare.filter() == null
        && bare.arguments().get(1).equals(extreme.arguments().get(0))
        && bare.arguments().get(2).isAlwaysTrue()
        && site.argumentType(1)
            .ordering(site.collation())
            .equals(extreme.call().site().resultOrdering());
  }

  /** A walk for each min or max in turn; none unless all have one. */
  List<Found> forExtremes(Grouping grouping) {
    List<Found> walks = new ArrayList<>();
    for (AggregateUse use : Iterables.filter(grouping.aggregates, WalkFinder::isExtreme)) {
      boolean greatest = use.call().routine().name().equals("max");
      Key key =
          new Key(use.arguments().get(0), use.call().site().resultOrdering(), greatest, false);
      boolean alone = grouping.aggregates.stream().allMatch(WalkFinder::isExtreme);
      Tiebreak tiebreak =
          alone && Conditions.isIdentity(key)
              ? Tiebreak.NONE
              : dialect.extremesKeepFirst() ? Tiebreak.ARRIVAL : Tiebreak.OTHER;
      Found found = find(grouping.input(), new Goal(List.of(key), tiebreak, true, List.of()));
      if (found == null) {
        return List.of();
      }
      walks.add(found);
    }
    return walks;
  }

  private @Nullable Found find(RelNode node, Goal goal) {
    if (goal.keys.isEmpty()) {
      return null;
    } else if (node instanceof TableRead scan) {
      return scan.relation instanceof TableDefinition table
          ? best(scan, table, below(goal, scan.projections))
          : null;
    } else if (node instanceof Project project) {
      return find(project.getInput(), below(goal, project.getProjects()));
    } else if (node instanceof Filter filter && filter.getInput() instanceof KeyedRead read) {
      return correlated(read, Exprs.conjuncts(filter.getCondition()), goal);
    } else if (node instanceof KeyedRead read) {
      return correlated(read, List.of(), goal);
    } else if (node instanceof Filter) {
      return find(node.getInput(0), goal);
    } else if (node instanceof LateralJoin) {
      return side(node, 0, goal);
    } else if (node instanceof Join join) {
      Found found = join.getJoinType().generatesNullsOnLeft() ? null : side(join, 0, goal);
      return found != null || join.getJoinType().generatesNullsOnRight()
          ? found
          : side(join, 1, goal);
    }
    return null;
  }

  private Goal below(Goal goal, List<RexNode> projections) {
    List<Key> keys = new ArrayList<>();
    for (Key key : goal.keys) {
      RexNode value = IndexPlanner.below(key.value(), projections, dialect);
      if (value == null) {
        break;
      }
      keys.add(key.with(value));
    }
    return goal.with(
        keys, Fact.map(goal.facts, fact -> IndexPlanner.below(fact, projections, dialect)));
  }

  /** A walk that ignored the correlation would pass over the rows of all other outer rows. */
  private @Nullable Found correlated(KeyedRead read, List<RexNode> conditions, Goal goal) {
    List<Fact> facts = IndexPlanner.facts(read, conditions, dialect);
    Found found = find(read.input(), goal.with(goal.keys, facts));
    return found != null && found.walk.fixed() > 0 ? found : null;
  }

  private @Nullable Found side(RelNode join, int ordinal, Goal goal) {
    RelNode input = join.getInput(ordinal);
    int from = ordinal == 0 ? 0 : Plans.width(join.getInput(0));
    List<Key> keys =
        goal.keys.stream()
            .takeWhile(key -> Conditions.within(from, from + Plans.width(input)).test(key.value()))
            .map(key -> key.with(Exprs.shift(key.value(), -from)))
            .toList();
    // Joined rows come in the order of the left side.
    boolean shuffled = ordinal > 0 && goal.tiebreak == Tiebreak.ARRIVAL;
    return find(
        input,
        shuffled
            ? new Goal(keys, Tiebreak.OTHER, goal.skipsNulls, List.of())
            : goal.with(keys, List.of()));
  }

  private @Nullable Found best(TableRead scan, TableDefinition table, Goal goal) {
    TableIndexes indexes = new TableIndexes(table, dialect, session);
    List<Fact> facts = new ArrayList<>(goal.facts);
    facts.addAll(FactFinder.ofRow(scan.filters, dialect));
    // A key that has one value in all the rows orders nothing.
    List<Key> order = goal.keys.stream().filter(key -> !isFixed(key, facts)).toList();
    IndexWalk best = null;
    for (Index index : indexes.indexes) {
      List<IndexProbe> parts = order.isEmpty() ? null : indexes.parts(index, facts);
      IndexWalk walk = parts == null ? null : walk(table, parts, facts, order, goal);
      if (walk != null && (best == null || promise(walk, indexes) > promise(best, indexes))) {
        best = walk;
      }
    }
    return best == null ? null : new Found(scan, best);
  }

  private static int promise(IndexWalk walk, TableIndexes indexes) {
    return 2 * (indexes.promise(walk.probes()) + walk.deciding())
        + (walk.ties() == IndexWalk.Ties.UNKNOWN ? 0 : 1);
  }

  private static boolean isFixed(Key key, List<Fact> facts) {
    return facts.stream()
        .anyMatch(
            fact ->
                fact instanceof Fact.Tested tested
                    && tested.test().isSingle()
                    && tested.subject().equals(key.value())
                    && tested.comparesBy(key.ordering()));
  }

  private static @Nullable IndexWalk walk(
      TableDefinition table, List<IndexProbe> parts, List<Fact> facts, List<Key> order, Goal goal) {
    List<Key> keys = parts.get(0).keys();
    int fixed = (int) keys.stream().takeWhile(key -> isFixed(key, facts)).count();
    Key first = order.get(0);
    if (fixed == keys.size() || !isAlike(first, keys.get(fixed))) {
      return null;
    }
    boolean backward = first.descending() != keys.get(fixed).descending();
    int matched = 1;
    while (matched < order.size()
        && fixed + matched < keys.size()
        && runsWith(order.get(matched), keys.get(fixed + matched), backward)) {
      matched++;
    }
    IndexWalk.Nulls nulls =
        goal.skipsNulls
            ? IndexWalk.Nulls.NOWHERE
            : runsWith(first, keys.get(fixed), backward)
                ? IndexWalk.Nulls.AS_INDEXED
                : first.nullsFirst() ? IndexWalk.Nulls.FIRST : IndexWalk.Nulls.LAST;
    List<Key> rest = order.subList(matched, order.size());
    IndexWalk.Ties ties =
        rest.isEmpty() && goal.tiebreak == Tiebreak.NONE
            ? backward ? IndexWalk.Ties.REVERSED : IndexWalk.Ties.AS_SCANNED
            : fixed + matched < keys.size() ? IndexWalk.Ties.UNKNOWN : ties(table, rest, goal);
    return new IndexWalk(
        new Slot("walk"), table, parts, fixed, fixed + matched, backward, nulls, ties);
  }

  /** How the rest of an order arranges the rows that have one whole key of the index. */
  private static IndexWalk.Ties ties(TableDefinition table, List<Key> rest, Goal goal) {
    if (rest.isEmpty()) {
      return goal.tiebreak == Tiebreak.ARRIVAL ? IndexWalk.Ties.AS_SCANNED : IndexWalk.Ties.UNKNOWN;
    } else if (table.scanOrder().size() == 1 && isAlike(rest.get(0), table.scanOrder().get(0))) {
      return rest.get(0).descending() == table.scanOrder().get(0).descending()
          ? IndexWalk.Ties.AS_SCANNED
          : IndexWalk.Ties.REVERSED;
    }
    return IndexWalk.Ties.UNKNOWN;
  }

  private static boolean isAlike(Key wanted, Key stored) {
    return wanted.value().equals(stored.value()) && wanted.ordering().equals(stored.ordering());
  }

  private static boolean runsWith(Key wanted, Key stored, boolean backward) {
    return isAlike(wanted, stored)
        && (wanted.descending() != stored.descending()) == backward
        && (wanted.nullsFirst() != stored.nullsFirst()) == backward;
  }
}
