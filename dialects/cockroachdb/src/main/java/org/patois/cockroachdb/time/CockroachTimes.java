package org.patois.cockroachdb.time;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.patois.error.SqlState;
import org.patois.function.Library;
import org.patois.postgresql.datetime.TimeSettings;
import org.patois.postgresql.datetime.Unit;
import org.patois.postgresql.datetime.zone.Zone;
import org.patois.postgresql.datetime.zone.Zones;
import org.patois.session.Session;
import org.patois.session.Setting;
import org.patois.type.Category;
import org.patois.type.DataType;

/** The types of dates and times, and their functions. */
public final class CockroachTimes {
  public static final DataType DATE =
      DataType.of("date", "date", Category.DATETIME, new TimeCodecs.Day());
  public static final DataType TIME =
      DataType.of("time", "time", Category.DATETIME, new TimeCodecs.Clock());
  public static final DataType TIMESTAMP =
      DataType.of("timestamp", "timestamp", Category.DATETIME, new TimeCodecs.Local());
  public static final DataType TIMESTAMPTZ =
      DataType.of("timestamptz", "timestamptz", Category.DATETIME, new TimeCodecs.Zoned());
  public static final DataType INTERVAL =
      DataType.of("interval", "interval", Category.TIMESPAN, new SpanCodec());

  private static final Setting<Zone> TIME_ZONE =
      new Setting<>("TimeZone", Zone.UTC, CockroachTimes::parseZone, Zone::name);

  private CockroachTimes() {}

  public static void register(Library.Builder builder) {
    builder
        .type(DATE)
        .type(TIME)
        .type(TIMESTAMP)
        .type(TIMESTAMPTZ)
        .type(INTERVAL)
        .settings(TIME_ZONE);
    builder.declare(
        TimeConversions.class,
        TimeOperators.class,
        SpanOperators.class,
        TimeFields.class,
        Clocks.class,
        Strftime.class);
  }

  static Zone zone(Session session) {
    return session.get(TIME_ZONE);
  }

  private static Zone parseZone(String text, Zone old) {
    if (text.matches("(?i)|local|default")) {
      return Zone.UTC;
    }
    Matcher quoted = Pattern.compile("(?i)interval\\s*'(.*)'").matcher(text);
    if (quoted.matches()) {
      return TimeSettings.TIME_ZONE
          .parser()
          .apply(
              "interval '" + SpanParser.parse(quoted.group(1), Unit.SECOND).seconds() + " s'", old);
    }
    return text.matches("[-+]?[\\d.]+")
        ? TimeSettings.TIME_ZONE.parser().apply(text, old)
        : findZone(text);
  }

  static Zone findZone(String name) {
    Zone zone = Zones.byName(name);
    if (zone == null) {
      throw SqlState.INVALID_PARAMETER_VALUE.error("cannot find time zone \"%s\"", name);
    }
    return zone;
  }
}
