package org.patois.rules;

import com.google.common.base.Suppliers;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.TableDefinition;
import org.patois.plan.Append;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.IndexJoin;
import org.patois.plan.IndexPath;
import org.patois.plan.IndexWalk;
import org.patois.plan.Key;
import org.patois.plan.KeyTest;
import org.patois.plan.KeyedRead;
import org.patois.plan.LateralJoin;
import org.patois.plan.Limit;
import org.patois.plan.Plans;
import org.patois.plan.Slot;
import org.patois.plan.Sorting;
import org.patois.plan.TableRead;
import org.patois.session.Session;
import org.patois.typing.Dialect;

/**
 * Marks where a finished plan can use indexes. It moves no node and drops no condition, and the
 * operators choose among the marks by the sizes that they meet. Any rewrite of a node drops its
 * marks, so this runs last.
 */
final class IndexPlanner {
  /** No index has a key of more nodes, and substituting into such a one could grow it vastly. */
  private static final int LARGEST_KEY = 200;

  private final Dialect dialect;
  private final Session session;

  /** Of the whole plan. The answer mostly spares asking each of its parts. */
  private final Supplier<Boolean> hasVolatile;

  /** The slots that some scan has a path for. */
  private final Set<Slot> taken = new HashSet<>();

  /** The scans whose rows a walk picks. */
  private final Map<TableRead, List<Slot>> picked = new IdentityHashMap<>();

  private int joins;

  /**
   * What a join can tell a scan below it of the rows that it wants, given one of its other side.
   */
  private record Offer(Slot slot, List<Fact> facts) {}

  private IndexPlanner(RelNode plan, Dialect dialect, Session session) {
    this.hasVolatile = Suppliers.memoize(() -> Plans.has(plan, Expr.Trait.VOLATILE));
    this.dialect = dialect;
    this.session = session;
  }

  static RelNode apply(RelNode plan, Dialect dialect, Session session) {
    return hasIndex(plan)
        ? new IndexPlanner(plan, dialect, session).mark(plan, List.of(), false)
        : plan;
  }

  static boolean hasIndex(RelNode plan) {
    if (plan instanceof TableRead scan) {
      return scan.relation instanceof TableDefinition table && !table.indexes().isEmpty();
    }
    return Iterables.any(plan.getInputs(), IndexPlanner::hasIndex);
  }

  /** Whether reading a plan in parts, or more than once, is of use and goes unnoticed. */
  private boolean maySearch(RelNode plan) {
    return hasIndex(plan) && !(hasVolatile.get() && Plans.has(plan, Expr.Trait.VOLATILE));
  }

  /** Takes whether a LIMIT above may stop before the node's last row. */
  private RelNode mark(RelNode node, List<Offer> offers, boolean limited) {
    Session.checkRunning();
    if (node instanceof TableRead scan) {
      return scan(scan, offers);
    } else if (node instanceof Join join) {
      return join(join, offers);
    } else if (node instanceof KeyedRead read) {
      return keyed(read, List.of(), offers);
    } else if (node instanceof Filter filter && filter.getInput() instanceof KeyedRead read) {
      return Plans.mapInputs(
          node, input -> keyed(read, Exprs.conjuncts(filter.getCondition()), offers));
    } else if (node instanceof Sorting sort) {
      return sort(sort, offers, limited);
    } else if (node instanceof Grouping grouping) {
      return grouping(grouping, offers);
    } else if (node instanceof LateralJoin join) {
      int width = Plans.width(join.input());
      List<Offer> left = restate(offers, fact -> within(fact, 0, width));
      return Plans.mapInputs(
          node, input -> mark(input, input == join.input() ? left : List.of(), false));
    }
    List<Offer> passed =
        node instanceof Project project
            ? restate(offers, fact -> below(fact, project.getProjects(), dialect))
            : node instanceof Filter || node instanceof Append ? offers : List.of();
    boolean stops = limited || (node instanceof Limit limit && limit.count != null);
    return Plans.mapInputs(node, input -> mark(input, passed, stops));
  }

  private static List<Offer> restate(
      List<Offer> offers, Function<Fact.Tested, Fact.@Nullable Tested> change) {
    List<Offer> restated = new ArrayList<>();
    for (Offer offer : offers) {
      List<Fact> facts = Fact.map(offer.facts, change);
      if (!facts.isEmpty()) {
        restated.add(new Offer(offer.slot, facts));
      }
    }
    return restated;
  }

  /** An expression over some projections, as one over their input; null if that is too large. */
  static @Nullable RexNode below(RexNode value, List<RexNode> projections, Dialect dialect) {
    RexNode lower = Exprs.substitute(value, projections);
    return lower.nodeCount() > LARGEST_KEY ? null : FactFinder.bare(lower, dialect);
  }

  static Fact.@Nullable Tested below(Fact.Tested fact, List<RexNode> projections, Dialect dialect) {
    RexNode subject = below(fact.subject(), projections, dialect);
    return subject == null ? null : fact.about(subject);
  }

  private static Fact.@Nullable Tested within(Fact.Tested fact, int from, int to) {
    return Conditions.within(from, to).test(fact.subject())
        ? fact.about(Exprs.shift(fact.subject(), -from))
        : null;
  }

