package org.patois.validate.definition;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.calcite.rex.RexNode;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.function.Routine;
import org.patois.function.Volatility;
import org.patois.intrinsic.CountRule;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.type.Category;
import org.patois.type.DataType;
import org.patois.validate.Binding;

/** Refuses, in a generated column or an index, what may change while its row stays the same. */
final class Immutability {
  /** PostgreSQL's immutable functions that take the session here, as a formality. */
  private static final Pattern IMMUTABLE = Pattern.compile("overlaps|jsonb?_object");

  /** PostgreSQL expands these, and so sees how their operands become text. */
  private static final Set<String> THROUGH_TEXT =
      Set.of("||", "quote_literal", "quote_nullable", "$convert");

  /** What SQLite does not call deterministic, although it is not volatile. */
  private static final Set<String> SQLITE_UNSTEADY =
      Set.of(
          "current_date",
          "current_time",
          "current_timestamp",
          "sqlite_version",
          "sqlite_source_id");

  private static final Set<String> SQLITE_TIMES =
      Set.of("date", "time", "datetime", "julianday", "unixepoch", "strftime", "timediff");

  private Immutability() {}

  static void require(RexNode value, String place, Binding binding) {
    Predicate<RexNode> unsteady =
        part ->
            Expr.operationOf(part) instanceof Operation.Invoke call
                && (binding.sqlite
                    ? SQLITE_UNSTEADY.contains(call.routine().name())
                    : !binding.cockroach && isStable(call.routine(), (Expr) part));
    if (Expr.has(value, Expr.Trait.VOLATILE) || Exprs.contains(value, unsteady)) {
      throw binding.error(Problem.NOT_IMMUTABLE, place);
    }
  }

  /**
   * SQLite accepts a date function that is given the clock or the zone, and fails when it is
   * called.
   */
  static RexNode withoutClock(RexNode value, String place, Binding binding) {
    if (!binding.sqlite) {
      return value;
    }
    return Exprs.replace(
        value,
        part -> {
          if (!(part instanceof Expr call
              && call.operation() instanceof Operation.Invoke invoke
              && SQLITE_TIMES.contains(invoke.routine().name())
              && readsClock(call, invoke.routine().name()))) {
            return null;
          }
          CountRule refusal =
              count -> {
                throw SqlState.INVALID_OBJECT_DEFINITION.error(
                    "non-deterministic use of %s() in %s", invoke.routine().name(), place);
              };
          RexNode failure =
              binding.typing.intrinsic(
                  "$require",
                  binding.typing.bigint(),
                  binding.typing.truth(true),
                  Exprs.internal(refusal));
          return Expr.of(
              Operation.Control.CASE,
              call.dataType(),
              Expr.of(Operation.Control.IS_NULL, binding.typing.bool(), failure),
              call,
              call);
        });
  }

  private static boolean readsClock(Expr call, String name) {
    return call.getOperands().size() == (name.equals("strftime") ? 1 : 0)
        || call.getOperands().stream()
            .anyMatch(
                operand ->
                    Exprs.valueOf(operand) instanceof String word
                        && word.matches("(?i)now|localtime|utc"));
  }

  private static boolean isStable(Routine routine, Expr call) {
    if (routine.volatility() != Volatility.STABLE || IMMUTABLE.matcher(routine.name()).matches()) {
      return false;
    }
    List<DataType> operands = Exprs.types(call.getOperands());
    if (THROUGH_TEXT.contains(routine.name()) && call.dataType().category() == Category.STRING) {
      return operands.stream().anyMatch(Immutability::hasStableText);
    }
    return !(routine.name().equals("age") && operands.size() == 2);
  }

  private static boolean hasStableText(DataType type) {
    return switch (type.category()) {
      case DATETIME -> !type.name().matches("time(tz)?");
      case TIMESPAN, ARRAY, COMPOSITE, ENUM -> true;
      default -> false;
    };
  }
}
