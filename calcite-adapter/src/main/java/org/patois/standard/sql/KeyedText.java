package org.patois.standard.sql;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Streams;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.plan.AggregateUse;
import org.patois.plan.Deduplication;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Key;
import org.patois.plan.KeyedRead;
import org.patois.plan.Limit;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.Slot;
import org.patois.plan.Sorting;
import org.patois.plan.WindowUse;
import org.patois.plan.Windowing;
import org.patois.standard.call.Identity;
import org.patois.standard.unnest.PlanFacts;
import org.patois.syntax.WindowSpec;
import org.patois.type.DataType;

/**
 * Writes the operators that have keys. A sub-query first makes a column of each key, since a clause
 * may take a constant for a position. It does so for each outer value too, since an aggregate of
 * only such values would belong to the outer query.
 */
final class KeyedText {
  private static final String NUMBERED = "row_number() OVER ()";

  private final PlanText plans;
  private final Blocks blocks;

  /**
   * An operator's input.
   *
   * @param keys the column for each key
   * @param plans the writer in which outer values are columns
   */
  private record Keyed(Block rows, List<String> keys, PlanText plans) {
    String order(List<Key> order, int first) {
      return IntStream.range(0, order.size())
          .mapToObj(i -> keys.get(first + i) + SqlText.direction(order.get(i)))
          .collect(Collectors.joining(", "));
    }
  }

  KeyedText(PlanText plans) {
    this.plans = plans;
    this.blocks = plans.blocks;
  }

  Block of(RelNode node) {
    if (node instanceof Sorting sort) {
      return sorted(plans.input(sort), sort, sort.keys);
    } else if (node instanceof Limit limit) {
      return limit(limit);
    } else if (node instanceof Deduplication distinct) {
      return distinct(distinct);
    } else if (node instanceof Grouping grouping) {
      return grouping(grouping);
    } else if (node instanceof Windowing window) {
      return window(window);
    } else if (node instanceof KeyedRead read) {
      Keyed input = keyed(plans.input(read), read, read.keys);
      List<String> values =
          Streams.zip(read.keys.stream(), read.values.stream(), Key::with)
              .map(plans.over(List.of())::ordered)
              .toList();
      return input.rows.and(
          Streams.zip(input.keys.stream(), values.stream(), (key, value) -> key + " = " + value)
              .toList());
    }
    throw SqlText.refusal(node.getRelTypeName());
  }

  private Keyed keyed(Block input, RelNode node, List<Key> keys) {
    List<Slot> outer = new ArrayList<>();
    Plans.allExpressions(node)
        .forEach(
            value ->
                Exprs.visit(
                    value,
                    part -> {
                      if (Expr.operationOf(part) instanceof Operation.Variable variable) {
                        outer.add(variable.slot());
                      }
                    }));
    List<String> columns = new ArrayList<>(input.columns());
    keys.stream().map(plans.over(input.columns())::ordered).forEach(columns::add);
    outer.stream().map(plans::slot).forEach(columns::add);
    Block wide = input.selecting(columns);
    Block rows =
        Expr.anyHas(Key.values(keys), Expr.Trait.VOLATILE)
            ? blocks.fenced(wide)
            : blocks.nested(wide);
    int width = input.columns().size();
    return new Keyed(
        rows.selecting(rows.columns().subList(0, width)),
        rows.columns().subList(width, width + keys.size()),
        plans.with(outer, Util.skip(rows.columns(), width + keys.size())));
  }

  private Block sorted(Block input, RelNode node, List<Key> keys) {
    Keyed keyed = keyed(input, node, keys);
    return keyed.rows.orderedBy(keyed.order(keys, 0));
  }

  private Block limit(Limit limit) {
    Block input = blocks.open(plans.of(limit.input()));
    String count = count(limit.count);
    String offset = count(limit.offset);
    if (limit.ties.isEmpty() || count == null) {
      return input.closed(plans.speller.limit(count, offset));
    }
    return sorted(input, limit, limit.ties)
        .closed(plans.speller.limit(null, offset) + " FETCH FIRST (" + count + ") ROWS WITH TIES");
  }

  /**
   * A count of rows, or a distance, without the check that the engine makes itself. Null for none.
   */
  private @Nullable String count(@Nullable RexNode count) {
    if (count == null || Exprs.isNull(count)) {
      return null;
    } else if (Exprs.valueOf(count) instanceof Long number) {
      return number.toString();
    }
    Expr expr = (Expr) count;
    boolean checks =
        isCheck(expr)
            || (expr.operation() == Operation.Control.COALESCE && isCheck(expr.operand(0)));
    return plans.over(List.of()).of(!checks ? expr : expr.operand(isCheck(expr) ? 0 : 1));
  }

  private static boolean isCheck(RexNode value) {
    return Expr.operationOf(Exprs.unlabelled(value)) instanceof Operation.Invoke call
        && call.routine().name().equals("$require");
  }

