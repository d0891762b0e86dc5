package org.patois.flink.plan;

import com.google.common.math.LongMath;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.flink.rewrite.Refusals;
import org.patois.flink.value.Carrier;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Limit;
import org.patois.plan.Sorting;
import org.patois.standard.call.Identity;

/** Writes sorts and limits. A sort happens only where a limit or the result needs it. */
final class Sorts {
  private final Translation translation;
  private final Scalars scalars;

  Sorts(Translation translation) {
    this.translation = translation;
    this.scalars = translation.scalars;
  }

  Query sort(Sorting sort) {
    Query input = translation.lower(sort.input());
    Scalars.Prepared keyed = scalars.prepare(input, Key.values(sort.keys));
    List<Key> order = new ArrayList<>(keyed.keys(sort.keys));
    order.addAll(input.order());
    // Nothing can be computed with a value of a type that the dialect lacks.
    order.removeIf(
        key ->
            key.ordering() instanceof Identity
                && scalars.carrier(key.value(), keyed.query().row()) instanceof Carrier.Foreign);
    return keyed.query().shaped(input.width(), order);
  }

  /** Some results, and after them the columns by which Flink is to sort. */
  Query finished(Query rows, List<Term> results) {
    List<Term> terms = new ArrayList<>(results);
    List<Key> order = keys(rows, terms);
    return Query.select(terms, rows.from()).shaped(results.size(), order);
  }

  private List<Key> keys(Query rows, List<Term> terms) {
    return keys(rows.order(), terms, key -> scalars.key(key, rows.row(), true));
  }

  /** Adds the terms that Flink needs for some harmless keys, and gives the keys over those. */
  static List<Key> keys(List<Key> keys, List<Term> terms, Function<Key, Term> writer) {
    Map<Integer, Key> columns = new LinkedHashMap<>();
    for (Key key : keys) {
      Term term = writer.apply(key);
      if (!terms.contains(term)) {
        terms.add(term);
      }
      int place = terms.indexOf(term);
      columns.putIfAbsent(place, key.with(new RexInputRef(place, key.value().getType())));
    }
    return List.copyOf(columns.values());
  }

  static String column(Key key) {
    return "t.c" + ((RexInputRef) key.value()).getIndex();
  }

  /** The clause for keys that {@link #keys} gave, after a prefix; empty if there are none. */
  static String orderBy(List<Key> keys, String prefix) {
    return keys.isEmpty()
        ? ""
        : keys.stream()
            .map(
                key ->
                    column(key)
                        + (key.descending() ? " DESC" : "")
                        + (key.nullsFirst() ? " NULLS FIRST" : " NULLS LAST"))
            .collect(Collectors.joining(", ", prefix + "ORDER BY ", ""));
  }

  Query limit(Limit limit) {
    Long count = constant(limit.count);
    long offset = Objects.requireNonNullElse(constant(limit.offset), 0L);
    Query input = translation.lower(limit.input());
    if (count == null && offset == 0) {
      return input;
    } else if (translation.streaming) {
      throw Refusals.inStreaming("LIMIT, or the first row of a sub-query,");
    }
    long last = count == null ? Long.MAX_VALUE : LongMath.saturatedAdd(offset, count);
    if (last > Integer.MAX_VALUE) {
      return byPosition(input, offset, last);
    }
    List<Term> terms = input.row();
    List<Key> order = keys(input, terms);
    Query keyed = Query.select(terms, input.from());
    return keyed
        .extend(List.of(), orderBy(order, " ") + " LIMIT " + count + " OFFSET " + offset)
        .shaped(input.width(), input.order());
  }

  /** Flink's own limit needs a count, and one that fits an int. */
  private Query byPosition(Query input, long offset, long last) {
    Over over = new Over(translation, input, List.of());
    String position = "t.c" + over.rank("ROW_NUMBER()", input.order());
    return over.rows().where(List.of(position + " > " + offset, position + " <= " + last));
  }

  private static @Nullable Long constant(@Nullable RexNode count) {
    if (count != null && !Exprs.isConstant(count)) {
      throw Refusals.of("a LIMIT or OFFSET that is not a valid constant");
    }
    return count == null ? null : (Long) Exprs.valueOf(count);
  }
}
