package org.patois.rules;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.type.DataType;

/**
 * A tree of joins, taken apart into tables and conditions. A table is any plan below the joins. All
 * expressions are over the columns of all the tables, in the written order.
 */
final class JoinRegion {
  final List<RelNode> tables = new ArrayList<>();

  /** What every row of the result passes, in the order in which it was tested. */
  final List<RexNode> conditions = new ArrayList<>();

  /** For each table that an outer join pads with NULLs, that join's conditions. */
  final Map<Integer, List<RexNode>> padded = new LinkedHashMap<>();

  final List<RexNode> outputs;
  final Shape written;
  private final List<Integer> starts = new ArrayList<>();
  private final List<Integer> owners = new ArrayList<>();
  private final DataType truth;
  private final boolean innerOnly;

  /** The tree as it stands: one table, or a join of two trees. */
  record Shape(int table, List<Shape> sides) {}

  private record Part(Shape shape, List<RexNode> columns) {}

  private JoinRegion(Join root, boolean innerOnly) {
    this.innerOnly = innerOnly;
    this.truth = Exprs.typeOf(root.getCondition());
    Part whole = add(root);
    this.outputs = whole.columns;
    this.written = whole.shape;
  }

  static JoinRegion ofInnerJoins(Join root) {
    return new JoinRegion(root, true);
  }

  /** Also reaches through the kept side of an outer join, filters, and choices of columns. */
  static JoinRegion of(Join root) {
    JoinRegion region = new JoinRegion(root, false);
    for (int table : Lists.reverse(List.copyOf(region.padded.keySet()))) {
      region.unpadIfRejected(table);
    }
    return region;
  }

  /** An outer join is an inner one if a later condition drops each row that it pads. */
  private void unpadIfRejected(int table) {
    List<RexNode> own = requireNonNull(padded.get(table));
    if (own.stream().allMatch(Exprs::isHarmless)
        && conditions.stream().anyMatch(condition -> rejectsNulls(condition, table))) {
      conditions.addAll(0, own);
      padded.remove(table);
    }
  }

  private boolean rejectsNulls(RexNode condition, int table) {
    return Expr.operationOf(condition) instanceof Operation.Compare compare
        && compare.comparison() != Comparison.SAME
        && ((Expr) condition)
            .getOperands().stream()
                .anyMatch(
                    side ->
                        Exprs.unlabelled(side) instanceof RexInputRef && tableOf(side) == table);
  }

  private boolean opens(RelNode node) {
    if (node instanceof Join join) {
      return join.getJoinType() == JoinRelType.INNER
          || (!innerOnly && join.getJoinType() != JoinRelType.FULL);
    }
    return !innerOnly
        && (node instanceof Filter
            || (node instanceof Project project
                && project.getProjects().stream().allMatch(RexInputRef.class::isInstance)))
        && opens(node.getInput(0));
  }

  private Part add(RelNode node) {
    if (!opens(node)) {
      return table(node);
    } else if (node instanceof Join join) {
      return add(join);
    }
    Part input = add(node.getInput(0));
    if (node instanceof Project project) {
      return new Part(input.shape, over(project.getProjects(), input.columns));
    }
    conditions.addAll(over(Exprs.conjuncts(((Filter) node).getCondition()), input.columns));
    return input;
  }

  private Part add(Join join) {
    JoinRelType type = join.getJoinType();
    Part left = type == JoinRelType.RIGHT ? table(join.getLeft()) : add(join.getLeft().stripped());
    Part right =
        type == JoinRelType.LEFT ? table(join.getRight()) : add(join.getRight().stripped());
    List<RexNode> columns = new ArrayList<>(left.columns);
    columns.addAll(right.columns);
    List<RexNode> own = over(Exprs.conjuncts(join.getCondition()), columns);
    if (type == JoinRelType.INNER) {
      conditions.addAll(own);
    } else {
      padded.put((type == JoinRelType.LEFT ? right : left).shape.table, own);
    }
    return new Part(new Shape(-1, List.of(left.shape, right.shape)), columns);
  }

  private static List<RexNode> over(List<RexNode> values, List<RexNode> columns) {
    return Exprs.map(values, value -> Exprs.substitute(value, columns));
  }

  private Part table(RelNode node) {
    starts.add(owners.size());
    List<RexNode> columns = new ArrayList<>();
    for (DataType type : Plans.types(node)) {
      columns.add(new RexInputRef(owners.size(), type));
      owners.add(tables.size());
    }
    tables.add(node);
    return new Part(new Shape(tables.size() - 1, List.of()), columns);
  }

  /** The same tree of joins, with each table replaced in its turn. */
  RelNode withTables(RelNode root, List<RelNode> others) {
    return withTables(root, others.iterator());
  }

  private RelNode withTables(RelNode node, Iterator<RelNode> others) {
    if (!opens(node)) {
      return others.next();
    } else if (!(node instanceof Join)) {
      return Plans.mapInputs(node, input -> withTables(input, others));
    }
    Join join = (Join) node;
    JoinRelType type = join.getJoinType();
    RelNode left = type == JoinRelType.RIGHT ? others.next() : withTables(join.getLeft(), others);
    RelNode right = type == JoinRelType.LEFT ? others.next() : withTables(join.getRight(), others);
    return left == join.getLeft() && right == join.getRight()
        ? join
        : Plans.join(left, right, join.getCondition(), type);
  }

  BitSet tablesOf(RexNode value) {
    BitSet read = new BitSet();
    Exprs.columns(value).stream().forEach(column -> read.set(owners.get(column)));
    return read;
  }

  /** The one table that an expression reads; else -1. */
  int tableOf(RexNode value) {
    BitSet read = tablesOf(value);
    return read.cardinality() == 1 ? read.nextSetBit(0) : -1;
  }

  /** An expression that reads one table, as one over that table's own row. */
  RexNode local(RexNode value, int table) {
    return Exprs.shift(value, -starts.get(table));
  }

  /** Restates expressions for a row of some of the tables, in some order. */
  UnaryOperator<RexNode> renumbering(List<Integer> order) {
    int[] distances = new int[tables.size()];
    int width = 0;
    for (int table : order) {
      distances[table] = width - starts.get(table);
      width += Plans.width(tables.get(table));
    }
    return value -> Exprs.renumber(value, column -> column + distances[owners.get(column)]);
  }

  RexNode allOf(List<RexNode> conjuncts) {
    return conjuncts.isEmpty() ? Exprs.constant(true, truth) : Exprs.and(conjuncts);
  }
}
