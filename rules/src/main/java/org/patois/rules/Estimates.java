package org.patois.rules;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.TableDefinition;
import org.patois.plan.Append;
import org.patois.plan.Deduplication;
import org.patois.plan.Expansion;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.JoinKeys;
import org.patois.plan.Key;
import org.patois.plan.KeyedRead;
import org.patois.plan.LateralJoin;
import org.patois.plan.Limit;
import org.patois.plan.MatchJoin;
import org.patois.plan.Modification;
import org.patois.plan.Plans;
import org.patois.plan.Recursion;
import org.patois.plan.RowList;
import org.patois.plan.SetMatch;
import org.patois.plan.SpoolRead;
import org.patois.plan.TableRead;
import org.patois.session.Session;

/**
 * Guesses how many rows the nodes of plans give. A correlated plan is taken for one run. One thread
 * uses it at a time.
 */
public final class Estimates {
  /** For a host's table, a recursion, and whatever else nothing is known of. */
  private static final double UNKNOWN_ROWS = 1000;

  private static final double ROWS_OF_A_CALL = 10;
  static final double MOST_ROWS = 1e30;

  /** The share of rows that stay unmatched where the estimates say that all match. */
  private static final double LEAST_UNMATCHED = 0.05;

  private final Statistics statistics;
  private final Session session;
  private final Map<RelNode, Double> counts = new IdentityHashMap<>();
  private final Map<RelNode, ScanEstimate> scans = new IdentityHashMap<>();
  private final Map<RelNode, Map<Integer, Spread>> spreads = new IdentityHashMap<>();

  public Estimates(Statistics statistics, Session session) {
    this.statistics = statistics;
    this.session = session;
  }

  /** The rows of the table that a scan reads, before its filters; -1 if unknown. */
  public long tableRows(TableRead scan) {
    Statistics.Contents table = contents(scan);
    return table == null ? -1 : table.rows();
  }

  private Statistics.@Nullable Contents contents(TableRead scan) {
    return scan.relation instanceof TableDefinition table ? statistics.of(table) : null;
  }

  private @Nullable ScanEstimate of(TableRead scan) {
    ScanEstimate known = scans.get(scan);
    Statistics.Contents table = known == null ? contents(scan) : null;
    if (table != null) {
      known = new ScanEstimate(scan, table, this, session);
      scans.put(scan, known);
    }
    return known;
  }

  /** At least 1. */
  public double rows(RelNode plan) {
    Double known = counts.get(plan);
    if (known == null) {
      known = Math.max(1, Math.min(MOST_ROWS, count(plan)));
      counts.put(plan, known);
    }
    return known;
  }

  private double count(RelNode node) {
    if (node instanceof TableRead scan) {
      ScanEstimate estimate = of(scan);
      return estimate == null ? UNKNOWN_ROWS / (1 + scan.filters.size()) : estimate.rows();
    } else if (node instanceof RowList list) {
      return list.rows.size();
    } else if (node instanceof SpoolRead read && read.item != null) {
      return rows(read.item);
    } else if (node.getInputs().isEmpty() || node instanceof Recursion) {
      return UNKNOWN_ROWS;
    } else if (node instanceof Join join) {
      return joined(join);
    } else if (node instanceof Append) {
      return node.getInputs().stream().mapToDouble(this::rows).sum();
    } else if (node instanceof Grouping grouping) {
      return grouping.sets.stream().mapToDouble(set -> groups(grouping, set)).sum();
    } else if (node instanceof Deduplication distinct) {
      return groups(distinct.input(), Key.values(distinct.keys));
    } else if (node instanceof SetMatch match) {
      double left = match.all ? rows(match.input()) : groups(match.input(), Key.values(match.keys));
      return match.intersect ? Math.min(left, rows(match.getInput(1))) / 2 : left;
    } else if (node instanceof Limit limit
        && limit.count != null
        && Exprs.valueOf(limit.count) instanceof Long count) {
      return Math.min((double) count, rows(limit.input()));
    }
    return rows(node.getInput(0)) * growth(node);
  }