  private RelNode scan(TableRead scan, List<Offer> offers) {
    List<Slot> pickers = picked.getOrDefault(scan, List.of());
    if (!(scan.relation instanceof TableDefinition table)
        || (offers.isEmpty() && pickers.isEmpty() && !TableIndexes.mayServe(table, scan.filters))) {
      return scan;
    }
    TableIndexes indexes = new TableIndexes(table, dialect, session);
    List<Fact> own = FactFinder.ofRow(scan.filters, dialect);
    List<IndexPath> paths = new ArrayList<>();
    for (Offer offer : restate(offers, fact -> below(fact, scan.projections, dialect))) {
      if (paths.addAll(0, indexes.paths(offer.slot, offer.facts, own))) {
        taken.add(offer.slot);
      }
    }
    paths.addAll(indexes.paths(own));
    return paths.isEmpty() && pickers.isEmpty() ? scan : scan.through(paths, pickers);
  }

  private RelNode join(Join join, List<Offer> offers) {
    joins++;
    Slot leftRows = new Slot("left" + joins);
    Slot rightRows = new Slot("right" + joins);
    RelNode left = side(join, true, offers, rightRows);
    RelNode right = side(join, false, offers, leftRows);
    if (!taken.contains(leftRows) && !taken.contains(rightRows)) {
      return Plans.join(left, right, join.getCondition(), join.getJoinType());
    }
    return new IndexJoin(
        join,
        left,
        right,
        taken.contains(leftRows) ? leftRows : null,
        taken.contains(rightRows) ? rightRows : null);
  }

  /**
   * A side may lose the rows that match nothing unless the join keeps those, and the rows that are
   * not wanted above unless the join would pad others in their place.
   */
  private RelNode side(Join join, boolean left, List<Offer> above, Slot otherRows) {
    RelNode input = left ? join.getLeft() : join.getRight();
    boolean padsLeft = join.getJoinType().generatesNullsOnLeft();
    boolean padsRight = join.getJoinType().generatesNullsOnRight();
    int from = left ? 0 : Plans.width(join.getLeft());
    List<Offer> offers = new ArrayList<>();
    if (!(left ? padsLeft : padsRight)) {
      offers.addAll(restate(above, fact -> within(fact, from, from + Plans.width(input))));
    }
    if (!(left ? padsRight : padsLeft) && maySearch(input)) {
      offers.add(new Offer(otherRows, FactFinder.ofSide(join.getCondition(), join, left, dialect)));
    }
    return mark(input, offers, false);
  }

  /** What is known of the rows that a correlated read gives and the conditions above it keep. */
  static List<Fact> facts(KeyedRead read, List<RexNode> conditions, Dialect dialect) {
    List<Fact> facts = new ArrayList<>();
    for (Key key : read.keys) {
      KeyTest test = new KeyTest.OneOf(List.of(read.values.get(facts.size())), false);
      facts.add(new Fact.Tested(FactFinder.bare(key.value(), dialect), key.ordering(), test));
    }
    facts.addAll(FactFinder.ofRow(conditions, dialect));
    return facts;
  }

  private RelNode keyed(KeyedRead read, List<RexNode> conditions, List<Offer> above) {
    Slot slot = new Slot("outer");
    List<Offer> offers = new ArrayList<>(above);
    if (maySearch(read.input())) {
      offers.add(new Offer(slot, facts(read, conditions, dialect)));
    }
    RelNode input = mark(read.input(), offers, false);
    return new KeyedRead(input, read.keys, read.values, taken.contains(slot) ? slot : null);
  }

  private RelNode sort(Sorting sort, List<Offer> offers, boolean limited) {
    WalkFinder.Found found =
        limited && maySearch(sort) ? new WalkFinder(dialect, session).forSort(sort) : null;
    IndexWalk walk = found == null ? null : pick(found);
    RelNode input =
        mark(sort.input(), sort.top.isEmpty() && walk == null ? offers : List.of(), false);
    return input == sort.input() ? sort : new Sorting(input, sort.keys, sort.top, walk);
  }

  private IndexWalk pick(WalkFinder.Found found) {
    picked.computeIfAbsent(found.scan(), scan -> new ArrayList<>()).add(found.walk().slot());
    return found.walk();
  }

  private RelNode grouping(Grouping grouping, List<Offer> offers) {
    List<IndexWalk> walks =
        grouping.keys.isEmpty() && WalkFinder.seeksExtremes(grouping) && maySearch(grouping)
            ? new WalkFinder(dialect, session)
                .forExtremes(grouping).stream().map(this::pick).toList()
            : List.of();
    RelNode input =
        mark(grouping.input(), restate(offers, fact -> ofGroups(fact, grouping)), false);
    return input == grouping.input()
        ? grouping
        : new Grouping(input, grouping.keys, grouping.sets, grouping.aggregates, walks);
  }

  /** A fact about a key of the groups, which keeps or drops each of them whole. */
  private Fact.@Nullable Tested ofGroups(Fact.Tested fact, Grouping grouping) {
    if (grouping.sets.size() == 1
        && fact.subject() instanceof RexInputRef column
        && grouping.sets.get(0).get(column.getIndex())) {
      Key key = grouping.keys.get(column.getIndex());
      return key.ordering().equals(fact.ordering())
          ? fact.about(FactFinder.bare(key.value(), dialect))
          : null;
    }
    return null;
  }
}
