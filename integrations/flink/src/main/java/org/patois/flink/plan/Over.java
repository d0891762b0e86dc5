package org.patois.flink.plan;

import com.google.common.collect.Lists;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.calcite.util.Util;
import org.patois.flink.value.Carrier;
import org.patois.flink.value.Carriers;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.type.Ordering;

/** Adds columns to a query by Flink's OVER, one at a time, within the same partitions. */
final class Over {
  private final Translation translation;
  private final List<Key> partition;
  private final Map<String, Integer> added = new HashMap<>();
  private Query rows;

  /** Takes harmless keys. */
  Over(Translation translation, Query input, List<Key> partition) {
    this.translation = translation;
    this.rows = input;
    this.partition = keys(partition, key -> translation.scalars.key(key, input.row(), false));
  }

  Query rows() {
    return rows;
  }

  private List<Key> keys(List<Key> keys, Function<Key, Term> writer) {
    List<Term> terms = rows.row();
    List<Key> columns = Sorts.keys(keys, terms, writer);
    rows = rows.extend(Util.skip(terms, rows.carriers().size()), "");
    return columns;
  }

  /** Adds a whole number that a ranking function gives, and returns its column. */
  int rank(String function, List<Key> order) {
    Carrier number = Carriers.computed(Exprs.typeOf(translation.intrinsics.number(0)));
    return add(new Term(function, number), order, "");
  }

  /** Adds a call over a frame, and returns its column. */
  int add(Term call, List<Key> order, String frame) {
    // Flink wants an order, though all the rows be peers.
    List<Key> some =
        order.isEmpty()
            ? List.of(new Key(translation.intrinsics.number(0), Ordering.NATURAL, false, false))
            : order;
    String text =
        call.sql()
            + order
            + Lists.transform(order, Key::nullsFirst)
            + Lists.transform(order, Key::ordering)
            + frame;
    Integer known = added.get(text);
    if (known != null) {
      return known;
    }
    String window =
        (partition.isEmpty()
                ? ""
                : partition.stream()
                    .map(Sorts::column)
                    .collect(Collectors.joining(", ", "PARTITION BY ", " ")))
            + Sorts.orderBy(keys(some, key -> translation.scalars.narrowKey(key, rows.row())), "")
            + frame;
    Term over = call.from(call.sql() + " OVER (" + window + ")");
    Query windowed = rows.extend(List.of(over.from(over.cast(call.carrier().flinkType()))), "");
    rows = translation.scalars.copyLast(windowed);
    added.put(text, rows.carriers().size() - 1);
    return rows.carriers().size() - 1;
  }
}
