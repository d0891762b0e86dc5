package org.patois.rules;

import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.Routine;
import org.patois.plan.AggregateUse;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Ordering;
import org.patois.typing.Dialect;

/** Builds the few expressions that {@link Unnesting} adds to a plan. */
final class AddedExprs {
  private final Dialect dialect;
  private final DataType bool;

  AddedExprs(Dialect dialect) {
    this.dialect = dialect;
    this.bool = dialect.library().type("bool");
  }

  RexNode truth(@Nullable Boolean value) {
    return Exprs.constant(value, bool);
  }

  RexNode allOf(List<RexNode> conditions) {
    return conditions.isEmpty() ? truth(true) : Exprs.and(conditions);
  }

  RexNode isNull(RexNode value) {
    return Expr.of(Operation.Control.IS_NULL, bool, value);
  }

  RexNode compare(Comparison comparison, Ordering ordering, RexNode left, RexNode right) {
    return Expr.of(new Operation.Compare(comparison, ordering), bool, left, right);
  }

  static RexNode choose(RexNode condition, RexNode ifTrue, RexNode otherwise) {
    return Expr.of(Operation.Control.CASE, Exprs.typeOf(ifTrue), condition, ifTrue, otherwise);
  }

  /** A sub-query that reads nothing of the row, and so runs once. */
  static RexNode once(Operation.Reduction reduction, RelNode plan, DataType type) {
    return Expr.of(new Operation.SubQuery(reduction, plan, List.of(), List.of(), true), type);
  }

  RexNode exists(RelNode plan) {
    return once(
        Operation.Reduction.EXISTS, ColumnPruner.keepOnly(plan, ImmutableBitSet.of()), bool);
  }

  AggregateUse countRows() {
    Routine count = aggregate("count", 0);
    return use(count, List.of(), count.signature().result());
  }

  AggregateUse first(RexNode value) {
    return use(aggregate("$first", 1), List.of(value), Exprs.typeOf(value));
  }

  private Routine aggregate(String name, int arguments) {
    return dialect.routines(name).stream()
        .filter(own -> own.builtIn() && own.signature().parameters().size() == arguments)
        .findFirst()
        .orElseThrow();
  }

  private static AggregateUse use(Routine routine, List<RexNode> arguments, DataType type) {
    CallSite site = new CallSite(routine.name(), Exprs.types(arguments), type, Collation.DEFAULT);
    return AggregateUse.plain(new Operation.Invoke(routine, site, false), arguments);
  }

  /** An aggregate's column from an outer join, with the aggregate of no rows where it is padded. */
  RexNode orEmpty(RexNode column, RexNode padded, AggregateUse use, RelNode input) {
    Routine routine = use.call().routine();
    String name = routine.builtIn() ? routine.name() : "";
    if (Set.of("sum", "avg", "min", "max", "$first").contains(name)) {
      return column;
    } else if (name.equals("count")) {
      return Expr.of(
          Operation.Control.COALESCE, use.type(), column, Exprs.constant(0L, use.type()));
    }
    RelNode nothing = new RowList(input.getCluster(), Plans.types(input), List.of());
    RelNode empty = new Grouping(nothing, List.of(), List.of(ImmutableBitSet.of()), List.of(use));
    RelNode value = Plans.project(empty, List.of(Plans.column(empty, 1)));
    return choose(padded, once(Operation.Reduction.SCALAR, value, use.type()), column);
  }
}
