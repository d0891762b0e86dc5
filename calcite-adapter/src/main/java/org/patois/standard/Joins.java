package org.patois.standard;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.patois.plan.Comparison;
import org.patois.plan.Exprs;
import org.patois.plan.JoinKeys;
import org.patois.plan.Key;
import org.patois.plan.Plans;
import org.patois.standard.call.Value;
import org.patois.type.Ordering;

/** Lowers joins. Each equality between the inputs becomes one between two fields, to be hashed. */
final class Joins {
  private final Lowering lowering;

  Joins(Lowering lowering) {
    this.lowering = lowering;
  }

  Lowered lower(Join join) {
    RelNode other =
        RightJoins.withoutLoop(join, Exprs.conjuncts(join.getCondition()), lowering.dialect);
    if (other != null) {
      return lowering.lower(other);
    }
    JoinKeys keys = JoinKeys.of(join);
    JoinRelType type = join.getJoinType();
    List<RexNode> risky = keys.rest().stream().filter(test -> !Exprs.isHarmless(test)).toList();
    boolean guardsItself = !risky.isEmpty() && type != JoinRelType.INNER;
    Lowered left = withKeys(join.getLeft(), keys.left(), keys, guardsItself);
    Lowered right = withKeys(join.getRight(), keys.right(), keys, guardsItself);
    int middle = left.node().getRowType().getFieldCount();
    List<Value> leftFields = left.columns();
    List<Value> rightFields =
        right.columns().stream()
            .map(field -> field.from(RexUtil.shift(field.rex(), middle)))
            .toList();
    int leftWidth = Plans.width(join.getLeft());
    int rightWidth = Plans.width(join.getRight());
    List<Value> row = new ArrayList<>(leftFields.subList(0, leftWidth));
    row.addAll(rightFields.subList(0, rightWidth));

    StandardForms forms = new StandardForms(lowering.operators);
    List<RexNode> conditions = new ArrayList<>();
    for (int i = 0; i < keys.left().size(); i++) {
      conditions.add(
          forms.compare(
              Comparison.EQUAL,
              leftFields.get(leftWidth + i).rex(),
              rightFields.get(rightWidth + i).rex()));
    }
    conditions.addAll(
        lowering.scalars.conditions(keys.rest().stream().filter(Exprs::isHarmless).toList(), row));
    if (guardsItself) {
      // No filter can stand above an outer join for its condition, so the guards go in the call.
      List<RexNode> all = Exprs.conjuncts(join.getCondition());
      all.sort(Comparator.comparing(risky::contains));
      conditions.addAll(lowering.scalars.conditions(List.of(Lowering.inTurn(all)), row));
    }
    RelNode joined =
        LogicalJoin.create(
            left.node(),
            right.node(),
            List.of(),
            RexUtil.composeConjunction(lowering.operators.builder, conditions),
            Set.of(),
            type);
    // An outer join makes fields nullable, so the references are made anew.
    List<Value> columns =
        row.stream()
            .map(
                column ->
                    column.from(
                        RexInputRef.of(
                            ((RexInputRef) column.rex()).getIndex(), joined.getRowType())))
            .toList();
    return lowering.filter(new Lowered(joined, columns), guardsItself ? List.of() : risky);
  }

  /** An input's columns, followed by its keys. All are fields; a key may be a column's own. */
  private Lowered withKeys(RelNode input, List<Key> own, JoinKeys keys, boolean fenced) {
    List<RexNode> values = Key.values(own);
    Lowered rows = lowering.readyFor(values, lowering.lower(input));
    List<Value> fields = new ArrayList<>(rows.columns());
    for (int i = 0; i < own.size(); i++) {
      Ordering ordering = own.get(i).ordering();
      boolean nullsMatch = keys.nullsMatch().get(i);
      List<RexNode> sides = List.of(keys.left().get(i).value(), keys.right().get(i).value());
      Value given = lowering.scalars.lower(values.get(i), rows.columns());
      Value value = lowering.scalars.own(given, values.get(i));
      fields.add(
          !nullsMatch && StandardForms.compares(Comparison.EQUAL, ordering, sides)
              ? value.from(StandardForms.unwidened(value.rex()))
              : lowering.keys.forJoining(value, ordering, nullsMatch));
    }
    Lowered keyed =
        fields.stream().allMatch(field -> field.rex() instanceof RexInputRef)
            ? new Lowered(rows.node(), fields)
            : rows.project(fields);
    return fenced ? keyed.fenced() : keyed;
  }
}
