package org.patois.plan;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rex.RexNode;

/**
 * A join condition as hash keys and a remainder. Each key has the dialect's own equality, so
 * affinity, collation and numeric scale count as they do in the condition.
 *
 * @param right over the right row alone
 * @param nullsMatch for each key, whether NULL joins NULL
 * @param rest over the joined row
 */
public record JoinKeys(
    List<Key> left, List<Key> right, List<Boolean> nullsMatch, List<RexNode> rest) {
  public static JoinKeys of(Join join) {
    return of(join.getCondition(), Plans.width(join.getLeft()));
  }

  public static JoinKeys of(RexNode condition, int leftWidth) {
    JoinKeys keys =
        new JoinKeys(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (RexNode conjunct : Exprs.conjuncts(condition)) {
      // A key is computed for every row, so one that can fail must not overtake its guards.
      boolean movable =
          keys.rest.isEmpty() && keys.left.isEmpty()
              ? !Expr.has(conjunct, Expr.Trait.VOLATILE)
              : Exprs.isHarmless(conjunct);
      if (!movable || !keys.add(conjunct, leftWidth)) {
        keys.rest.add(conjunct);
      }
    }
    return keys;
  }

  private boolean add(RexNode conjunct, int leftWidth) {
    if (Expr.operationOf(conjunct) instanceof Operation.Compare compare
        && compare.comparison().isEquality()) {
      for (int side = 0; side < 2; side++) {
        RexNode first = ((Expr) conjunct).operand(side);
        RexNode second = ((Expr) conjunct).operand(1 - side);
        BitSet firstColumns = Exprs.columns(first);
        if (!firstColumns.isEmpty()
            && firstColumns.length() <= leftWidth
            && Exprs.columns(second).nextSetBit(0) >= leftWidth) {
          left.add(new Key(first, compare.ordering(), false, false));
          right.add(new Key(Exprs.shift(second, -leftWidth), compare.ordering(), false, false));
          nullsMatch.add(compare.comparison() == Comparison.SAME);
          return true;
        }
      }
    }
    return false;
  }
}
