package org.patois.postgresql.datetime;

import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.session.Session;

/**
 * Comparisons across date, timestamp and timestamptz, which work even where a cast would overflow.
 */
public final class MixedComparisons {
  private static final String HELP = "Compares as points in time.";

  private MixedComparisons() {}

  /** Whether the call's operator is true of operands in this order. */
  public static boolean holds(CallSite site, int order) {
    return site.name().indexOf(order < 0 ? '<' : order > 0 ? '>' : '=') >= 0;
  }

  private static long instant(Session session, long local) {
    boolean convertible =
        local > Timestamps.NEGATIVE_INFINITY + 1 && local < Timestamps.INFINITY - 1;
    return convertible ? Timestamps.toInstant(local, TimeSettings.zone(session)) : local;
  }

  @SqlFunction(
      value = {
        "=(date, timestamp) -> bool",
        "<>(date, timestamp) -> bool",
        "<(date, timestamp) -> bool",
        "<=(date, timestamp) -> bool",
        ">(date, timestamp) -> bool",
        ">=(date, timestamp) -> bool"
      },
      help = HELP,
      safe = true)
  public static boolean dateWithTimestamp(CallSite site, int a, long b) {
    return holds(site, Long.compare(TimeCasts.midnight(a), b));
  }

  @SqlFunction(
      value = {
        "=(timestamp, date) -> bool",
        "<>(timestamp, date) -> bool",
        "<(timestamp, date) -> bool",
        "<=(timestamp, date) -> bool",
        ">(timestamp, date) -> bool",
        ">=(timestamp, date) -> bool"
      },
      help = HELP,
      safe = true)
  public static boolean timestampWithDate(CallSite site, long a, int b) {
    return holds(site, Long.compare(a, TimeCasts.midnight(b)));
  }

  @SqlFunction(
      value = {
        "=(date, timestamptz) -> bool",
        "<>(date, timestamptz) -> bool",
        "<(date, timestamptz) -> bool",
        "<=(date, timestamptz) -> bool",
        ">(date, timestamptz) -> bool",
        ">=(date, timestamptz) -> bool"
      },
      help = HELP,
      safe = true)
  public static boolean dateWithInstant(Session session, CallSite site, int a, long b) {
    return holds(site, Long.compare(instant(session, TimeCasts.midnight(a)), b));
  }

  @SqlFunction(
      value = {
        "=(timestamptz, date) -> bool",
        "<>(timestamptz, date) -> bool",
        "<(timestamptz, date) -> bool",
        "<=(timestamptz, date) -> bool",
        ">(timestamptz, date) -> bool",
        ">=(timestamptz, date) -> bool"
      },
      help = HELP,
      safe = true)
  public static boolean instantWithDate(Session session, CallSite site, long a, int b) {
    return holds(site, Long.compare(a, instant(session, TimeCasts.midnight(b))));
  }

  @SqlFunction(
      value = {
        "=(timestamp, timestamptz) -> bool",
        "<>(timestamp, timestamptz) -> bool",
        "<(timestamp, timestamptz) -> bool",
        "<=(timestamp, timestamptz) -> bool",
        ">(timestamp, timestamptz) -> bool",
        ">=(timestamp, timestamptz) -> bool"
      },
      help = HELP,
      safe = true)
  public static boolean timestampWithInstant(Session session, CallSite site, long a, long b) {
    return holds(site, Long.compare(instant(session, a), b));
  }

  @SqlFunction(
      value = {
        "=(timestamptz, timestamp) -> bool",
        "<>(timestamptz, timestamp) -> bool",
        "<(timestamptz, timestamp) -> bool",
        "<=(timestamptz, timestamp) -> bool",
        ">(timestamptz, timestamp) -> bool",
        ">=(timestamptz, timestamp) -> bool"
      },
      help = HELP,
      safe = true)
  public static boolean instantWithTimestamp(Session session, CallSite site, long a, long b) {
    return holds(site, Long.compare(a, instant(session, b)));
  }
}
