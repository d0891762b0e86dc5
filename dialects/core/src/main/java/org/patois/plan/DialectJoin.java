package org.patois.plan;

import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;

/** Calcite's join over dialect types, which are nullable already and need no unique names. */
class DialectJoin extends Join {
  DialectJoin(RelNode left, RelNode right, RexNode condition, JoinRelType type) {
    super(left.getCluster(), left.getTraitSet(), List.of(), left, right, condition, Set.of(), type);
  }

  @Override
  public Join copy(
      RelTraitSet traits,
      RexNode newCondition,
      RelNode newLeft,
      RelNode newRight,
      JoinRelType type,
      boolean semiJoinDone) {
    return new DialectJoin(newLeft, newRight, newCondition, type);
  }

  @Override
  protected RelDataType deriveRowType() {
    return Plans.rowType(left, right);
  }

  @Override
  public String getRelTypeName() {
    return "Join";
  }
}
