package org.patois.flink.rewrite;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.aggregate.Tally;
import org.patois.flink.worker.Helpers;
import org.patois.function.Routine;
import org.patois.interop.Kind;
import org.patois.plan.AggregateUse;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.plan.WindowUse;
import org.patois.standard.call.Declarations;
import org.patois.standard.unnest.Reductions;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;

/** Builds calls of aggregates, and knows which of them mind the order of their rows. */
public final class Uses {
  /**
   * The built-in aggregates whose result is the same in any order, if their arguments are exact.
   */
  private static final Set<String> COMMUTATIVE =
      Set.of(
          "sum",
          "avg",
          "total",
          "min",
          "max",
          "bool_and",
          "bool_or",
          "every",
          "bit_and",
          "bit_or",
          "bit_xor");

  private static final Set<Kind> EXACT =
      Set.of(Kind.BOOLEAN, Kind.INTEGER, Kind.DATE, Kind.TIME, Kind.TIMESTAMP);

  private Uses() {}

  /** A call of an aggregate that is in no library, and gives a value of its first argument. */
  public static AggregateUse of(Class<?> state, RexNode... arguments) {
    List<RexNode> all = List.of(arguments);
    return AggregateUse.plain(Declarations.aggregate(state, all, Exprs.typeOf(all.get(0))), all);
  }

  /** A call that gives a list of rows, each of some values. */
  public static AggregateUse gathering(List<RexNode> values) {
    return AggregateUse.plain(
        Declarations.aggregate(Helpers.RowGatherer.class, values, PseudoTypes.ANY), values);
  }

  /** The call for only those rows where a condition holds, which is tested first. */
  public static AggregateUse filtered(AggregateUse use, RexNode condition) {
    RexNode filter = use.filter() == null ? condition : Exprs.and(List.of(condition, use.filter()));
    return new AggregateUse(
        use.call(), use.arguments(), filter, use.distinct(), use.order(), use.direct());
  }

  /** A value that is computed only where a filter holds, and is NULL elsewhere. */
  public static RexNode onlyIf(@Nullable RexNode filter, RexNode value) {
    DataType type = Exprs.typeOf(value);
    return filter == null
        ? value
        : Expr.of(Operation.Control.CASE, type, filter, value, Exprs.constant(null, type));
  }

  public static List<RexNode> offsets(WindowUse use) {
    return Stream.of(use.frame().start(), use.frame().end())
        .flatMap(bound -> Stream.ofNullable(bound.offset()))
        .toList();
  }

  /** The call over rows that have an order, by which those come that its own leaves open. */
  public static AggregateUse inOrder(AggregateUse use, List<Key> order) {
    if (order.isEmpty() || !dependsOnOrder(use)) {
      return use;
    }
    List<Key> all = Stream.concat(use.order().stream(), order.stream()).toList();
    return new AggregateUse(
        use.call(), use.arguments(), use.filter(), use.distinct(), all, use.direct());
  }

  public static boolean dependsOnOrder(AggregateUse use) {
    Routine routine = use.call().routine();
    if (!routine.builtIn()) {
      return true;
    } else if (Set.of(Helpers.Spelling.class, Helpers.AnyHolds.class, Reductions.Only.class)
            .contains(routine.code())
        || routine.name().equals("count")) {
      return false;
    }
    // A sum of decimals is exact, but the least of 1.0 and 1.00 is whichever comes first.
    boolean exactSum = Tally.of(use) == Tally.TOTAL && use.distinct().isEmpty();
    return !COMMUTATIVE.contains(routine.name())
        || !Exprs.types(use.arguments()).stream()
            .map(Kind::of)
            .allMatch(kind -> EXACT.contains(kind) || (exactSum && kind == Kind.DECIMAL));
  }

  /** Whether the result is one of the first argument's values. */
  public static boolean picksValue(AggregateUse use) {
    Routine routine = use.call().routine();
    return routine.builtIn()
        && Set.of("min", "max", "$first", "$at_min", "$at_max", "$spelling", "$nth")
            .contains(routine.name());
  }
}
