package org.patois.postgresql.datetime;

import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.postgresql.datetime.zone.Zone;
import org.patois.postgresql.datetime.zone.Zones;
import org.patois.session.Session;

/** AT TIME ZONE. */
public final class ZoneConversions {
  private ZoneConversions() {}

  static long toLocal(long instant, Zone zone) {
    return Timestamps.isFinite(instant)
        ? Timestamps.check(Timestamps.toLocal(instant, zone))
        : instant;
  }

  static long toInstant(long local, Zone zone) {
    return Timestamps.isFinite(local) ? Timestamps.check(Timestamps.toInstant(local, zone)) : local;
  }

  private static Zone zoneOf(Interval offset) {
    if (offset.months() != 0 || offset.days() != 0) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "interval time zone \"%s\" must %s",
          offset.isFinite()
              ? IntervalStyle.POSTGRES.format(offset)
              : TimeText.infinity(offset.infinity()),
          offset.isFinite() ? "not include months or days" : "be finite");
    }
    return Zone.ofOffset((int) (offset.micros() / Timestamps.SECOND));
  }

  @SqlFunction(
      value = "timezone(text, timestamptz) -> timestamp",
      help = "The local time in a zone.")
  public static long localIn(CallSite site, String zone, long instant) {
    return Timestamps.isFinite(instant)
        ? toLocal(instant, site.prepare(zone, Zones::require))
        : instant;
  }

  @SqlFunction(
      value = "timezone(interval, timestamptz) -> timestamp",
      help = "The local time at an offset.")
  public static long localAt(Interval offset, long instant) {
    return Timestamps.isFinite(instant) ? toLocal(instant, zoneOf(offset)) : instant;
  }

  @SqlFunction(
      value = "timezone(text, timestamp) -> timestamptz",
      help = "The instant of a local time in a zone.")
  public static long instantIn(CallSite site, String zone, long local) {
    return Timestamps.isFinite(local)
        ? toInstant(local, site.prepare(zone, Zones::require))
        : local;
  }

  @SqlFunction(
      value = "timezone(interval, timestamp) -> timestamptz",
      help = "The instant of a local time at an offset.")
  public static long instantAt(Interval offset, long local) {
    return Timestamps.isFinite(local) ? toInstant(local, zoneOf(offset)) : local;
  }

  @SqlFunction(
      value = "timezone(text, timetz) -> timetz",
      help = "The same time at a zone's present offset.")
  public static ZonedTime timeIn(Session session, String zone, ZonedTime time) {
    return move(time, Timestamps.offset(ClockFunctions.now(session), Zones.require(zone)));
  }

  @SqlFunction(
      value = "timezone(interval, timetz) -> timetz",
      help = "The same time at another offset.")
  public static ZonedTime timeAt(Interval offset, ZonedTime time) {
    return move(time, zoneOf(offset).offsetAt(0));
  }

  @SqlFunction(value = "timezone(timetz) -> timetz", help = "AT LOCAL.")
  public static ZonedTime timeHere(Session session, ZonedTime time) {
    return move(time, Timestamps.offset(ClockFunctions.now(session), TimeSettings.zone(session)));
  }

  private static ZonedTime move(ZonedTime time, int offset) {
    return new ZonedTime(Timestamps.time(time.utc() + offset * Timestamps.SECOND), offset);
  }
}
