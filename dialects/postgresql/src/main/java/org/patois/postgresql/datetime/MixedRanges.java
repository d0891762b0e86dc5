package org.patois.postgresql.datetime;

import java.lang.reflect.Method;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.patois.function.Routine;
import org.patois.plan.Expr;
import org.patois.plan.Operation;
import org.patois.plan.RangeCall;
import org.patois.plan.RangeCall.Interval;
import org.patois.session.Session;
import org.patois.type.Ordering;

/** Where in an index the values lie for which one of the {@link MixedComparisons} holds. */
public final class MixedRanges {
  private static final long DAY = TimeUnit.DAYS.toMicros(1);

  /** Ten thousand years or so. No index is searched for the infinities, or anything near them. */
  private static final long FARTHEST = 4_000_000 * DAY;

  private MixedRanges() {}

  /** One for each operand; none for any other call. */
  public static List<RangeCall> of(Expr call) {
    Routine routine = ((Operation.Invoke) call.operation()).routine();
    return routine.code() instanceof Method method
            && method.getDeclaringClass() == MixedComparisons.class
            && !routine.name().equals("<>")
        ? List.of(about(call, routine, 0), about(call, routine, 1))
        : List.of();
  }

  private static RangeCall about(Expr call, Routine routine, int side) {
    String subject = routine.signature().parameterType(side).name();
    String other = routine.signature().parameterType(1 - side).name();
    boolean below = routine.name().contains(side == 0 ? "<" : ">");
    boolean above = routine.name().contains(side == 0 ? ">" : "<");
    return new RangeCall(
        call.operand(side),
        List.of(call.operand(1 - side)),
        Ordering.NATURAL::equals,
        (given, ordering, session) -> {
          Interval near = around(given.get(0), other, subject, session);
          return near == null
              ? null
              : List.of(new Interval(below ? null : near.from(), above ? null : near.until()));
        });
  }

  /** Values of a type, such that all before them are less than a value and all after greater. */
  private static @Nullable Interval around(Object value, String own, String type, Session session) {
    long point = value instanceof Integer date ? TimeCasts.midnight(date) : (Long) value;
    if (point < -FARTHEST || point > FARTHEST) {
      return null;
    }
    long first = type.equals("timestamptz") ? point - offset(point, session) : point;
    long last = first;
    if (own.equals("timestamptz")) {
      // Where the zone's offset changes, clock times are not in the order of their instants.
      long local = point + offset(point, session);
      LongSummaryStatistics offsets =
          LongStream.rangeClosed(-2, 2)
              .map(days -> offset(local + days * DAY, session))
              .summaryStatistics();
      first = point + offsets.getMin();
      last = point + offsets.getMax();
    }
    return type.equals("date")
        ? new Interval((int) Math.floorDiv(first, DAY), (int) Math.floorDiv(last, DAY) + 1)
        : new Interval(first, last + 1);
  }

  private static long offset(long local, Session session) {
    return local - Timestamps.toInstant(local, TimeSettings.zone(session));
  }
}
