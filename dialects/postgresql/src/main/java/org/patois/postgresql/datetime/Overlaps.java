package org.patois.postgresql.datetime;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.postgresql.datetime.zone.Zone;
import org.patois.session.Session;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/** OVERLAPS. A period includes its start and not its end, and either may be unknown. */
public final class Overlaps {
  private Overlaps() {}

  @SqlFunction(
      value = {
        "overlaps(timetz, timetz, timetz, timetz) -> bool",
        "overlaps(time, time, time, time) -> bool",
        "overlaps(time, time, time, interval) -> bool",
        "overlaps(time, interval, time, time) -> bool",
        "overlaps(time, interval, time, interval) -> bool",
        "overlaps(timestamp, timestamp, timestamp, timestamp) -> bool",
        "overlaps(timestamp, timestamp, timestamp, interval) -> bool",
        "overlaps(timestamp, interval, timestamp, timestamp) -> bool",
        "overlaps(timestamp, interval, timestamp, interval) -> bool",
        "overlaps(timestamptz, timestamptz, timestamptz, timestamptz) -> bool",
        "overlaps(timestamptz, timestamptz, timestamptz, interval) -> bool",
        "overlaps(timestamptz, interval, timestamptz, timestamptz) -> bool",
        "overlaps(timestamptz, interval, timestamptz, interval) -> bool"
      },
      help = "Whether two periods overlap.",
      strict = false)
  public static @Nullable Boolean overlaps(
      Session session,
      CallSite site,
      @Nullable Object start1,
      @Nullable Object end1,
      @Nullable Object start2,
      @Nullable Object end2) {
    DataType type = site.argumentType(0);
    List<Object> first = ends(session, type, start1, end1);
    List<Object> second = ends(session, type, start2, end2);
    if (first.isEmpty() || second.isEmpty()) {
      return null;
    }
    int order = Ordering.NATURAL.compare(first.get(0), second.get(0));
    List<Object> earlier = order < 0 ? first : second;
    List<Object> later = order < 0 ? second : first;
    if (order != 0
        && earlier.size() == 2
        && Ordering.NATURAL.compare(later.get(0), earlier.get(1)) < 0) {
      return true;
    }
    return first.size() + second.size() < 4 ? null : (Boolean) (order == 0);
  }

  /** The known ends of a period, in order. */
  private static List<Object> ends(
      Session session, DataType type, @Nullable Object start, @Nullable Object endOrLength) {
    Object end = endOrLength;
    if (endOrLength instanceof Interval length) {
      Zone zone = type.name().equals("timestamptz") ? TimeSettings.zone(session) : Zone.UTC;
      end =
          !(start instanceof Long from)
              ? null
              : type.name().equals("time")
                  ? TimeArithmetic.timePlus(from, length)
                  : TimeArithmetic.plus(from, length, zone);
    }
    return Stream.of(start, end).filter(Objects::nonNull).sorted(Ordering.NATURAL).toList();
  }
}
