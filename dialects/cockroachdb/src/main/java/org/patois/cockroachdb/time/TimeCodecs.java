package org.patois.cockroachdb.time;

import java.sql.Types;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.patois.cockroachdb.codec.CockroachCodec;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.postgresql.datetime.DateStyle;
import org.patois.postgresql.datetime.DateTimeFamily;
import org.patois.postgresql.datetime.DateTimeParser;
import org.patois.postgresql.datetime.DateTimeParser.Reading;
import org.patois.postgresql.datetime.Dates;
import org.patois.postgresql.datetime.InstantCodec;
import org.patois.postgresql.datetime.TimeText;
import org.patois.postgresql.datetime.Timestamps;
import org.patois.session.Session;

/** Dates and times read as PostgreSQL's do, with the year first; a year may also be negative. */
final class TimeCodecs {
  private static final Pattern LEADING_YEAR = Pattern.compile("(-\\d+|0000)(-\\d.*)");

  /** Go writes a time with both, as in {@code 12:00:00 +0000 UTC}. The offset decides. */
  private static final Pattern NAME_AFTER_OFFSET = Pattern.compile("( [-+]\\d{4}) [A-Z]{3,4}$");

  private static final Pattern LEADING_DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d[ T]");

  private TimeCodecs() {}

  static SqlError dateOutOfRange() {
    return SqlState.DATETIME_FIELD_OVERFLOW.error("date is out of range");
  }

  private static Reading reading(String text, Session session) {
    String standard = NAME_AFTER_OFFSET.matcher(text.strip()).replaceFirst("$1");
    Matcher year = LEADING_YEAR.matcher(standard);
    if (year.matches()) {
      if (year.group(1).length() > 8) {
        throw dateOutOfRange();
      }
      if (!year.group(1).startsWith("-")) {
        throw SqlState.DATETIME_FIELD_OVERFLOW.error("year value 0 is out of range");
      }
      standard = TimeText.digits(1 - Long.parseLong(year.group(1)), 4) + year.group(2) + " BC";
    }
    return DateTimeParser.read(
        standard, session, CockroachTimes.zone(session), DateStyle.Order.YMD);
  }

  private static boolean isInfinite(Reading reading) {
    return reading.days() == Dates.INFINITY || reading.days() == Dates.NEGATIVE_INFINITY;
  }

  /** A timestamp has no infinities: those words stand for the ends of its range. */
  private static long local(Reading reading) {
    return isInfinite(reading)
        ? Timestamps.extreme(reading.days() > 0)
        : Timestamps.check(Timestamps.of(reading.days(), reading.time()));
  }

  private static List<Integer> checkPrecision(List<Integer> modifiers) {
    if (!modifiers.equals(List.of(6)) && !modifiers.equals(List.of(0))) {
      throw SqlError.unsupported("a precision other than 0 or 6");
    }
    return modifiers;
  }

  static final class Day extends CockroachCodec<Integer> {
    Day() {
      super("date", Integer.class, Types.DATE);
    }

    @Override
    protected Integer read(String text, List<Integer> modifiers, Session session) {
      Reading reading = reading(text, session);
      return isInfinite(reading) ? (int) reading.days() : TimeOperators.checkDate(reading.days());
    }

    @Override
    public String format(Integer value, Session session) {
      return DateTimeFamily.DATE.codec().formatForJson(value, session);
    }

    @Override
    public Object toJdbc(Integer value, Session session) {
      return DateTimeFamily.DATE.codec().toJdbc(value, session);
    }
  }

  static final class Clock extends CockroachCodec<Long> {
    Clock() {
      super("time", Long.class, Types.TIME);
    }

    /** Any date and zone are ignored. */
    @Override
    protected Long read(String text, List<Integer> modifiers, Session session) {
      Matcher date = LEADING_DATE.matcher(text);
      return date.lookingAt()
          ? reading("2000-01-01 " + text.substring(date.end()), session).time()
          : (Long) DateTimeFamily.TIME.parse(text, session);
    }

    @Override
    public String format(Long value, Session session) {
      return TimeText.clock(value, 2);
    }

    @Override
    public List<Integer> checkModifiers(String typeName, List<Integer> modifiers) {
      if (!modifiers.equals(List.of(6))) {
        throw SqlError.unsupported("a precision other than 6");
      }
      return modifiers;
    }

    @Override
    public Object toJdbc(Long value, Session session) {
      return DateTimeFamily.TIME.codec().toJdbc(value, session);
    }
  }

  static final class Local extends CockroachCodec<Long> {
    Local() {
      super("timestamp", Long.class, Types.TIMESTAMP);
    }

    @Override
    protected Long read(String text, List<Integer> modifiers, Session session) {
      return local(reading(text, session));
    }

    @Override
    public String format(Long value, Session session) {
      return TimeText.timestamp(value, null, DateStyle.DEFAULT);
    }

    @Override
    public String formatInArray(Long value, Session session) {
      return ZonedInstant.utc(value).toString();
    }

    @Override
    public String formatForJson(Long value, Session session) {
      return ZonedInstant.utc(value).format("T", "");
    }

    @Override
    public List<Integer> checkModifiers(String typeName, List<Integer> modifiers) {
      return checkPrecision(modifiers);
    }

    @Override
    public Long fit(Long value, List<Integer> modifiers, boolean explicit) {
      return Timestamps.round(value, modifiers.get(0));
    }

    @Override
    public Object toJdbc(Long value, Session session) {
      return DateTimeFamily.TIMESTAMP.codec().toJdbc(value, session);
    }
  }

  static final class Zoned extends CockroachCodec<ZonedInstant> implements InstantCodec {
    @Override
    public long micros(Object value) {
      return ((ZonedInstant) value).micros();
    }

    @Override
    public Object ofMicros(long micros) {
      return ZonedInstant.utc(micros);
    }

    Zoned() {
      super("timestamptz", ZonedInstant.class, Types.TIMESTAMP);
    }

    @Override
    protected ZonedInstant read(String text, List<Integer> modifiers, Session session) {
      Reading reading = reading(text, session);
      return ZonedInstant.ofLocal(local(reading), reading.zone());
    }

    @Override
    public String format(ZonedInstant value, Session session) {
      return TimeText.timestamp(value.micros(), CockroachTimes.zone(session), DateStyle.DEFAULT);
    }

    @Override
    public String formatInArray(ZonedInstant value, Session session) {
      return value.toString();
    }

    @Override
    public String formatForJson(ZonedInstant value, Session session) {
      return value.format("T", "Z");
    }

    @Override
    public List<Integer> checkModifiers(String typeName, List<Integer> modifiers) {
      return checkPrecision(modifiers);
    }

    @Override
    public ZonedInstant fit(ZonedInstant value, List<Integer> modifiers, boolean explicit) {
      return new ZonedInstant(Timestamps.round(value.micros(), modifiers.get(0)), value.zone());
    }

    @Override
    public Object toJdbc(ZonedInstant value, Session session) {
      return DateTimeFamily.TIMESTAMPTZ.codec().toJdbc(value.micros(), session);
    }
  }
}
