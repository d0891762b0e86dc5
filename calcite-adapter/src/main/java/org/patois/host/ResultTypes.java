package org.patois.host;

import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.patois.function.Routine;
import org.patois.interop.CalciteTypes;
import org.patois.plan.AggregateUse;
import org.patois.plan.Deduplication;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Limit;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.plan.Sorting;
import org.patois.plan.TableRead;
import org.patois.plan.Windowing;
import org.patois.type.DataType;

/** Chooses the types in which a host receives a result. A host's own column keeps its type. */
final class ResultTypes {
  private ResultTypes() {}

  static List<RelDataType> of(RelNode plan, RelDataTypeFactory types) {
    return Plans.columns(plan).stream()
        .map(
            column ->
                types.createTypeWithNullability(types.copyType(trace(column, plan, types)), true))
        .toList();
  }

  /** The type of an expression over the rows of a plan. */
  private static RelDataType trace(RexNode value, RelNode plan, RelDataTypeFactory types) {
    if (!(Exprs.unlabelled(value) instanceof RexInputRef reference)
        || !reference.getType().equals(value.getType())) {
      return CalciteTypes.computed(Exprs.isConstant(value) ? value : sameValues(value), types);
    }
    int column = reference.getIndex();
    if (plan instanceof Project project) {
      return trace(project.getProjects().get(column), project.getInput(), types);
    } else if (plan instanceof TableRead scan) {
      RexNode read = scan.projections.get(column);
      return read instanceof RexInputRef own && scan.relation instanceof CalciteTable table
          ? types.createTypeWithNullability(hostType(table, own.getIndex(), types), true)
          : CalciteTypes.computed(read, types);
    } else if (plan instanceof RowList list && list.rows.size() == 1) {
      return CalciteTypes.computed(list.rows.get(0).get(column), types);
    } else if (plan instanceof Grouping grouping && column != grouping.keys.size()) {
      return column < grouping.keys.size()
          ? trace(grouping.keys.get(column).value(), grouping.input(), types)
          : aggregate(
              grouping.aggregates.get(column - grouping.keys.size() - 1), grouping.input(), types);
    } else if (plan instanceof Join join && column >= Plans.width(join.getLeft())) {
      return trace(Exprs.shift(reference, -Plans.width(join.getLeft())), join.getRight(), types);
    }
    boolean passes =
        plan instanceof Filter
            || plan instanceof Sorting
            || plan instanceof Limit
            || plan instanceof Join
            || plan instanceof Deduplication
            || plan instanceof Windowing;
    return passes && column < Plans.width(plan.getInput(0))
        ? trace(reference, plan.getInput(0), types)
        : CalciteTypes.computed(value, types);
  }

  private static RexNode sameValues(RexNode value) {
    return Exprs.typeOf(value).valueClass() == Object.class ? Exprs.unlabelled(value) : value;
  }

  private static RelDataType hostType(CalciteTable table, int column, RelDataTypeFactory types) {
    RelDataType declared = table.rowType.getFieldList().get(column).getType();
    RelDataType own = CalciteTable.standardType(declared, types);
    DataType ours = table.columns().get(column).type();
    // A dialect that has only text for a type cannot give its values back.
    return CalciteTypes.canRestore(own, ours) ? own : CalciteTypes.computed(ours, types);
  }

  private static RelDataType aggregate(AggregateUse use, RelNode input, RelDataTypeFactory types) {
    Routine routine = use.call().routine();
    return Set.of("min", "max", "$first").contains(routine.name()) && routine.builtIn()
        ? trace(sameValues(use.arguments().get(0)), input, types)
        : CalciteTypes.computed(Expr.of(use.call(), use.type(), use.arguments()), types);
  }
}
