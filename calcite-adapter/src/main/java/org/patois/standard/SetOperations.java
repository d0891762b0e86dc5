package org.patois.standard;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalIntersect;
import org.apache.calcite.rel.logical.LogicalMinus;
import org.apache.calcite.rel.logical.LogicalUnion;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Key;
import org.patois.plan.Plans;
import org.patois.plan.SetMatch;
import org.patois.standard.call.Value;
import org.patois.standard.unnest.PlanFacts;
import org.patois.type.DataType;

/** Lowers UNION ALL, INTERSECT and EXCEPT. */
final class SetOperations {
  private final Lowering lowering;

  SetOperations(Lowering lowering) {
    this.lowering = lowering;
  }

  Lowered union(List<Lowered> arms, List<DataType> types) {
    List<RelNode> inputs =
        arms.stream().map(arm -> arm.project(uniform(arm, types)).node()).toList();
    return Lowered.of(
        inputs.size() == 1 ? inputs.get(0) : LogicalUnion.create(inputs, true), types);
  }

  /** Calcite's rows are equal only if they have one class, so all arms get exactly one row type. */
  private List<Value> uniform(Lowered arm, List<DataType> types) {
    List<Value> values = new ArrayList<>();
    for (DataType type : types) {
      RelDataType carrier = lowering.operators.carrier(type);
      RexNode value =
          lowering.scalars.carriedAs(carrier, lowering.own(arm.columns().get(values.size())).rex());
      values.add(
          new Value(
              value.getType().equals(carrier)
                  ? value
                  : lowering.operators.builder.makeAbstractCast(carrier, value, false),
              type));
    }
    return values;
  }

  @Nullable Lowered match(SetMatch match) {
    List<DataType> types = Plans.types(match);
    if (!Plans.isIdentity(Key.values(match.keys), types.size())
        || PlanFacts.mayBeEndless(match)
        || PlanFacts.isOrdered(match.input())) {
      return null;
    }
    List<RelNode> inputs = new ArrayList<>();
    for (RelNode input : match.getInputs()) {
      Lowered arm = lowering.lower(input);
      List<Value> keys = new ArrayList<>();
      for (Value value : uniform(arm, types)) {
        keys.add(lowering.keys.forGrouping(value, match.keys.get(keys.size()).ordering()));
      }
      inputs.add(arm.project(keys).node());
    }
    RelNode matched =
        match.intersect
            ? LogicalIntersect.create(inputs, match.all)
            : LogicalMinus.create(inputs, match.all);
    List<Value> columns = new ArrayList<>();
    for (Key key : match.keys) {
      RexNode field = RexInputRef.of(columns.size(), matched.getRowType());
      columns.add(lowering.keys.ofGroup(field, types.get(columns.size()), key.ordering()));
    }
    return new Lowered(matched, List.of()).project(columns);
  }
}
