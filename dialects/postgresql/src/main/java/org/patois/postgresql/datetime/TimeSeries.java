package org.patois.postgresql.datetime;

import java.util.Iterator;
import java.util.stream.LongStream;
import org.patois.error.SqlState;
import org.patois.function.SqlFunction;
import org.patois.postgresql.datetime.zone.Zone;
import org.patois.postgresql.datetime.zone.Zones;
import org.patois.session.Session;

/** generate_series of timestamps. */
public final class TimeSeries {
  private TimeSeries() {}

  @SqlFunction(
      value = "generate_series(timestamp, timestamp, interval) -> setof timestamp",
      help = "Timestamps from start to stop.")
  public static Iterator<Long> ofTimestamps(long start, long stop, Interval step) {
    return series(start, stop, step, Zone.UTC);
  }

  @SqlFunction(
      value = "generate_series(timestamptz, timestamptz, interval) -> setof timestamptz",
      help = "Instants from start to stop, stepping in the session's zone.")
  public static Iterator<Long> ofInstants(Session session, long start, long stop, Interval step) {
    return series(start, stop, step, TimeSettings.zone(session));
  }

  @SqlFunction(
      value = "generate_series(timestamptz, timestamptz, interval, text) -> setof timestamptz",
      help = "Instants from start to stop, stepping in a zone.")
  public static Iterator<Long> ofInstantsIn(long start, long stop, Interval step, String zone) {
    return series(start, stop, step, Zones.require(zone));
  }

  private static Iterator<Long> series(long start, long stop, Interval step, Zone zone) {
    int direction = step.signum();
    if (direction == 0 || !step.isFinite()) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "step size cannot %s", direction == 0 ? "equal zero" : "be infinite");
    }
    return LongStream.iterate(
            start,
            time -> direction > 0 ? time <= stop : time >= stop,
            time -> TimeArithmetic.plus(time, step, zone))
        .iterator();
  }
}