  /** The rows that a node gives for each of its first input. */
  private double growth(RelNode node) {
    double factor = 1;
    if (node instanceof Filter filter) {
      for (RexNode condition : Exprs.conjuncts(filter.getCondition())) {
        factor *= share(filter.getInput(), condition);
      }
    } else if (node instanceof KeyedRead read) {
      factor = 1 / groups(read.input(), Key.values(read.keys));
    } else if (node instanceof MatchJoin join && join.kind != MatchJoin.Kind.MARK) {
      double matched = matched(join);
      factor = join.kind == MatchJoin.Kind.SEMI ? matched : Math.max(LEAST_UNMATCHED, 1 - matched);
    } else if (node instanceof LateralJoin join) {
      factor = rows(join.getInput(1));
    } else if (node instanceof Expansion) {
      factor = ROWS_OF_A_CALL;
    }
    return factor;
  }

  private double joined(Join join) {
    double left = rows(join.getLeft());
    double right = rows(join.getRight());
    double rows = matches(join);
    rows = join.getJoinType().generatesNullsOnRight() ? Math.max(rows, left) : rows;
    return join.getJoinType().generatesNullsOnLeft() ? Math.max(rows, right) : rows;
  }

  private double matches(Join join) {
    return rows(join.getLeft()) * rows(join.getRight()) * pairs(join, JoinKeys.of(join));
  }

  /** The share of all pairs of rows that pass a join's condition. */
  private double pairs(RelNode join, JoinKeys keys) {
    double share =
        matching(
            join.getInput(0), Key.values(keys.left()), join.getInput(1), Key.values(keys.right()));
    Product both = new Product(this, join.getInputs());
    for (RexNode condition : keys.rest()) {
      share *= both.share(condition);
    }
    return share;
  }

  /** The share of the left rows that have a match. */
  private double matched(MatchJoin join) {
    JoinKeys keys = JoinKeys.of(join.condition, Plans.width(join.input()));
    RelNode right = join.getInput(1);
    List<RexNode> values = Key.values(keys.right());
    double keyed =
        groups(right, values) * matching(join.input(), Key.values(keys.left()), right, values);
    return Math.min(1, Math.min(keyed, rows(right) * pairs(join, keys)));
  }

  /** The share of all pairs of rows of two plans in which some values are equal. */
  double matching(RelNode left, List<RexNode> lefts, RelNode right, List<RexNode> rights) {
    double each = 1;
    double least = 1;
    for (int i = 0; i < lefts.size(); i++) {
      double share = matching(spread(left, lefts.get(i)), spread(right, rights.get(i)));
      each *= share;
      least = Math.min(least, share);
    }
    // The columns of one key are far from independent.
    return lefts.size() < 2
        ? each
        : Math.min(least, Math.max(each, 1 / Math.max(groups(left, lefts), groups(right, rights))));
  }

  /** The share of all pairs of two values that are equal: the fewer values are among the others. */
  double matching(Spread a, Spread b) {
    return (1 - a.nulls())
        * (1 - b.nulls())
        * Math.min(overlap(a, b) / b.distinct(), overlap(b, a) / a.distinct());
  }

  /** The share of some keys within the range of others. A calendar outlasts any table of facts. */
  double overlap(Spread keys, Spread others) {
    ScanEstimate.Range own = range(keys, true);
    ScanEstimate.Range other = range(others, false);
    if (own == null || other == null) {
      return 1;
    }
    double common =
        Math.min(own.greatest(), other.greatest()) - Math.max(own.least(), other.least()) + 1;
    double share = Math.max(common / (own.greatest() - own.least() + 1), 1 / keys.distinct());
    return share < 0.5 ? share : 1;
  }

  private ScanEstimate.@Nullable Range range(Spread spread, boolean filtered) {
    Spread.Origin origin = spread.origin();
    return origin == null
        ? null
        : requireNonNull(of(origin.scan())).range(origin.column(), filtered);
  }

  private double groups(Grouping grouping, ImmutableBitSet set) {
    return groups(
        grouping.input(), set.asList().stream().map(i -> grouping.keys.get(i).value()).toList());
  }

  /** How many combinations of some values the rows of a plan have. */
  public double groups(RelNode plan, List<RexNode> values) {
    Map<TableRead, List<Spread>> stored = new LinkedHashMap<>();
    double combinations = 1;
    for (RexNode value : values) {
      Spread spread = spread(plan, value);
      if (spread.origin() == null) {
        combinations *= spread.distinct();
      } else {
        stored.computeIfAbsent(spread.origin().scan(), scan -> new ArrayList<>()).add(spread);
      }
    }
    for (Map.Entry<TableRead, List<Spread>> table : stored.entrySet()) {
      combinations *= combinations(table.getKey(), table.getValue());
    }
    return Math.min(combinations, rows(plan));
  }

