package org.patois.postgresql.client;

import com.google.common.base.CharMatcher;
import com.google.common.base.Strings;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.TimeZone;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.postgresql.datetime.DateTimeFamily;
import org.patois.postgresql.datetime.InstantCodec;
import org.patois.postgresql.datetime.JavaTimes;
import org.patois.postgresql.datetime.ZonedTime;
import org.patois.session.Session;
import org.patois.type.Category;
import org.patois.type.DataType;

/** Dates and times between PostgreSQL's or CockroachDB's values and Java's, old and new. */
final class PostgresTimes {
  private static final long DAY_MILLIS = 86_400_000;
  private static final Pattern TIME_TEXT =
      Pattern.compile("(\\d+-\\d+-\\d+)? ?(\\d+:[\\d:.]+ ?([-+][\\d:]+)?)?( BC)?");

  /** The fields of a value, and its offset if it has one. A time's date is 1970-01-01. */
  private record Fields(LocalDateTime local, @Nullable ZoneOffset offset, boolean dated) {}

  private PostgresTimes() {}

  static Object toValue(Temporal time, DataType type) {
    if (time instanceof LocalDate date) {
      return JavaTimes.fromLocalDate(date);
    } else if (time instanceof LocalTime clock) {
      return JavaTimes.fromLocalTime(clock);
    } else if (time instanceof OffsetTime clock) {
      return JavaTimes.fromOffsetTime(clock);
    } else if (time instanceof LocalDateTime local) {
      return JavaTimes.fromLocalDateTime(local);
    }
    long micros =
        time instanceof OffsetDateTime offset
            ? JavaTimes.fromOffsetDateTime(offset)
            : JavaTimes.fromInstant(Instant.from(time));
    return InstantCodec.write(micros, type);
  }

  /** The input text for a Date, Time or Timestamp: its fields in a zone, and that zone's offset. */
  static String text(java.util.Date time, TimeZone zone) {
    long millis = time.getTime();
    if (millis == JavaTimes.LEGACY_INFINITY || millis == JavaTimes.LEGACY_NEGATIVE_INFINITY) {
      return millis < 0 ? "-infinity" : "infinity";
    }
    int nanos =
        time instanceof Timestamp exact
            ? exact.getNanos()
            : Math.floorMod(millis, 1000) * 1_000_000;
    int micros = (nanos + 500) / 1000;
    Calendar fields = new GregorianCalendar(zone);
    fields.setTimeInMillis(micros == 1_000_000 ? millis + 1 : millis);
    StringBuilder text = new StringBuilder();
    if (!(time instanceof Time)) {
      append(text, "", fields.get(Calendar.YEAR), 4);
      append(text, "-", fields.get(Calendar.MONTH) + 1, 2);
      append(text, "-", fields.get(Calendar.DAY_OF_MONTH), 2).append(' ');
    }
    if (!(time instanceof java.sql.Date)) {
      append(text, "", fields.get(Calendar.HOUR_OF_DAY), 2);
      append(text, ":", fields.get(Calendar.MINUTE), 2);
      append(text, ":", fields.get(Calendar.SECOND), 2);
      if (micros % 1_000_000 != 0) {
        text.append('.')
            .append(
                CharMatcher.is('0')
                    .trimTrailingFrom(Strings.padStart(Integer.toString(micros), 6, '0')));
      }
    }
    ZoneOffset offset = ZoneOffset.ofTotalSeconds(zone.getOffset(millis) / 1000);
    text.append(
        offset.equals(ZoneOffset.UTC) ? "+00" : offset.getId(),
        0,
        offset.getTotalSeconds() % 3600 == 0 ? 3 : offset.getId().length());
    return fields.get(Calendar.ERA) == GregorianCalendar.BC ? text + " BC" : text.toString();
  }

  private static StringBuilder append(
      StringBuilder text, String separator, int number, int digits) {
    return text.append(separator).append(Strings.padStart(Integer.toString(number), digits, '0'));
  }

  private static @Nullable Temporal temporal(Object value, DataType type) {
    return switch (type.category() == Category.DATETIME ? type.name() : "") {
      case "date" -> JavaTimes.toLocalDate((Integer) value);
      case "time" -> JavaTimes.toLocalTime((Long) value);
      case "timetz" -> JavaTimes.toOffsetTime((ZonedTime) value);
      case "timestamp" -> JavaTimes.toLocalDateTime((Long) value);
      case "timestamptz" -> JavaTimes.toOffsetDateTime(InstantCodec.read(value, type));
      default -> null;
    };
  }

