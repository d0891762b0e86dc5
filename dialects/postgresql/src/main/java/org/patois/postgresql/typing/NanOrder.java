package org.patois.postgresql.typing;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import org.patois.error.SqlError;
import org.patois.function.CastContext;
import org.patois.function.Routine;
import org.patois.plan.Operation;
import org.patois.postgresql.aggregate.Extremes;
import org.patois.session.Session;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.Ordering;
import org.patois.typing.Operands;
import org.patois.typing.Resolved;
import org.patois.typing.Typed;

/** Puts NaN at the other end of the numbers, for a profile whose nanOrder is not the engine's. */
final class NanOrder {
  private NanOrder() {}

  private record Moved(Ordering own, Object nan, boolean nanFirst) implements Ordering {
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

    @Override
    public Object plain(Object value) {
      return own.compare(value, nan) != 0
          ? own.plain(value)
          : nanFirst ? false : (Object) Double.NaN;
    }
  }

  static boolean hasNan(DataType type) {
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

  static Ordering moved(DataType type, Ordering own, Session session) {
    if (!containsNan(type)) {
      return own;
    } else if (!hasNan(type)) {
      throw SqlError.unsupported("comparing values of type " + type + " under another nanOrder");
    }
    Object nan = type.parse("NaN", session);
    return new Moved(own, nan, own.compare(nan, type.parse("0", session)) > 0);
  }

  /** A declared operator has the engine's NaN built in, so an ordering takes its place. */
  static Operands compared(Resolved operator, StaticTyping typing) {
    List<Typed> pair = operator.arguments();
    boolean exact = pair.stream().noneMatch(value -> value.type().name().startsWith("float"));
    DataType common = exact ? typing.builtIn("numeric") : typing.real();
    return Operands.ordered(
        requireNonNull(typing.coerce(pair.get(0), common, CastContext.EXPLICIT)),
        requireNonNull(typing.coerce(pair.get(1), common, CastContext.EXPLICIT)),
        typing.ordering(common, Collation.DEFAULT));
  }

  /** So have min, max, greatest and least. */
  static Operation.Invoke call(Operation.Invoke call, StaticTyping typing) {
    Routine routine = call.routine();
    DataType result = call.site().resultType();
    if (!containsNan(result) || !Set.of("min", "max", "$extreme").contains(routine.name())) {
      return call;
    }
    return new Operation.Invoke(
        routine.isAggregate()
            ? new Routine(
                routine.signature(),
                Extremes.class,
                true,
                routine.volatility(),
                false,
                routine.help(),
                true)
            : routine,
        call.site().orderedBy(typing.ordering(result, call.site().collation())),
        call.spread());
  }
}
