package org.patois.cockroachdb.time;

import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.function.Volatility;
import org.patois.postgresql.datetime.ClockFunctions;
import org.patois.postgresql.datetime.Timestamps;
import org.patois.session.Session;

/** The present time. Each clock gives a TIMESTAMPTZ, unless a TIMESTAMP is desired. */
public final class Clocks {
  private Clocks() {}

  @SqlFunction(
      value = {
        "now() -> timestamptz",
        "current_timestamp() -> timestamptz",
        "transaction_timestamp() -> timestamptz",
        "statement_timestamp() -> timestamptz"
      },
      help = "The start of the transaction or the statement.",
      safe = true)
  public static ZonedInstant now(Session session, CallSite site) {
    return new ZonedInstant(
        site.name().startsWith("statement")
            ? ClockFunctions.statementTimestamp(session)
            : ClockFunctions.now(session),
        CockroachTimes.zone(session));
  }

  @SqlFunction(
      value = {
        "now() -> timestamp",
        "current_timestamp() -> timestamp",
        "transaction_timestamp() -> timestamp",
        "statement_timestamp() -> timestamp"
      },
      help = "The start of the transaction or the statement.",
      safe = true)
  public static long nowLocal(Session session, CallSite site) {
    return now(session, site).local();
  }

  @SqlFunction(
      value = "clock_timestamp() -> timestamptz",
      help = "The time of the call.",
      volatility = Volatility.VOLATILE,
      safe = true)
  public static ZonedInstant clock() {
    return ZonedInstant.utc(ClockFunctions.clockTimestamp());
  }

  @SqlFunction(
      value = "clock_timestamp() -> timestamp",
      help = "The time of the call.",
      volatility = Volatility.VOLATILE,
      safe = true)
  public static long clockLocal() {
    return ClockFunctions.clockTimestamp();
  }

  @SqlFunction(
      value = "current_date() -> date",
      help = "The date at the start of the transaction.",
      safe = true)
  public static int today(Session session, CallSite site) {
    return Timestamps.day(nowLocal(session, site));
  }

  @SqlFunction(
      value = "age(timestamptz) -> interval",
      help = "The time from then to the start of the transaction.")
  public static Span age(Session session, CallSite site, ZonedInstant instant) {
    return TimeOperators.between(now(session, site), instant);
  }

  @SqlFunction(
      value = "current_time() -> time",
      help = "The time of day at the start of the transaction.",
      safe = true)
  public static long timeOfDay(Session session, CallSite site) {
    return Timestamps.time(nowLocal(session, site));
  }
}
