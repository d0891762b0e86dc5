package org.patois.flow;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.util.Collections;
import java.util.Comparator;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.batch.Batch;
import org.patois.batch.Column;
import org.patois.batch.Picker;
import org.patois.batch.Scratch;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.session.TextSearch;
import org.patois.storage.Layout;
import org.patois.typing.Dialect;

/**
 * Spares most rows a LIKE on packed text. One search of the whole chunk finds the strings that have
 * the pattern's longest plain piece, and only those are cut out and tested.
 */
record TextSieve(int column, String piece, boolean negated) {
  private static final int SHORTEST = 3;

  /** Null for any other condition. */
  static @Nullable TextSieve of(RexNode condition, Dialect dialect) {
    if (!(condition instanceof Expr expr)) {
      return null;
    } else if (expr.operation() == Operation.Control.TRY) {
      return of(expr.operand(0), dialect);
    } else if (expr.operation() == Operation.Control.NOT) {
      TextSieve inner = of(expr.operand(0), dialect);
      return inner == null ? null : new TextSieve(inner.column, inner.piece, !inner.negated);
    }
    if (!(expr.operation() instanceof Operation.Invoke call)
        || expr.getOperands().size() != 2
        || !(Exprs.valueOf(expr.operand(1)) instanceof String pattern)) {
      return null;
    }
    String piece = call.routine().name().equals("$contains") ? pattern : "";
    if (dialect.isPlainLike(call.routine()) && !pattern.contains("\\")) {
      piece =
          Collections.max(
              Splitter.on(CharMatcher.anyOf("%_")).splitToList(pattern),
              Comparator.comparingInt(String::length));
    }
    RexNode text = expr.operand(0);
    if (Expr.operationOf(text) instanceof Operation.Invoke cast
        && dialect.keepsValue(cast.routine())) {
      text = ((Expr) text).operand(0);
    }
    int column = piece.length() < SHORTEST ? -1 : KeyFilter.columnOf(text);
    return column < 0 ? null : new TextSieve(column, piece, call.routine().name().startsWith("!"));
  }

  /** Takes the test of the condition itself. */
  RowTest before(RowTest exact) {
    Scratch candidates = new Scratch();
    Picker picker = new Picker();
    return (batch, rows) -> {
      Column text = batch.column(column);
      int size = batch.size();
      if (text.layout() != Layout.PACKED || size < Batch.CAPACITY / 4) {
        return exact.select(batch, rows);
      }
      int[] found = candidates.ints(size);
      int[] kept = rows.ints(size);
      int count = search(text, size, found);
      int passed = count == 0 ? 0 : exact.select(picker.keep(batch, found, count), rows);

      for (int i = 0; i < passed; i++) {
        kept[i] = found[passed == count ? i : kept[i]];
      }
      return negated ? text.dropNulls(kept, withOthers(found, count, kept, passed, size)) : passed;
    };
  }

  /** Lists the rows whose string may have the piece. */
  private int search(Column text, int size, int[] found) {
    String all = text.vector().packed();
    int[] starts = (int[]) text.vector().values();
    int[] places = text.places();
    int count = 0;
    for (int row = 0, from = 0, at = -1; row < size; row++) {
      int start = starts[places[row]];
      if (start < from || start > at) {
        from = start;
        at = TextSearch.indexOf(all, piece, from);
        at = at < 0 ? Integer.MAX_VALUE : at;
      }
      found[count] = row;
      count += at < starts[places[row] + 1] ? 1 : 0;
    }
    return count;
  }

  /** Replaces the list of the candidates that passed by that of all rows but those that failed. */
  private static int withOthers(int[] found, int count, int[] kept, int passed, int size) {
    int failed = 0;
    for (int i = 0, next = 0; i < count; i++) {
      if (next < passed && kept[next] == found[i]) {
        next++;
      } else {
        found[failed++] = found[i];
      }
    }
    int total = 0;
    for (int row = 0, next = 0; row < size; row++) {
      if (next < failed && found[next] == row) {
        next++;
      } else {
        kept[total++] = row;
      }
    }
    return total;
  }
}
