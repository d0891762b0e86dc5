package org.patois.execution;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.eval.Evaluator;
import org.patois.plan.Expr;
import org.patois.plan.IndexJoin;
import org.patois.plan.JoinKeys;
import org.patois.plan.Plans;
import org.patois.plan.Slot;
import org.patois.plan.TableRead;

/**
 * A hash join, which without keys is a nested loop. Rows come in the order of the left input and,
 * within one left row, of the right. With indexes it may read less, in the same order: it searches
 * the right input for each left row, or the left input once for all the right rows.
 */
final class JoinOperator implements Searchable {
  private final Searchable left;
  private final Searchable right;
  private final JoinRelType type;
  private final Keys leftKeys;
  private final Keys rightKeys;
  private final List<Boolean> nullsMatch;
  private final Evaluator[] conditions;
  private final @Nullable Object[] leftNulls;
  private final @Nullable Object[] rightNulls;
  private final Memo<RowTable> built;
  private final Set<Slot> rightSlots;
  private final @Nullable Prober prober;

  /** The slot under which the left input can be searched for the right rows. */
  private final @Nullable Slot rightRows;

  /** Whether reading the right input for nothing goes unnoticed. */
  private final boolean rightIsPlain;

  /** Whether the right input is sure to be read, given that the left one's table is not small. */
  private final boolean rightIsNeeded;

  JoinOperator(Join join, PlanCompiler compiler) {
    JoinKeys keys = JoinKeys.of(join);
    left = Searchable.of(compiler.compile(join.getLeft()));
    right = Searchable.of(compiler.compile(join.getRight()));
    type = join.getJoinType();
    leftKeys = new Keys(keys.left(), compiler);
    rightKeys = new Keys(keys.right(), compiler);
    nullsMatch = keys.nullsMatch();
    conditions = compiler.evaluators(keys.rest());
    leftNulls = new Object[Plans.width(join.getLeft())];
    rightNulls = new Object[Plans.width(join.getRight())];
    Set<Slot> keySlots = new HashSet<>();
    keys.right().forEach(key -> keySlots.addAll(Plans.freeSlots(key.value())));
    boolean repeatable = !Plans.has(join.getRight(), Expr.Trait.VOLATILE);
    built = new Memo<>(join.getRight(), this, keySlots.isEmpty() && repeatable, compiler.cells);
    rightSlots = Wanted.slotsOf(join.getRight());
    Slot leftRows = join instanceof IndexJoin indexed ? indexed.leftRows : null;
    boolean hashable = !keys.left().isEmpty() && keySlots.isEmpty();
    prober =
        leftRows == null ? null : new Prober(join.getRight(), right, leftRows, hashable, compiler);
    rightRows = join instanceof IndexJoin indexed ? indexed.rightRows : null;
    rightIsPlain = rightRows != null && compiler.plainPlans.include(join.getRight());
    rightIsNeeded =
        type.generatesNullsOnLeft()
            || (join.getLeft() instanceof TableRead scan && scan.filters.isEmpty());
  }

  @Override
  public Reading read(Execution execution, Wanted wanted) {
    Reading outer = left.read(execution, wanted);
    Slot offered = outer.size() > Reading.FEW ? rightRows : null;
    if (offered == null && prober == null) {
      return outer.with(() -> new Run(wanted, null, execution).over(outer));
    }
    Reading inner = right.read(execution, wanted);
    if (offered != null
        && (prober == null
            || inner.size() <= Math.max(Reading.FEW, outer.size() / Reading.SCAN_ADVANTAGE))) {
      Supplier<Rows> run =
          () -> Rows.later(() -> new Run(wanted, inner, execution).fromRight(offered, outer));
      return inner.size() < outer.size() ? inner.leadingTo(outer, run) : outer.with(run);
    }
    return outer.leadingTo(inner, () -> new Run(wanted, inner, execution).over(outer));
  }

  private final class Run implements Rows {
    private final Execution execution;
    private final Wanted wanted;
    private final @Nullable Reading inner;
    private final BitSet matchedRight = new BitSet(0);
    private Rows outer = Rows.NONE;
    private @Nullable RowTable table;
    private Prober.@Nullable Effort effort;
    private @Nullable Object @Nullable [] current;

    /** What may match the current row: the rest of a search, or of a chain in the table. */
    private @Nullable Rows found;

    private int candidate = -1;
    private boolean matched;
    private boolean leftEnded;
    private int unmatched = -1;

    Run(Wanted wanted, @Nullable Reading inner, Execution execution) {
      this.execution = execution;
      this.wanted = wanted;
      this.inner = inner;
    }

    Run over(Reading rows) {
      if (rows.size() >= Reading.UNKNOWN) {
        wanted.charge(rows.size());
      }
      outer = rows.open();
      return this;
    }

    /** Reads the right input first, and then only those left rows that may match. */
    Run fromRight(Slot offered, Reading all) {
      if (!rightIsPlain && !rightIsNeeded && all.open().next() == null) {
        return this;
      }
      RowTable rows;
      try {
        rows = table();
      } catch (SqlError e) {
        e.rethrowIfFinal();
        if (!rightIsPlain) {
          throw e;
        }
        // It is an error only if there is a left row, which will meet it again.
        return over(all);
      }
      return over(left.read(execution, wanted.matching(offered, rows.rows())));
    }

    /** The right input is not read until it is needed. */
    private RowTable table() {
      if (table == null) {
        table = wanted.narrows(rightSlots) ? build() : built.get(execution, run -> build());
      }
      return table;
    }

    private RowTable build() {
      Reading rows = inner != null ? inner : right.read(execution, wanted);
      return new RowTable(rows.open().toList(), rightKeys, nullsMatch);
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
        if (current != null) {
          lookUp(current);
        }
      }
      if (!type.generatesNullsOnLeft()) {
        return null;
      }
      unmatched = matchedRight.nextClearBit(unmatched + 1);
      return unmatched < table().size() ? Rows.concat(leftNulls, table().row(unmatched)) : null;
    }

    private void lookUp(@Nullable Object[] leftRow) {
      if (table == null && prober != null) {
        if (effort == null) {
          effort = wanted.narrows(rightSlots) ? new Prober.Effort() : prober.effort(execution);
        }
        Reading search = prober.search(leftRow, effort, wanted, execution);
        if (search != null) {
          found = search.open();
          return;
        }
      }
      candidate =
          table().size() == 0 ? -1 : table().first(leftKeys.values(leftRow, execution), execution);
    }

    private @Nullable Object @Nullable [] nextMatch(@Nullable Object[] leftRow) {
      while (found != null) {
        @Nullable Object[] other = found.next();
        if (other == null) {
          found = null;
        } else if (leftKeys.match(
            leftKeys.values(leftRow, execution), rightKeys.values(other, execution), nullsMatch)) {
          @Nullable Object[] row = Rows.concat(leftRow, other);
          if (Evaluator.allHold(conditions, row, execution)) {
            matched = true;
            return row;
          }
        }
      }
      while (candidate >= 0) {
        execution.session().checkCancelled();
        execution.charge(1);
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
