package org.patois.typing;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.function.CallSite;
import org.patois.function.CastContext;
import org.patois.function.Routine;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.postgresql.aggregate.Extremes;
import org.patois.profile.Choice;
import org.patois.profile.Family;
import org.patois.profile.Profile;
import org.patois.type.Category;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.Ordering;

/** Applies the {@link Choice}s in which a user's profile departs from its engine. */
final class Overrides {
  private final Typing typing;
  private final Profile profile;

  Overrides(Typing typing) {
    this.typing = typing;
    this.profile = typing.profile;
  }

  static Collation collation(Dialect dialect, String name) {
    return switch (dialect.profile().family()) {
      case POSTGRESQL -> PostgresCollations.named(name);
      case SQLITE -> SqliteTyping.collation(name);
      case COCKROACHDB -> requireNonNull(CollatedString.collationOf(CollatedString.type(name)));
    };
  }

  /** The collation that applies where this one was derived. */
  Collation effective(Collation derived) {
    return derived.equals(Collation.DEFAULT) ? typing.dialect.defaultCollation() : derived;
  }

  private boolean movesNan() {
    return typing.dialect.isNanGreatest() != (profile.family() == Family.POSTGRESQL)
        && profile.family() != Family.SQLITE;
  }

  private static boolean hasNan(DataType type) {
    return type.name().startsWith("float") || type.name().equals("numeric");
  }

  private static boolean containsNan(DataType type) {
    List<Field> fields = type.fields();
    return type.isArray()
        ? containsNan(type.element())
        : fields == null
            ? hasNan(type)
            : fields.stream().anyMatch(field -> containsNan(field.type()));
  }

  Ordering ordering(DataType type, Collation derived) {
    Ordering own = type.ordering(effective(derived));
    if (!movesNan() || !containsNan(type)) {
      return own;
    } else if (!hasNan(type)) {
      throw SqlError.unsupported("comparing values of type " + type + " under another nanOrder");
    }
    return new NanAtOtherEnd(own, type.parse("NaN", typing.environment.session()));
  }

  private record NanAtOtherEnd(Ordering own, Object nan) implements Ordering {
    @Override
    public int compare(Object a, Object b) {
      return own.compare(a, nan) == 0 || own.compare(b, nan) == 0
          ? own.compare(b, a)
          : own.compare(a, b);
    }

    @Override
    public Object key(Object value) {
      return own.key(value);
    }
  }

  /** Operands that a declared operator compares, unless that has the engine's NaN built in. */
  Operands declared(Resolved operator) {
    List<Typed> pair = operator.arguments();
    if (!movesNan() || pair.stream().noneMatch(value -> hasNan(value.type()))) {
      return new Operands(pair.get(0), pair.get(1), null, operator);
    }
    boolean exact = pair.stream().noneMatch(value -> value.type().name().startsWith("float"));
    DataType common = exact ? typing.dialect.library().type("numeric") : typing.real();
    return Operands.ordered(
        cast(pair.get(0), common), cast(pair.get(1), common), ordering(common, Collation.DEFAULT));
  }

  private Typed cast(Typed value, DataType type) {
    return requireNonNull(typing.coerce(value, type, CastContext.EXPLICIT));
  }

  Operation.Invoke invocation(Resolved call, Collation derived) {
    Routine routine = call.routine();
    List<DataType> types = Exprs.types(Typed.rexes(call.arguments()));
    CallSite site = new CallSite(routine.name(), types, call.result(), effective(derived));
    if (movesNan()
        && containsNan(call.result())
        && Set.of("min", "max", "$extreme").contains(routine.name())) {
      site = site.orderedBy(ordering(call.result(), derived));
      routine =
          routine.isAggregate()
              ? new Routine(
                  routine.signature(),
                  Extremes.class,
                  true,
                  routine.volatility(),
                  false,
                  routine.help())
              : routine;
    }
    return new Operation.Invoke(routine, site, call.spread());
  }

  /** An operator as a statement writes it. */
  Typed operator(String symbol, List<Typed> operands, @Nullable DataType desired) {
    boolean divides = operands.size() == 2 && Set.of("/", "//", "%").contains(symbol);
    if (!divides || profile.choices().isEmpty()) {
      return typing.operator(symbol, operands, desired);
    }
    Typed result =
        symbol.equals("/")
            ? quotient(operands, desired)
            : typing.operator(symbol, operands, desired);
    String onZero = profile.choices().get(Choice.DIVISION_BY_ZERO);
    boolean own =
        onZero == null
            || (onZero.equals("error") ? Family.POSTGRESQL : Family.SQLITE) == profile.family();
    return !own && result.rex() instanceof Expr call && call.getOperands().size() == 2
        ? result.with(guarded(call, symbol, "error".equals(onZero)))
        : result;
  }

  private Typed quotient(List<Typed> operands, @Nullable DataType desired) {
    String how = profile.choices().getOrDefault(Choice.INTEGER_DIVISION, "");
    Typed divisor = operands.get(1);
    if (how.equals("fraction") && profile.family() == Family.SQLITE) {
      return typing.operator("/", List.of(cast(operands.get(0), typing.real()), divisor), desired);
    } else if (how.equals("truncate")
        && profile.family() == Family.COCKROACHDB
        && areWhole(operands)) {
      return typing.operator("//", operands.stream().map(typing::settle).toList(), desired);
    }
    Typed own = typing.operator("/", operands, desired);
    return how.equals("fraction")
            && own.type().name().startsWith("int")
            && own.type().category() == Category.NUMERIC
        ? typing.operator(
            "/",
            Lists.transform(
                operands, value -> cast(value, typing.dialect.library().type("numeric"))),
            desired)
        : own;
  }

  private boolean areWhole(List<Typed> operands) {
    return operands.stream().allMatch(value -> typing.settle(value).type().is(typing.bigint()));
  }

  /** Tests the divisor first, with each operand evaluated once. */
  private RexNode guarded(Expr division, String symbol, boolean raises) {
    boolean repeatable = division.getOperands().stream().allMatch(Exprs::isTrivial);
    Typed pair = typing.row(Lists.transform(division.getOperands(), Typed::of), List.of());
    Typed subject = Typed.of(Expr.of(Operation.Control.SUBJECT, pair.type()));
    List<RexNode> sides =
        repeatable
            ? division.getOperands()
            : List.of(typing.field(subject, 0).rex(), typing.field(subject, 1).rex());
    Typed divisor = Typed.of(sides.get(1));
    if (profile.family() == Family.SQLITE) {
      divisor = cast(divisor, symbol.equals("%") ? typing.integer() : typing.real());
    }
    DataType type = division.dataType();
    RexNode isZero =
        Expr.of(
            new Operation.Compare(Comparison.EQUAL, divisor.type().ordering(Collation.DEFAULT)),
            typing.bool(),
            divisor.rex(),
            Exprs.constant(
                divisor.type().parse("0", typing.environment.session()), divisor.type()));
    RexNode body =
        Expr.of(
            Operation.Control.CASE,
            type,
            isZero,
            raises
                ? typing.intrinsic("$division_by_zero", type, sides.get(0))
                : Exprs.constant(null, type),
            Expr.of(division.operation(), type, sides));
    return repeatable ? body : Expr.of(Operation.Control.LET, type, pair.rex(), body);
  }
}
