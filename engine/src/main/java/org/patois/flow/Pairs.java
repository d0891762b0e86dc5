package org.patois.flow;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.patois.batch.Batch;
import org.patois.batch.Column;
import org.patois.batch.Picker;
import org.patois.batch.Scratch;
import org.patois.eval.Frame;
import org.patois.storage.Vector;

/** A batch of pairs of a left and a right row, as one thread of a join lists and tests them. */
final class Pairs {
  /** Stands for no values. Picking its rows tells which rows were picked. */
  private static final Column ROW_NUMBERS = Column.of(new Vector());

  private final HashJoin join;
  private final HashJoin.Built built;
  private final @Nullable UnaryOperator<Batch> rest;
  private final Picker picker = new Picker();
  private final Scratch left = new Scratch();
  private final Scratch right = new Scratch();

  /** The pairs that have passed: the first so many of a list. */
  @SuppressWarnings("ArrayRecordComponent")
  record Passed(int[] pairs, int count) {}

  Pairs(HashJoin join, HashJoin.Built built, Frame frame) {
    this.join = join;
    this.built = built;
    this.rest = built.rest() == null ? null : built.rest().start(frame);
  }

  /** Each pair's row of the left batch, with room for a number of pairs. */
  int[] left(int room) {
    return left.ints(room);
  }

  int[] right(int room) {
    return right.ints(room);
  }

  boolean hasConditions() {
    return rest != null;
  }

  /** The joined rows of the first pairs. If each left row is there once, they need no picking. */
  Batch rows(Batch batch, int count, boolean eachOnce) {
    Batch own = batch.columns(0, join.leftWidth());
    return (eachOnce ? own : picker.pick(own, left(count), count))
        .with(built.right().at(right(count), count, true).columns(0, join.rightWidth()));
  }

  /** Tests the conditions besides the keys. */
  Passed test(Batch batch, int count) {
    Batch rows = rows(batch, count, false).with(ROW_NUMBERS);
    Batch passed = rest == null || count == 0 ? rows : rest.apply(rows);
    return new Passed(passed.column(passed.width() - 1).places(), passed.size());
  }
}
