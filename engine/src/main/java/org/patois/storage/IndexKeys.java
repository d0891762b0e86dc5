package org.patois.storage;

import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Index;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;
import org.patois.eval.Interpreter;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.syntax.Definition;

/** Computes and compares the keys of an index. All its versions share this. */
public final class IndexKeys {
  final Key[] parts;
  private final Index definition;
  private final Evaluator[] values;
  private final @Nullable Evaluator predicate;
  private final int[] columnsRead;
  private final boolean canBeReferredTo;

  IndexKeys(Index definition) {
    Interpreter interpreter = Interpreter.standalone();
    List<Key> keys = definition.keys();
    RexNode condition = definition.predicate();
    this.definition = definition;
    this.parts = keys.toArray(Key[]::new);
    this.values = interpreter.compile(Key.values(keys));
    this.predicate = condition == null ? null : interpreter.compile(condition);
    this.columnsRead = Exprs.columns(definition.expressions()).stream().toArray();
    this.canBeReferredTo =
        definition.isUnique() && condition == null && !definition.columns().contains(-1);
  }

  /** Whether a foreign key could refer to these. */
  public boolean canBeReferredTo() {
    return canBeReferredTo;
  }

  public Index definition() {
    return definition;
  }

  /** The key of a row; null if the row is outside a partial index. */
  public @Nullable Object @Nullable [] of(@Nullable Object[] row, Frame frame) {
    return predicate == null || predicate.holds(row, frame)
        ? Evaluator.evaluateAll(values, row, frame)
        : null;
  }

  /** The key that no other row may have; null also where a NULL makes it unlike any other. */
  public @Nullable Object @Nullable [] unique(@Nullable Object[] row, Frame frame) {
    @Nullable Object[] key = definition.isUnique() ? of(row, frame) : null;
    for (int i = 0; key != null && i < key.length; i++) {
      if (key[i] == null && definition.uniqueness() != Definition.Uniqueness.NULLS_NOT_DISTINCT) {
        return null;
      }
    }
    return key;
  }

  /** Whether two rows are alike in all that the index reads. False where that is not plain. */
  public boolean readAlike(@Nullable Object[] one, @Nullable Object[] other) {
    for (int column : columnsRead) {
      if (!Vector.areIdentical(one[column], other[column])) {
        return false;
      }
    }
    return true;
  }

  /** Compares the start of a key with a whole one. */
  public int compare(@Nullable Object[] prefix, @Nullable Object[] key) {
    int order = 0;
    for (int i = 0; order == 0 && i < prefix.length; i++) {
      order = KeyColumn.compare(prefix[i], key[i], parts[i]);
    }
    return order;
  }

  public boolean isWithin(KeyRange range, @Nullable Object[] key) {
    return compare(range.low(), key) < (range.lowIncluded() ? 1 : 0)
        && compare(range.high(), key) > (range.highIncluded() ? -1 : 0);
  }
}
