package org.patois.postgresql.datetime;

import org.patois.function.Library;
import org.patois.type.Category;
import org.patois.type.DataType;

/** The chapter of dates and times. */
public final class DateTimeFamily {
  public static final DataType DATE =
      DataType.of("date", "date", Category.DATETIME, new DateCodec());
  public static final DataType TIME =
      DataType.of("time", "time without time zone", Category.DATETIME, new TimeCodec());
  public static final DataType TIMETZ =
      DataType.of("timetz", "time with time zone", Category.DATETIME, new ZonedTimeCodec());
  public static final DataType TIMESTAMP =
      DataType.of(
          "timestamp", "timestamp without time zone", Category.DATETIME, new TimestampCodec(false));
  public static final DataType TIMESTAMPTZ =
      DataType.preferred(
          "timestamptz", "timestamp with time zone", Category.DATETIME, new TimestampCodec(true));
  public static final DataType INTERVAL =
      DataType.preferred("interval", "interval", Category.TIMESPAN, new IntervalCodec());

  private DateTimeFamily() {}

  public static void register(Library.Builder builder) {
    builder.type(DATE).type(TIME).type(TIMETZ).type(TIMESTAMP).type(TIMESTAMPTZ).type(INTERVAL);
    builder.settings(TimeSettings.TIME_ZONE, TimeSettings.DATE_STYLE, TimeSettings.INTERVAL_STYLE);
    builder.declareBeside(
        DateTimeFamily.class,
        "TimeCasts",
        "TimeArithmetic",
        "IntervalArithmetic",
        "MixedComparisons",
        "Overlaps",
        "ClockFunctions",
        "TimeConstructors",
        "ZoneConversions",
        "Extraction",
        "Truncation",
        "TimeAggregates",
        "TimeSeries",
        "TemplateWriter",
        "TemplateReader");
  }
}