  static Object toTemporal(Object value, DataType type, Class<?> wanted) {
    Temporal own = temporal(value, type);
    if (own != null && wanted.isInstance(own)) {
      return own;
    } else if (own instanceof LocalDateTime local && wanted == LocalDate.class) {
      return local.toLocalDate();
    } else if (own instanceof LocalDateTime && wanted == OffsetDateTime.class) {
      return JavaTimes.toOffsetDateTime((Long) value);
    } else if (own instanceof OffsetTime clock && wanted == OffsetDateTime.class) {
      return clock.atDate(LocalDate.EPOCH);
    } else if (own instanceof OffsetDateTime time && wanted == Instant.class) {
      return time.toInstant();
    } else if (own instanceof OffsetDateTime time && wanted == ZonedDateTime.class) {
      return time.toZonedDateTime();
    }
    throw SqlState.ERROR_IN_ASSIGNMENT.error(
        "cannot convert a value of type %s to %s", type.name(), wanted.getName());
  }

  private static Fields fields(Object value, DataType type, Session session) {
    Temporal own = temporal(value, type);
    if (own instanceof LocalDate date) {
      return new Fields(date.atStartOfDay(), null, true);
    } else if (own instanceof LocalTime) {
      return new Fields(LocalDate.EPOCH.atStartOfDay().plusNanos((Long) value * 1000), null, false);
    } else if (own instanceof OffsetTime clock) {
      return new Fields(LocalDate.EPOCH.atTime(clock.toLocalTime()), clock.getOffset(), false);
    } else if (own instanceof LocalDateTime local) {
      return new Fields(local, null, true);
    } else if (own instanceof OffsetDateTime time) {
      return new Fields(time.toLocalDateTime(), time.getOffset(), true);
    }
    String text = type.format(value, session).strip();
    Matcher parts = TIME_TEXT.matcher(text);
    if (!parts.matches()) {
      throw SqlState.INVALID_DATETIME_FORMAT.error("bad value for a date or time: %s", text);
    }
    boolean zoned = parts.group(3) != null;
    DataType implied =
        parts.group(1) != null
            ? zoned ? DateTimeFamily.TIMESTAMPTZ : DateTimeFamily.TIMESTAMP
            : zoned ? DateTimeFamily.TIMETZ : DateTimeFamily.TIME;
    return fields(implied.parse(text, session), implied, session);
  }

  static java.util.Date toLegacy(
      Object value, DataType type, Class<?> wanted, @Nullable TimeZone given, Session session) {
    Fields fields = fields(value, type, session);
    TimeZone zone = given == null ? TimeZone.getDefault() : given;
    ZoneId own = fields.offset == null ? zone.toZoneId() : fields.offset;
    long millis = JavaTimes.toLegacyMillis(fields.local, own);
    boolean finite = Math.abs(fields.local.getYear()) != Year.MAX_VALUE;
    if (wanted == java.sql.Date.class) {
      return new java.sql.Date(finite ? midnight(millis, zone) : millis);
    } else if (wanted == Time.class && !finite) {
      throw SqlState.INVALID_DATETIME_FORMAT.error("an infinite value has no time of day");
    } else if (wanted == Time.class) {
      return new Time(
          !fields.dated
              ? millis
              : fields.offset != null
                  ? millis % DAY_MILLIS
                  : JavaTimes.toLegacyMillis(fields.local.with(LocalDate.EPOCH), own));
    } else if (wanted == java.util.Date.class) {
      return new java.util.Date(millis);
    }
    Timestamp result = new Timestamp(millis);
    result.setNanos(finite ? fields.local.getNano() : 0);
    return result;
  }

  private static long midnight(long millis, TimeZone zone) {
    Calendar day = new GregorianCalendar(zone);
    day.setTimeInMillis(millis);
    for (int field :
        new int[] {Calendar.HOUR_OF_DAY, Calendar.MINUTE, Calendar.SECOND, Calendar.MILLISECOND}) {
      day.set(field, 0);
    }
    return day.getTimeInMillis();
  }
}
