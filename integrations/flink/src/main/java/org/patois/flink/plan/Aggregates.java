package org.patois.flink.plan;

import com.google.common.base.Ascii;
import com.google.common.base.Equivalence;
import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.apache.flink.table.types.logical.DecimalType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeFamily;
import org.apache.flink.table.types.logical.LogicalTypeRoot;
import org.apache.flink.table.types.logical.utils.LogicalTypeChecks;
import org.jspecify.annotations.Nullable;
import org.patois.aggregate.AggregateFunction;
import org.patois.aggregate.Tally;
import org.patois.flink.rewrite.Refusals;
import org.patois.flink.rewrite.Uses;
import org.patois.flink.value.Carrier;
import org.patois.flink.value.Carriers;
import org.patois.flink.worker.Helpers;
import org.patois.function.Routine;
import org.patois.interop.Kind;
import org.patois.plan.AggregateUse;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.standard.call.Declarations;
import org.patois.standard.unnest.Reductions;
import org.patois.type.DataType;
import org.patois.type.ScaledDecimal;

/**
 * Writes the aggregates of one grouping. Flink's own serve where they give the same value, since it
 * can hash those, and take rows back from them at little cost.
 */
final class Aggregates {
  /** A sum of such numbers fits Flink's 38 digits for up to ten trillion rows. */
  private static final int MOST_SUMMED_DIGITS = 25;

  private final Translation translation;
  private final Scalars scalars;
  private final List<Key> keys;
  private final List<AggregateUse> uses;
  private final Supplier<Boolean> inputUpdates;
  private final List<RexNode> results = new ArrayList<>();

  /** The columns that Flink groups by, and after them its calls. */
  private final List<Term> outputs = new ArrayList<>();

  /** For each key, its output. */
  private final List<RexNode> keyOutputs = new ArrayList<>();

  /** The column of each argument that has been computed. */
  private final Map<Object, RexNode> prepared = new HashMap<>();

  private final int keyCount;
  private Query rows;

  /** Takes harmless keys. */
  Aggregates(Translation translation, Query input, List<Key> keys, List<AggregateUse> uses) {
    this.translation = translation;
    this.scalars = translation.scalars;
    this.keys = keys;
    this.uses = uses;
    this.rows = input;
    this.inputUpdates = Suppliers.memoize(() -> translation.updates(input));
    keys.forEach(key -> keyOutputs.add(output(column(scalars.key(key, rows.row(), false)))));
    this.keyCount = outputs.size();
    for (Key key : keys) {
      results.add(add(Uses.of(Helpers.Spelling.class, key.value())));
    }
    results.add(Exprs.internal(0));
    uses.forEach(use -> results.add(add(use)));
  }

  /** The keys, the number of the grouping set and the aggregates, over {@link #grouped}. */
  List<RexNode> results() {
    return results;
  }

  Query grouped() {
    if (outputs.isEmpty()) {
      return Query.UNIT;
    }
    // Flink would move its own aggregates below a join, and give rows though one side has none.
    Query input = scalars.fenced(rows);
    if (keyCount > 0) {
      return Query.select(
          outputs, input.from() + " GROUP BY " + Term.list(outputs.subList(0, keyCount)));
    }
    // Its left join of two rows that it knows to be single keeps the wrong one.
    Query total = Query.select(outputs, input.from());
    return translation.streaming ? total : scalars.fenced(total);
  }

  private RexNode add(AggregateUse use) {
    RexNode own = nativeForm(use);
    return Exprs.relabel(own != null ? own : output(fold(use)), use.type());
  }

  private RexNode output(Term term) {
    if (!outputs.contains(term)) {
      outputs.add(term);
    }
    return new RexInputRef(outputs.indexOf(term), term.carrier().type());
  }

  /** A term as a column of the input, which is all that Flink groups by or filters with. */
  private Term column(Term term) {
    if (rows.row().contains(term)) {
      return term;
    }
    rows = rows.extend(List.of(term), "");
    return Util.last(rows.row());
  }

  private @Nullable RexNode nativeForm(AggregateUse use) {
    Routine routine = use.call().routine();
    RexNode argument = operand(use);
    Carrier carrier = scalars.carrier(argument, rows.row());
    if (routine.code() == Helpers.Spelling.class) {
      for (Key key : keys) {
        if (key.value().equals(argument)
            && translation.natives.compares(carrier, key.ordering(), false)) {
          return keyOutputs.get(keys.indexOf(key));
        }
      }
      return null;
    } else if (!routine.builtIn() || use.arguments().size() > 1 || !use.order().isEmpty()) {
      return null;
    }
    boolean plain = use.distinct().isEmpty();
    if (routine.name().equals("count") && (plain || takesDistinct())) {
      return count(use);
    } else if (Tally.isExtreme(use)
        && translation.natives.compares(carrier, use.call().site().resultOrdering(), true)
        // Flink takes no row back from MIN or MAX above an outer join.
        && !inputUpdates.get()) {
      Term value = argument(use);
      return output(value.from(Ascii.toUpperCase(routine.name()) + "(" + value.sql() + ")"));
    }
    return plain && Tally.of(use) == Tally.TOTAL ? total(use, carrier) : null;
  }

