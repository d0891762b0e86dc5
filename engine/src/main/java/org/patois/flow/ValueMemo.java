package org.patois.flow;

import java.util.Arrays;
import java.util.BitSet;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.batch.Batch;
import org.patois.batch.Column;
import org.patois.batch.Scratch;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.storage.Dictionary;
import org.patois.storage.Vector;
import org.patois.type.Ordering;

/**
 * Computes an expression of one column once for each value of it, where the column has few: coded
 * strings, or small numbers such as dates.
 */
final class ValueMemo {
  private static final int SMALL = 1 << 14;
  private static final int FEW_ROWS = 64;

  private final int column;
  private final int[] read;
  private final Evaluator evaluator;

  private ValueMemo(int column, RexNode expression, FlowCompiler compiler) {
    this.column = column;
    this.read = Exprs.columns(expression).stream().toArray();
    this.evaluator = compiler.rows.interpreted(expression);
  }

  /** Null if the expression reads several columns, or is about as quick as a look-up. */
  static @Nullable ValueMemo of(RexNode lifted, Invariants invariants, FlowCompiler compiler) {
    BitSet columns = invariants.ownColumns(lifted);
    return columns.cardinality() == 1 && Exprs.contains(lifted, ValueMemo::isCostly)
        ? new ValueMemo(columns.nextSetBit(0), lifted, compiler)
        : null;
  }

  private static boolean isCostly(RexNode node) {
    Operation operation = Expr.operationOf(node);
    if (operation instanceof Operation.Invoke call) {
      return !Arrays.stream(call.routine().method().getParameterTypes())
          .allMatch(Class::isPrimitive);
    }
    return operation instanceof Operation.InList
        || operation instanceof Operation.SubQuery
        || (operation instanceof Operation.Compare compare
            && compare.ordering() != Ordering.NATURAL);
  }

  /** The memory of one thread. */
  final class Results {
    private final Frame frame;
    private final Scratch scratch = new Scratch();

    /** The dictionary, or the class of the numbers, whose values are known. */
    private @Nullable Object domain;

    /** For each value, and last for NULL, the place of its result plus one. */
    private int[] places = {};

    private Vector results = new Vector();
    private int known;
    private long rows;

    Results(Frame frame) {
      this.frame = frame;
    }

    /** The expression's values; null if this batch's column does not lend itself to a memo. */
    @Nullable Column of(Batch batch) {
      Column input = batch.column(column);
      Vector vector = input.vector();
      Dictionary dictionary = vector.dictionary();
      boolean small =
          vector.layout().isWhole() && vector.least() >= -SMALL && vector.greatest() < SMALL;
      int count = batch.size();
      rows += count;
      // Numbers that seldom repeat are left to the kernel.
      if (dictionary == null && (!small || rows < FEW_ROWS || known > SMALL / 4 + rows / 8)) {
        return null;
      }
      enter(dictionary != null ? dictionary : vector.layout().value(), dictionary);
      int[] found = scratch.ints(count);
      readValues(input, count, found);
      for (int i = 0; i < count; i++) {
        int place = places[found[i]];
        found[i] = (place != 0 ? place : compute(batch, i, found[i])) - 1;
      }
      return new Column(results, found, true);
    }

    private void enter(Object other, @Nullable Dictionary dictionary) {
      int size = 1 + (dictionary == null ? 2 * SMALL : dictionary.texts().length);
      if (other != domain || size > places.length) {
        domain = other;
        places = new int[size];
        results = new Vector();
        known = 0;
      }
    }

    private void readValues(Column input, int count, int[] into) {
      int[] at = input.places();
      Object values = input.vector().values();
      if (values instanceof char[] codes) {
        for (int i = 0; i < count; i++) {
          into[i] = codes[at[i]];
        }
      } else {
        long[] numbers = scratch.longs(count);
        input.readLongs(count, numbers);
        for (int i = 0; i < count; i++) {
          into[i] = (int) numbers[i] + SMALL;
        }
      }
      boolean[] nulls = input.vector().nulls();
      for (int i = 0; nulls != null && i < count; i++) {
        into[i] = nulls[at[i]] ? places.length - 1 : into[i];
      }
    }

    private int compute(Batch batch, int row, int value) {
      @Nullable Object[] values = new Object[read[read.length - 1] + 1];
      for (int index : read) {
        values[index] = batch.column(index).get(row);
      }
      results.set(known, evaluator.evaluate(values, frame));
      places[value] = ++known;
      return known;
    }
  }
}
