package org.patois.postgresql.datetime;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.function.Volatility;
import org.patois.session.Session;

/** The present time. */
public final class ClockFunctions {
  private ClockFunctions() {}

  @SqlFunction(
      value = {
        "now() -> timestamptz",
        "current_timestamp() -> timestamptz",
        "transaction_timestamp() -> timestamptz"
      },
      help = "The start of the transaction.",
      safe = true)
  public static long now(Session session) {
    return Timestamps.of(session.transactionStart());
  }

  @SqlFunction(
      value = "statement_timestamp() -> timestamptz",
      help = "The start of the statement.",
      safe = true)
  public static long statementTimestamp(Session session) {
    return Timestamps.of(session.statementStart());
  }

  @SqlFunction(
      value = "clock_timestamp() -> timestamptz",
      help = "The time of the call.",
      volatility = Volatility.VOLATILE,
      safe = true)
  public static long clockTimestamp() {
    return Timestamps.of(Instant.now());
  }

  @SqlFunction(
      value = "timeofday() -> text",
      help = "The time of the call, as text.",
      volatility = Volatility.VOLATILE)
  public static String timeOfDay(Session session, CallSite site) {
    return requireNonNull(
        TemplateWriter.ofInstant(
            session, site, clockTimestamp(), "Dy Mon DD HH24:MI:SS.US YYYY TZ"));
  }

  @SqlFunction(
      value = "localtimestamp() -> timestamp",
      help = "The local time at the start of the transaction.",
      safe = true)
  public static long localTimestamp(Session session) {
    return Timestamps.toLocal(now(session), TimeSettings.zone(session));
  }

  @SqlFunction(
      value = "current_date() -> date",
      help = "The date at the start of the transaction.",
      safe = true)
  public static int currentDate(Session session) {
    return Timestamps.day(localTimestamp(session));
  }

  @SqlFunction(
      value = "localtime() -> time",
      help = "The time of day at the start of the transaction.",
      safe = true)
  public static long localTime(Session session) {
    return Timestamps.time(localTimestamp(session));
  }

  @SqlFunction(
      value = "current_time() -> timetz",
      help = "The time of day at the start of the transaction.",
      safe = true)
  public static ZonedTime currentTime(Session session) {
    return new ZonedTime(
        localTime(session), Timestamps.offset(now(session), TimeSettings.zone(session)));
  }
}