  /** The engine's own DISTINCT may end early, but it neither picks a row nor keeps an order. */
  private Block distinct(Deduplication distinct) {
    Block input = plans.input(distinct);
    int width = Plans.width(distinct);
    boolean isOrdered = PlanFacts.isOrdered(distinct.input());
    if (!isOrdered
        && width > 0
        && distinct.keys.stream().noneMatch(key -> key.ordering() instanceof Identity)
        && Plans.isIdentity(Key.values(distinct.keys), width)) {
      List<String> keys = distinct.keys.stream().map(plans.over(input.columns())::ordered).toList();
      return blocks.query(input.selecting(keys).sql("SELECT DISTINCT ", Block::name), width);
    }
    Keyed keyed = keyed(input, distinct, distinct.keys);
    Block numbered =
        blocks.nested(
            keyed.rows.selecting(
                Block.concat(keyed.rows.columns(), Block.concat(List.of(NUMBERED), keyed.keys))));
    String rank =
        "row_number() OVER (%s ORDER BY %s)"
            .formatted(
                partition(Util.skip(numbered.columns(), width + 1)), numbered.columns().get(width));
    Block ranked =
        blocks.nested(
            numbered.selecting(
                Block.concat(numbered.columns().subList(0, width + 1), List.of(rank))));
    return ranked
        .selecting(ranked.columns().subList(0, width))
        .and(List.of(Util.last(ranked.columns()) + " = 1"))
        .orderedBy(isOrdered ? ranked.columns().get(width) : "");
  }

  private static String partition(List<String> keys) {
    return keys.isEmpty() ? "" : "PARTITION BY " + String.join(", ", keys);
  }

  /** Each grouping set is an arm of a union, and all read one computation of the input. */
  private Block grouping(Grouping grouping) {
    Block input = plans.input(grouping);
    int width = Plans.width(grouping);
    if (grouping.sets.size() == 1) {
      return blocks.query(set(input, grouping, 0), width);
    }
    String name = blocks.alias();
    return blocks.query(
        IntStream.range(0, grouping.sets.size())
            .mapToObj(i -> set(blocks.reading(name, input.columns().size()), grouping, i))
            .collect(
                Collectors.joining(
                    " UNION ALL ", "WITH " + name + " AS MATERIALIZED (" + input.sql() + ") ", "")),
        width);
  }

  private String set(Block input, Grouping grouping, int number) {
    ImmutableBitSet set = grouping.sets.get(number);
    Keyed keyed = keyed(input, grouping, grouping.keys);
    List<String> columns = new ArrayList<>();
    for (Key key : grouping.keys) {
      columns.add(
          set.get(columns.size())
              ? valueOf(key, keyed.keys.get(columns.size()))
              : plans.over(List.of()).of(Exprs.constant(null, Exprs.typeOf(key.value()))));
    }
    int width = input.columns().size();
    SqlText text = keyed.plans.over(Block.concat(keyed.rows.columns(), columns));
    // Without keys, it takes an aggregate to make one row of all.
    columns.add(set.isEmpty() ? "(0 * count(*) + " + number + ")" : String.valueOf(number));
    for (AggregateUse use : grouping.aggregates) {
      columns.add(text.of(use.mapDirect(value -> Exprs.shift(value, width))));
    }
    String keys = set.asList().stream().map(keyed.keys::get).collect(Collectors.joining(", "));
    return keyed.rows.selecting(columns).closed(set.isEmpty() ? "" : " GROUP BY " + keys).sql();
  }

  private String valueOf(Key key, String column) {
    DataType type = Exprs.typeOf(key.value());
    return key.ordering() instanceof Identity
        ? SqlText.required(plans.speller.ofExactKey(column, type), type)
        : column;
  }

  private Block window(Windowing window) {
    int parts = window.partition.size();
    Keyed keyed =
        keyed(
            plans.input(window),
            window,
            ImmutableList.copyOf(Iterables.concat(window.partition, window.order)));
    String keys =
        partition(keyed.keys.subList(0, parts))
            + (window.order.isEmpty() ? "" : " ORDER BY " + keyed.order(window.order, parts));
    SqlText text = keyed.plans.over(keyed.rows.columns());
    List<String> columns = new ArrayList<>(keyed.rows.columns());
    for (WindowUse use : window.uses) {
      AggregateUse call =
          new AggregateUse(
              use.call(), use.arguments(), use.filter(), List.of(), List.of(), List.of());
      columns.add(text.of(call) + " OVER (" + keys + " " + frame(use.frame()) + ")");
    }
    return blocks.nested(keyed.rows.selecting(columns));
  }

  private String frame(WindowUse.Frame frame) {
    return "%s BETWEEN %s AND %s%s"
        .formatted(
            frame.unit(),
            bound(frame.start()),
            bound(frame.end()),
            frame.exclusion() == WindowSpec.Exclusion.NONE
                ? ""
                : " EXCLUDE " + words(frame.exclusion()));
  }

  private String bound(WindowUse.Bound bound) {
    return bound.offset() == null
        ? words(bound.edge())
        : SqlText.required(count(bound.offset()), "an offset of NULL") + " " + words(bound.edge());
  }

  private static String words(Enum<?> constant) {
    return constant.name().replace('_', ' ');
  }
}
