package org.patois.intrinsic;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.FunctionUse;
import org.patois.catalog.Sequence;
import org.patois.error.SqlState;
import org.patois.function.Routine;
import org.patois.function.SqlFunction;
import org.patois.function.Volatility;
import org.patois.session.Session;
import org.patois.type.ArrayValue;

/** Sequences and functions written in SQL. The validator finds the object that a name means. */
public final class SessionFunctions {
  /** Stands among the sequences for whichever gave a number last. */
  private static final Object LATEST = new Object();

  private SessionFunctions() {}

  @SqlFunction(
      value = "$nextval(any) -> bigint",
      volatility = Volatility.VOLATILE,
      help = "The next number of a sequence.")
  public static long nextValue(Session session, Object sequence) {
    long value = ((Sequence) sequence).nextValue();
    session.sequenceValues().put(sequence, value);
    session.sequenceValues().put(LATEST, value);
    return value;
  }

  @SqlFunction(
      value = "lastval() -> bigint",
      volatility = Volatility.VOLATILE,
      help = "The number that this session last took from any sequence.")
  public static long lastValue(Session session) {
    Long value = session.sequenceValues().get(LATEST);
    if (value == null) {
      throw SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE.error(
          "lastval is not yet defined in this session");
    }
    return value;
  }

  @SqlFunction(
      value = "$currval(any) -> bigint",
      volatility = Volatility.VOLATILE,
      help = "The number that this session last took.")
  public static long currentValue(Session session, Object sequence) {
    Long value = session.sequenceValues().get(sequence);
    if (value == null) {
      throw SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE.error(
          "currval of sequence \"%s\" is not yet defined in this session",
          ((Sequence) sequence).name());
    }
    return value;
  }

  @SqlFunction(
      value = "$setval(any, bigint, bool) -> bigint",
      volatility = Volatility.VOLATILE,
      help = "Sets a sequence.")
  public static long setValue(Session session, Object sequence, long value, boolean used) {
    ((Sequence) sequence).set(value, used);
    if (used) {
      session.sequenceValues().put(sequence, value);
    }
    return value;
  }

  @SqlFunction(
      value = "$call(any, variadic any) -> any",
      strict = false,
      volatility = Volatility.VOLATILE,
      help = "Runs the statements of a function written in SQL. A set comes as an array.")
  public static @Nullable Object call(Session session, Object use, @Nullable Object[] arguments) {
    Routine routine = ((FunctionUse) use).function().routine();
    List<@Nullable Object> values =
        routine.strict() && Arrays.asList(arguments).contains(null)
            ? List.of()
            : session.caller().call(use, arguments);
    return routine.signature().returnsSet()
        ? ArrayValue.of(values)
        : values.isEmpty() ? null : values.get(0);
  }
}
