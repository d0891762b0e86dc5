package org.patois.flink.rewrite;

import com.google.common.math.LongMath;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.plan.AggregateUse;
import org.patois.plan.Append;
import org.patois.plan.Expansion;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Key;
import org.patois.plan.Limit;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.plan.Sorting;
import org.patois.plan.WindowUse;
import org.patois.plan.Windowing;
import org.patois.standard.unnest.Intrinsics;
import org.patois.standard.unnest.Ties;
import org.patois.type.DataType;
import org.patois.type.Ordering;
import org.patois.typing.Dialect;

/**
 * Makes the order of rows explicit, since Flink keeps none. What rows are sorted by travels up as
 * further columns, and a sort stands only just below what needs it: a limit, DISTINCT, a window or
 * the result. The rows of VALUES, and of a set-returning call, are in the order of their numbers.
 */
final class Orders {
  private final Dialect dialect;
  private final Intrinsics intrinsics;

  /** A sub-query that occurs twice stays one. */
  private final Map<RelNode, RelNode> done = new IdentityHashMap<>();

  /** A node's rows, whose own columns may be followed by those that the keys read. */
  private record Ordered(RelNode rows, List<Key> keys) {
    RelNode sorted() {
      return Sorting.of(rows, keys);
    }

    /** The rows with some values as their columns, and after these the keys' values. */
    Ordered select(List<RexNode> values) {
      List<RexNode> all = new ArrayList<>(values);
      List<Key> moved = Key.map(keys, value -> place(value, all));
      return new Ordered(Plans.project(rows, all), moved);
    }
  }

  Orders(Dialect dialect) {
    this.dialect = dialect;
    this.intrinsics = new Intrinsics(dialect);
  }

  /** The same result, which is sorted only if its order is wanted. */
  RelNode explicit(RelNode plan, boolean wanted) {
    Ordered result = hoist(plan);
    return Plans.project(wanted ? result.sorted() : result.rows, Plans.columns(plan));
  }

  /** Adds a value to some columns, unless it is a plain one that they have. */
  private static RexNode place(RexNode value, List<RexNode> columns) {
    if (!(value instanceof RexInputRef) || !columns.contains(value)) {
      columns.add(value);
    }
    return new RexInputRef(columns.lastIndexOf(value), value.getType());
  }

  private RexNode inSubQueries(RexNode node) {
    if (!Expr.has(node, Expr.Trait.SUB_QUERY)) {
      return node;
    }
    Expr expr = ((Expr) node).mapOperands(this::inSubQueries);
    if (!(expr.operation() instanceof Operation.SubQuery query)) {
      return expr;
    }
    boolean wanted =
        query.reduction() == Operation.Reduction.FIRST
            || query.reduction() == Operation.Reduction.ARRAY;
    RelNode plan = done.get(query.plan());
    if (plan == null) {
      plan = explicit(query.plan(), wanted);
      done.put(query.plan(), plan);
    }
    return Expr.of(query.withPlan(plan), expr.dataType(), expr.getOperands());
  }

  private Ordered hoist(RelNode written) {
    RelNode node = Plans.mapExpressions(written, this::inSubQueries);
    if (node instanceof RowList list && list.rows.size() > 1) {
      return numbered(list);
    } else if (node instanceof Append append) {
      return inTurn(append);
    } else if (node.getInputs().size() != 1) {
      return new Ordered(Plans.mapInputs(node, input -> explicit(input, false)), List.of());
    }
    Ordered input = hoist(node.getInput(0));
    if (node instanceof Project project) {
      return project(project.getProjects(), input);
    } else if (node instanceof Sorting sort) {
      List<Key> keys = Stream.concat(sort.keys.stream(), input.keys.stream()).toList();
      return new Ordered(input.rows, keys).select(Plans.columns(sort));
    } else if (node instanceof Limit limit) {
      return limit(limit, input);
    } else if (node instanceof Grouping grouping) {
      return new Ordered(grouping(grouping, input), List.of());
    } else if (node instanceof Expansion expansion) {
      RelNode rows = over(expansion, input.rows);
      List<Key> keys = new ArrayList<>(input.keys);
      if (!keys.isEmpty() || hasOneRow(expansion.input())) {
        keys.add(ascending(Util.last(Plans.columns(rows))));
      }
      return new Ordered(rows, keys).select(ownColumns(expansion, rows));
    } else if (node instanceof Windowing window) {
      return window(window, input);
    }
    return new Ordered(
        over(node, node instanceof Filter ? input.rows : input.sorted()), input.keys);
  }

  private static RelNode over(RelNode node, RelNode input) {
    return Plans.rebuild(node, List.of(input), UnaryOperator.identity());
  }

  /** The columns of a node that appends some to its input's, in a copy whose input is wider. */
  private static List<RexNode> ownColumns(RelNode node, RelNode copy) {
    List<RexNode> columns = Plans.columns(copy);
    columns.subList(Plans.width(node.getInput(0)), Plans.width(copy.getInput(0))).clear();
    return columns;
  }

  private static boolean hasOneRow(RelNode plan) {
    return plan instanceof Project || plan instanceof Filter
        ? hasOneRow(plan.getInput(0))
        : (plan instanceof RowList list && list.rows.size() == 1)
            || (plan instanceof Grouping grouping
                && grouping.keys.isEmpty()
                && grouping.sets.size() == 1);
  }