  private double combinations(TableRead scan, List<Spread> columns) {
    double product = columns.stream().mapToDouble(Spread::distinct).reduce(1, (a, b) -> a * b);
    List<Integer> places =
        columns.stream()
            .map(spread -> requireNonNull(spread.origin()).column())
            .distinct()
            .sorted()
            .toList();
    return Math.max(1, Math.min(product, requireNonNull(of(scan)).distinct(places)));
  }

  /** The share of a plan's rows that pass a condition. */
  double share(RelNode plan, RexNode condition) {
    ScanEstimate scanned = plan instanceof TableRead scan ? of(scan) : null;
    if (scanned != null) {
      return scanned.share(Exprs.substitute(condition, ((TableRead) plan).projections));
    } else if (plan instanceof Project project
        && Inlining.isCheap(condition, project.getProjects())) {
      return share(project.getInput(), Exprs.substitute(condition, project.getProjects()));
    } else if (plan instanceof Join join && join.getJoinType() == JoinRelType.INNER) {
      return new Product(this, join.getInputs()).share(condition);
    } else if (plan instanceof SpoolRead read && read.item != null) {
      return share(read.item, condition);
    } else if (plan instanceof Append) {
      return share(Collections.max(plan.getInputs(), Comparator.comparing(this::rows)), condition);
    } else if (Exprs.columns(condition).length() <= passedOn(plan) && passedOn(plan) > 0) {
      return share(plan.getInput(0), condition);
    }
    return new Selectivity(this, value -> spread(plan, value), part -> share(plan, part))
        .of(condition);
  }

  /** How many of a node's first columns are those of its first input. */
  private static int passedOn(RelNode node) {
    return node.getInputs().isEmpty()
            || node instanceof Project
            || node instanceof Grouping
            || node instanceof Recursion
            || node instanceof Append
            || node instanceof Modification
        ? 0
        : Math.min(Plans.width(node), Plans.width(node.getInput(0)));
  }

  /** The spread of an expression over a plan's row. */
  Spread spread(RelNode plan, RexNode value) {
    if (!(value instanceof RexInputRef column)) {
      return Selectivity.spread(value, part -> spread(plan, part), rows(plan));
    }
    Map<Integer, Spread> known = spreads.computeIfAbsent(plan, node -> new HashMap<>());
    Spread spread = known.get(column.getIndex());
    if (spread == null) {
      spread = ofColumn(plan, column);
      known.put(column.getIndex(), spread);
    }
    return spread;
  }

  private Spread ofColumn(RelNode node, RexInputRef column) {
    int index = column.getIndex();
    ScanEstimate scanned = node instanceof TableRead scan ? of(scan) : null;
    if (scanned != null) {
      return scanned.spread(((TableRead) node).projections.get(index));
    } else if (node instanceof Project project) {
      return spread(project.getInput(), project.getProjects().get(index));
    } else if (node instanceof SpoolRead read && read.item != null) {
      return spread(read.item, column);
    } else if (node instanceof Join join) {
      Spread own = new Product(this, node.getInputs()).spread(column);
      JoinRelType type = join.getJoinType();
      boolean padded =
          index < Plans.width(join.getLeft())
              ? type.generatesNullsOnLeft()
              : type.generatesNullsOnRight();
      return padded ? own.withNulls(1 - matches(join) / rows(join)) : own;
    } else if (node instanceof Append) {
      // The arms of a union mostly draw from the same values.
      return Collections.max(
          Lists.transform(node.getInputs(), arm -> spread(arm, column)),
          Comparator.comparingDouble(Spread::distinct));
    } else if (node instanceof Grouping grouping && index < grouping.keys.size()) {
      return spread(grouping.input(), grouping.keys.get(index).value()).atMost(rows(node));
    } else if (index >= passedOn(node)) {
      return Spread.unique(rows(node));
    }
    RelNode input = node.getInput(0);
    return node instanceof Deduplication
        ? spread(input, column).atMost(rows(node))
        : spread(input, column).thinned(rows(input), rows(node) / rows(input));
  }
}
