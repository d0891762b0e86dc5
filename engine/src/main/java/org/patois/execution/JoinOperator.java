package org.patois.execution;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Evaluator;
import org.patois.plan.Expr;
import org.patois.plan.JoinKeys;
import org.patois.plan.Plans;
import org.patois.plan.Slot;

/**
 * A hash join, which without keys is a nested loop. Rows come in the order of the left input and,
 * within one left row, of the right.
 */
final class JoinOperator implements Operator {
  private final Operator left;
  private final Operator right;
  private final JoinRelType type;
  private final Keys leftKeys;
  private final Keys rightKeys;
  private final List<Boolean> nullsMatch;
  private final Evaluator[] conditions;
  private final @Nullable Object[] leftNulls;
  private final @Nullable Object[] rightNulls;
  private final Memo<RowTable> built;

  JoinOperator(Join join, PlanCompiler compiler) {
    JoinKeys keys = JoinKeys.of(join);
    left = compiler.compile(join.getLeft());
    right = compiler.compile(join.getRight());
    type = join.getJoinType();
    leftKeys = new Keys(keys.left(), compiler);
    rightKeys = new Keys(keys.right(), compiler);
    nullsMatch = keys.nullsMatch();
    conditions = compiler.evaluators(keys.rest());
    leftNulls = new Object[Plans.width(join.getLeft())];
    rightNulls = new Object[Plans.width(join.getRight())];
    Set<Slot> keySlots = new HashSet<>();
    keys.right().forEach(key -> keySlots.addAll(Plans.freeSlots(key.value())));
    built =
        new Memo<>(
            join.getRight(),
            this,
            keySlots.isEmpty() && !Plans.has(join.getRight(), Expr.Trait.VOLATILE),
            compiler.cells);
  }

  @Override
  public Rows open(Execution execution) {
    return new Run(execution);
  }

  private final class Run implements Rows {
    private final Execution execution;
    private final Rows outer;
    private final BitSet matchedRight = new BitSet();
    private @Nullable RowTable table;
    private @Nullable Object @Nullable [] current;
    private int candidate = -1;
    private boolean matched;
    private boolean leftEnded;
    private int unmatched = -1;

    Run(Execution execution) {
      this.execution = execution;
      this.outer = left.open(execution);
    }

    /** The right input is not read until it is needed. */
    private RowTable table() {
      if (table == null) {
        table =
            built.get(
                execution, run -> new RowTable(right.open(run).toList(), rightKeys, nullsMatch));
      }
      return table;
    }

    @Override
    public @Nullable Object @Nullable [] next() {
      while (!leftEnded) {
        @Nullable Object[] row = current == null ? null : nextMatch(current);
        if (row != null) {
          return row;
        }
        current = outer.next();
        leftEnded = current == null;
        matched = false;
        candidate =
            current == null || table().size() == 0
                ? -1
                : table().first(leftKeys.values(current, execution), execution);
      }
      if (!type.generatesNullsOnLeft()) {
        return null;
      }
      unmatched = matchedRight.nextClearBit(unmatched + 1);
      return unmatched < table().size() ? Rows.concat(leftNulls, table().row(unmatched)) : null;
    }

    private @Nullable Object @Nullable [] nextMatch(@Nullable Object[] leftRow) {
      while (candidate >= 0) {
        execution.session().checkCancelled();
        int index = candidate;
        candidate = table().next(index);
        @Nullable Object[] row = Rows.concat(leftRow, table().row(index));
        if (Evaluator.allHold(conditions, row, execution)) {
          matched = true;
          if (type.generatesNullsOnLeft()) {
            matchedRight.set(index);
          }
          return row;
        }
      }
      boolean padded = !matched && type.generatesNullsOnRight();
      matched = true;
      return padded ? Rows.concat(leftRow, rightNulls) : null;
    }
  }
}
