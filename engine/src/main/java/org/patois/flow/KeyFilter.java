package org.patois.flow;

import java.util.List;
import java.util.function.IntUnaryOperator;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.patois.batch.Column;
import org.patois.batch.KeySet;
import org.patois.batch.Scratch;
import org.patois.plan.Exprs;
import org.patois.plan.Key;

/**
 * What a join tells the scans of its other side: a row is of use only if a column has one of the
 * join's keys.
 *
 * @param share a guess at the share of the rows that pass
 */
record KeyFilter(int column, KeySet keys, double share) {
  /** The filters that can go on to an input, given the input's column for each one, or -1. */
  static List<KeyFilter> move(List<KeyFilter> filters, IntUnaryOperator origin) {
    return filters.stream()
        .map(filter -> new KeyFilter(origin.applyAsInt(filter.column), filter.keys, filter.share))
        .filter(filter -> filter.column >= 0)
        .toList();
  }

  /** The column that an expression passes on unchanged, or -1. */
  static int columnOf(RexNode value) {
    return Exprs.unlabelled(value) instanceof RexInputRef column ? column.getIndex() : -1;
  }

  /** The same for a key, but only if numbers are equal under it as they are in a set. */
  static int columnOf(Key key) {
    return key.ordering().ordersNumbersByValue() ? columnOf(key.value()) : -1;
  }

  RowTest test() {
    Scratch values = new Scratch();
    return (batch, rows) -> {
      Column tested = batch.column(column);
      if (!KeySet.suits(tested)) {
        return batch.size();
      }
      return keys.excludes(tested.vector())
          ? 0
          : keys.select(tested, batch.size(), rows.ints(batch.size()), values);
    };
  }
}