  /** The only argument; for count(*), a constant. */
  private RexNode operand(AggregateUse use) {
    return use.arguments().isEmpty() ? translation.intrinsics.truth() : use.arguments().get(0);
  }

  /**
   * In a batch, Flink's rewrite of DISTINCT takes MIN of the other aggregates, which may be bytes.
   */
  private boolean takesDistinct() {
    return translation.streaming
        || (uses.stream()
                .allMatch(
                    use ->
                        use.call().routine().name().equals("count")
                            && use.call().routine().builtIn()
                            && use.arguments().size() < 2
                            && use.order().isEmpty())
            && keys.stream()
                .allMatch(
                    key ->
                        translation.natives.compares(
                            scalars.carrier(key.value(), rows.row()), key.ordering(), false)));
  }

  private RexNode count(AggregateUse use) {
    String counted = "*";
    if (!use.distinct().isEmpty()) {
      Key key = use.distinct().get(0).with(guarded(use));
      counted = "DISTINCT " + column(scalars.narrowKey(key, rows.row())).sql();
    } else if (!use.arguments().isEmpty() || use.filter() != null) {
      counted = argument(use).sql();
    }
    DataType number = Exprs.typeOf(translation.intrinsics.number(0));
    return output(new Term("COUNT(" + counted + ")", Carriers.computed(number)));
  }

  /** A sum or a mean, from Flink's sum and count; null if that sum could overflow. */
  private @Nullable RexNode total(AggregateUse use, Carrier carrier) {
    LogicalType type = carrier.flinkType();
    DataType summed = Exprs.typeOf(use.arguments().get(0));
    boolean isSum = use.call().routine().name().equals("sum");
    boolean exact = ScaledDecimal.class.isAssignableFrom(use.type().valueClass());
    Carrier total = null;
    if (type.isAnyOf(LogicalTypeRoot.TINYINT, LogicalTypeRoot.SMALLINT, LogicalTypeRoot.INTEGER)) {
      total = Carriers.computed(Exprs.typeOf(translation.intrinsics.number(0)));
    } else if (exact
        && type.is(LogicalTypeFamily.EXACT_NUMERIC)
        && (isSum || Kind.of(summed) == Kind.DECIMAL)
        && LogicalTypeChecks.getPrecision(type) <= MOST_SUMMED_DIGITS) {
      total =
          Carriers.decimal(use.type(), DecimalType.MAX_PRECISION, LogicalTypeChecks.getScale(type));
    }
    if (total == null) {
      return null;
    }
    RexNode sum = output(new Term("SUM(" + argument(use).cast(total.flinkType()) + ")", total));
    boolean finished = total.type().is(use.type()) || use.type().valueClass() == Object.class;
    return isSum && finished
        ? sum
        : Declarations.call(
            Helpers.class,
            "total",
            List.of(Exprs.internal(use.call()), sum, count(use)),
            use.type());
  }

  /** The only argument as a column, in its own carrier, and NULL where the filter fails. */
  private Term argument(AggregateUse use) {
    RexNode argument = operand(use);
    Carrier carrier = scalars.carrier(argument, rows.row());
    RexNode value = guarded(use);
    return column(scalars.as(value, rows.row(), carrier));
  }

  private RexNode guarded(AggregateUse use) {
    RexNode value = Uses.onlyIf(use.filter(), operand(use));
    return prepared.computeIfAbsent(
        Expr.has(value, Expr.Trait.VOLATILE) ? Equivalence.identity().wrap(use) : value,
        absent -> {
          Scalars.Prepared computed = scalars.prepare(rows, List.of(value));
          rows = computed.query();
          return computed.values().get(0);
        });
  }

  private Term fold(AggregateUse written) {
    if (Expr.anyHas(written.direct(), Expr.Trait.READS_ROW)) {
      throw Refusals.of("an ordered-set aggregate whose direct arguments read the group's keys");
    }
    if (written.call().routine().code() == Reductions.Members.class) {
      throw Refusals.of("an IN whose sub-query no join can stand for");
    }
    translation.isRepeatable(written.expressions(), rows);
    AggregateUse use = Uses.inOrder(written, rows.order());
    boolean keepsRows =
        inputUpdates.get() || !use.distinct().isEmpty() || !use.order().isEmpty() || !canMerge(use);
    List<RexNode> witnesses =
        keepsRows && use.order().isEmpty() && Uses.dependsOnOrder(use)
            ? uses.stream()
                .filter(Uses::dependsOnOrder)
                .flatMap(other -> Exprs.columns(other.expressions()).stream().boxed())
                .distinct()
                .map(rows::column)
                .toList()
            : List.of();
    return scalars.aggregate(use, keepsRows, witnesses, rows.row());
  }

  /** Whether an aggregate's own state merges, and can be written as bytes. */
  private boolean canMerge(AggregateUse use) {
    AggregateFunction function = new AggregateFunction(use.call());
    return function.canMerge() && translation.wire.canPack(function.start(translation.session));
  }
}