  static Key ascending(RexNode number) {
    return new Key(number, Ordering.NATURAL, false, false);
  }

  private Ordered numbered(RowList list) {
    List<List<RexNode>> rows = new ArrayList<>();
    for (List<RexNode> row : list.rows) {
      rows.add(Stream.concat(row.stream(), Stream.of(intrinsics.number(rows.size()))).toList());
    }
    List<DataType> types = Plans.types(list);
    types.add(Exprs.typeOf(intrinsics.number(0)));
    return byLastColumn(new RowList(list.getCluster(), types, rows));
  }

  /** Arms of one row each are a way to write VALUES, and keep their order too. */
  private Ordered inTurn(Append append) {
    boolean ordered = append.getInputs().stream().allMatch(Orders::hasOneRow);
    List<RelNode> arms = new ArrayList<>();
    for (RelNode arm : append.getInputs()) {
      RelNode rows = explicit(arm, false);
      arms.add(ordered ? Rewrites.tagged(rows, intrinsics.number(arms.size())) : rows);
    }
    return ordered ? byLastColumn(new Append(arms)) : new Ordered(new Append(arms), List.of());
  }

  private static Ordered byLastColumn(RelNode rows) {
    return new Ordered(rows, List.of(ascending(Util.last(Plans.columns(rows)))));
  }

  private Ordered limit(Limit limit, Ordered input) {
    if (limit.ties.isEmpty()) {
      return new Ordered(over(limit, input.sorted()), input.keys);
    }
    Object count = limit.count == null ? null : Exprs.valueOf(limit.count);
    if (count == null || (limit.offset != null && !Exprs.isConstant(limit.offset))) {
      throw Refusals.of("WITH TIES after a count that is not a valid constant");
    }
    Object offset = limit.offset == null ? null : Exprs.valueOf(limit.offset);
    long last =
        (Long) count == 0
            ? 0
            : LongMath.saturatedAdd((Long) count, offset == null ? 0 : (Long) offset);
    RelNode rows = Ties.byRank(new Sorting(input.rows, limit.ties, List.of()), last, dialect);
    return new Ordered(
        offset == null
            ? rows
            : new Limit(Sorting.of(rows, input.keys), limit.offset, null, List.of()),
        input.keys);
  }

  /**
   * Adds a value that has a sub-query to some columns, and gives that column. Unnesting leaves a
   * window alone, and does not know which rows pass the filter of an aggregate.
   */
  private static RexNode withoutSubQuery(
      RexNode value, @Nullable RexNode filter, List<RexNode> columns) {
    if (!Expr.has(value, Expr.Trait.SUB_QUERY)) {
      return value;
    }
    RexNode guarded = value == filter ? value : Uses.onlyIf(filter, value);
    int known = columns.indexOf(guarded);
    return known < 0 ? place(guarded, columns) : new RexInputRef(known, value.getType());
  }

  /** Unnesting leaves a projection alone that has a volatile value, so that comes second. */
  private static Ordered project(List<RexNode> values, Ordered input) {
    if (!Expr.anyHas(values, Expr.Trait.VOLATILE)) {
      return input.select(values);
    }
    List<RexNode> columns = Plans.columns(input.rows);
    List<RexNode> later =
        Exprs.map(
            values,
            value ->
                Expr.has(value, Expr.Trait.VOLATILE)
                    ? value
                    : withoutSubQuery(value, null, columns));
    return new Ordered(Plans.project(input.rows, columns), input.keys).select(later);
  }

  private static RelNode grouping(Grouping grouping, Ordered input) {
    List<RexNode> columns = Plans.columns(input.rows);
    List<AggregateUse> uses = new ArrayList<>();
    for (AggregateUse use : grouping.aggregates) {
      uses.add(
          Uses.inOrder(
              use.map(value -> withoutSubQuery(value, use.filter(), columns)), input.keys));
    }
    List<Key> keys = Key.map(grouping.keys, value -> withoutSubQuery(value, null, columns));
    return new Grouping(Plans.project(input.rows, columns), keys, grouping.sets, uses);
  }

  private static Ordered window(Windowing window, Ordered input) {
    List<RexNode> columns = Plans.columns(input.rows);
    UnaryOperator<RexNode> plain = value -> withoutSubQuery(value, null, columns);
    List<Key> partition = Key.map(window.partition, plain);
    List<Key> order = Key.map(window.order, plain);
    List<WindowUse> uses = new ArrayList<>();
    for (WindowUse use : window.uses) {
      if (Expr.anyHas(Uses.offsets(use), Expr.Trait.SUB_QUERY)) {
        throw Refusals.of("a sub-query as the offset of a frame");
      }
      uses.add(
          use.map(
              value ->
                  use.arguments().contains(value)
                      ? withoutSubQuery(value, use.filter(), columns)
                      : Exprs.replace(
                          value,
                          part ->
                              Expr.has(part, Expr.Trait.OPEN_SUBJECT) ? null : plain.apply(part))));
    }
    RelNode rows =
        new Windowing(
            Sorting.of(Plans.project(input.rows, columns), input.keys), partition, order, uses);
    // The engines give the rows sorted by the window's keys, and those that tie as they came.
    List<Key> keys =
        input.keys.isEmpty()
            ? List.of()
            : Stream.of(partition, order, input.keys).flatMap(List::stream).toList();
    return new Ordered(rows, keys).select(ownColumns(window, rows));
  }
}
