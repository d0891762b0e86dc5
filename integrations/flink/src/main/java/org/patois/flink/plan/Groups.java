package org.patois.flink.plan;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.patois.flink.rewrite.Uses;
import org.patois.flink.value.Carrier;
import org.patois.flink.value.Carriers;
import org.patois.intrinsic.BareColumns;
import org.patois.plan.AggregateUse;
import org.patois.plan.Deduplication;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Key;
import org.patois.plan.Plans;
import org.patois.type.Ordering;

/** Writes GROUP BY with one grouping set, and DISTINCT. */
final class Groups {
  private final Translation translation;
  private final Scalars scalars;

  Groups(Translation translation) {
    this.translation = translation;
    this.scalars = translation.scalars;
  }

  Query grouping(Grouping grouping) {
    Query input = translation.lower(grouping.input());
    if (!translation.streaming || !grouping.keys.isEmpty()) {
      return group(input, grouping.keys, grouping.aggregates);
    }
    // A stream gives no group until it has a row. So one is added, which no aggregate takes in.
    List<RexNode> columns = Plans.columns(grouping.input());
    RexNode truth = translation.intrinsics.truth();
    List<Term> real = input.visible();
    List<Term> padding = new ArrayList<>();
    for (Term term : real) {
      padding.add(
          scalars.as(Exprs.constant(null, term.carrier().type()), List.of(), term.carrier()));
    }
    Carrier flag = Carriers.computed(Exprs.typeOf(truth));
    real.add(new Term("TRUE", flag));
    padding.add(new Term("FALSE", flag));
    RexNode isReal = new RexInputRef(columns.size(), truth.getType());
    columns.add(isReal);
    Query padded =
        new Unions(translation)
            .union(
                List.of(Query.select(real, input.from()), Query.select(padding, Query.UNIT.from())),
                Exprs.types(columns));
    return group(
        padded,
        List.of(),
        grouping.aggregates.stream().map(use -> Uses.filtered(use, isReal)).toList());
  }

  Query deduplication(Deduplication distinct) {
    Query input = translation.lower(distinct.input());
    List<RexNode> columns = Plans.columns(distinct);
    if (!input.order().isEmpty() && !translation.streaming) {
      Scalars.Prepared keyed = scalars.prepare(input, Key.values(distinct.keys));
      Over over = new Over(translation, keyed.query(), keyed.keys(distinct.keys));
      int position = over.rank("ROW_NUMBER()", input.order());
      return over.rows().where(List.of("t.c" + position + " = 1"));
    }
    // Without a key, an aggregate would give a row even for none.
    List<Key> keys =
        distinct.keys.isEmpty()
            ? List.of(new Key(translation.intrinsics.number(0), Ordering.NATURAL, false, false))
            : distinct.keys;
    List<AggregateUse> firsts = new ArrayList<>();
    List<RexNode> places = new ArrayList<>();
    for (RexNode column : columns) {
      int place = Key.values(keys).indexOf(column);
      if (place < 0) {
        firsts.add(Uses.of(BareColumns.First.class, column));
      }
      places.add(
          new RexInputRef(place < 0 ? keys.size() + firsts.size() : place, column.getType()));
    }
    return scalars.project(group(input, keys, firsts), places);
  }

  /** Gives the keys, the number of the grouping set, and the aggregates. */
  Query group(Query input, List<Key> keys, List<AggregateUse> uses) {
    Scalars.Prepared keyed = scalars.prepare(input, Key.values(keys));
    Aggregates aggregates = new Aggregates(translation, keyed.query(), keyed.keys(keys), uses);
    return scalars.project(aggregates.grouped(), aggregates.results());
  }
}
