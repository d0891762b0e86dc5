package org.patois.execution;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Evaluator;
import org.patois.plan.KeyedRead;
import org.patois.plan.Slot;

/**
 * Finds the rows of a correlated input: through an index at first, and by hashing if runs are many.
 */
final class KeyedReadOperator implements Searchable {
  private final Searchable input;
  private final Keys keys;
  private final List<Boolean> nullsMatch;
  private final Evaluator[] values;
  private final Memo<RowTable> built;
  private final @Nullable Prober prober;
  private final Set<Slot> slots;

  KeyedReadOperator(KeyedRead read, Operator source, PlanCompiler compiler) {
    input = Searchable.of(source);
    keys = new Keys(read.keys, compiler);
    values = compiler.evaluators(read.values);
    nullsMatch = Collections.nCopies(values.length, false);
    built = Memo.of(read.input(), compiler.cells);
    prober =
        read.partner == null ? null : new Prober(read.input(), input, read.partner, true, compiler);
    slots = Wanted.slotsOf(read.input());
  }

  @Override
  public Reading read(Execution execution, Wanted wanted) {
    @Nullable Object[] sought = Evaluator.evaluateAll(values, Evaluator.NO_ROW, execution);
    Reading found = null;
    if (wanted.narrows(slots)) {
      found =
          input.read(
              execution, prober == null ? wanted : prober.matching(Evaluator.NO_ROW, wanted));
    } else if (prober != null) {
      found = prober.search(Evaluator.NO_ROW, prober.effort(execution), wanted, execution);
    }
    return found == null
        ? new Reading(Reading.FEW, Reading.FEW, () -> hashed(sought, wanted, execution))
        : matches(found, sought, execution);
  }

  private Reading matches(Reading found, @Nullable Object[] sought, Execution execution) {
    return found.with(
        () ->
            found
                .open()
                .filter(row -> keys.match(sought, keys.values(row, execution), nullsMatch)));
  }

  private Rows hashed(@Nullable Object[] sought, Wanted wanted, Execution execution) {
    RowTable table =
        built.get(execution, run -> new RowTable(input.open(run).toList(), keys, nullsMatch));
    return new Rows() {
      private int index = table.first(sought, execution);

      @Override
      public @Nullable Object @Nullable [] next() {
        int current = index;
        if (current < 0) {
          return null;
        }
        wanted.charge(1);
        execution.charge(1);
        index = table.next(current);
        return table.row(current);
      }
    };
  }
}
