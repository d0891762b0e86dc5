package org.patois.postgresql.interop;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.TimeZone;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlDialect;
import org.apache.calcite.sql.dialect.PostgresqlSqlDialect;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.error.SqlError;
import org.patois.function.Library;
import org.patois.function.Routine;
import org.patois.interop.CalciteTypes;
import org.patois.interop.ForeignType;
import org.patois.interop.Interop;
import org.patois.interop.Kind;
import org.patois.interop.NeutralValues;
import org.patois.interop.SourceEngine;
import org.patois.interop.Speller;
import org.patois.interop.Term;
import org.patois.postgresql.datetime.DateTimeFamily;
import org.patois.postgresql.datetime.InstantCodec;
import org.patois.postgresql.datetime.Interval;
import org.patois.postgresql.datetime.JavaTimes;
import org.patois.postgresql.datetime.Timestamps;
import org.patois.postgresql.datetime.zone.Zone;
import org.patois.postgresql.number.Numeric;
import org.patois.profile.Profile;
import org.patois.session.Session;
import org.patois.type.Category;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/** PostgreSQL's values as other systems see them. */
public class PostgresInterop implements Interop {
  private static final int LAST_YEAR = 9999;
  private static final CharMatcher WILDCARDS = CharMatcher.anyOf("%_\\");

  /** The name of the type for Calcite's CHAR. */
  protected String paddedTextType() {
    return "bpchar";
  }

  protected @Nullable BigDecimal toBigDecimal(Object value) {
    return value instanceof Numeric number && number.isFinite() ? number.toBigDecimal() : null;
  }

  protected Object fromBigDecimal(BigDecimal number) {
    return Numeric.of(number);
  }

  @Override
  public Column column(String name, RelDataType type, Library library) {
    DataType own = type(type, library);
    return Column.plain(name, own, own.name(), Collation.DEFAULT);
  }

  private DataType type(RelDataType type, Library library) {
    RelDataType element = CalciteTypes.arrayElement(type);
    if (element != null) {
      return CalciteTypes.kind(element) == Kind.OPAQUE || CalciteTypes.kind(element) == Kind.DYNAMIC
          ? ForeignType.TYPE
          : type(element, library).array();
    }
    String name =
        switch (type.getSqlTypeName()) {
          case BOOLEAN -> "bool";
          case TINYINT, SMALLINT -> "int2";
          case INTEGER -> "int4";
          case BIGINT -> "int8";
          case REAL -> "float4";
          case FLOAT, DOUBLE -> "float8";
          case DECIMAL -> "numeric";
          case CHAR -> paddedTextType();
          case VARCHAR -> "varchar";
          case BINARY, VARBINARY -> "bytea";
          case DATE, TIME, TIMESTAMP, UUID -> Ascii.toLowerCase(type.getSqlTypeName().name());
          case TIMESTAMP_WITH_LOCAL_TIME_ZONE -> "timestamptz";
          default -> SqlTypeUtil.isInterval(type) ? "interval" : "";
        };
    return name.isEmpty() ? ForeignType.TYPE : library.type(name);
  }

  @Override
  public @Nullable Object toNeutral(Object value, DataType type) {
    Object neutral =
        switch (Kind.of(type)) {
          case INTEGER -> ((Number) value).longValue();
          case FLOAT -> ((Number) value).doubleValue();
          case DECIMAL -> toBigDecimal(value);
          case DATE -> JavaTimes.toLocalDate((Integer) value);
          case TIME -> (Long) value == Timestamps.DAY ? null : JavaTimes.toLocalTime((Long) value);
          case TIMESTAMP -> JavaTimes.toLocalDateTime((Long) value);
          case INSTANT -> JavaTimes.toOffsetDateTime(InstantCodec.read(value, type));
          case OPAQUE -> null;
          default -> value;
        };
    if (neutral instanceof Temporal time && time.isSupported(ChronoField.YEAR)) {
      int year = time.get(ChronoField.YEAR);
      return year < 1 || year > LAST_YEAR
          ? null
          : time instanceof OffsetDateTime instant ? instant.toInstant() : time;
    }
    return neutral;
  }

  @Override
  public Object fromNeutral(Object neutral, DataType type) {
    if (neutral instanceof BigDecimal number) {
      return fromBigDecimal(number);
    }
    Class<?> wanted = type.valueClass();
    if (neutral instanceof Long whole && Kind.of(type) == Kind.INTEGER) {
      return wanted == Long.class
          ? neutral
          : wanted == Integer.class ? (Object) whole.intValue() : (Object) whole.shortValue();
    } else if (neutral instanceof Double number && Kind.of(type) == Kind.FLOAT) {
      return wanted == Float.class ? (Object) number.floatValue() : neutral;
    } else if (neutral instanceof LocalDate date) {
      return JavaTimes.fromLocalDate(date);
    } else if (neutral instanceof LocalTime time) {
      return JavaTimes.fromLocalTime(time);
    } else if (neutral instanceof LocalDateTime time) {
      return JavaTimes.fromLocalDateTime(time);
    } else if (neutral instanceof Instant instant) {
      return InstantCodec.write(JavaTimes.fromInstant(instant), type);
    }
    return neutral.getClass() == wanted && type.category() != Category.DATETIME
        ? neutral
        : type.parse(neutral.toString(), NeutralValues.DEFAULT_SETTINGS);
  }

  @Override
  public TimeZone timeZone(Dialect dialect, Session session) {
    Zone zone = (Zone) session.get(dialect.setting("TimeZone"));
    if (zone.isFixed()) {
      int seconds = zone.offsetAt(0);
      String id = seconds == 0 ? "UTC" : "GMT" + Zone.offsetText(seconds, ":");
      TimeZone fixed = TimeZone.getTimeZone(id);
      if (fixed.getRawOffset() == seconds * 1000) {
        return fixed;
      }
    } else if (ZoneId.getAvailableZoneIds().contains(zone.name())) {
      return TimeZone.getTimeZone(zone.name());
    }
    throw SqlError.unsupported(
        "giving Calcite the time zone " + zone.name() + ", which Java lacks,");
  }

  @Override
  public Object toCalciteInterval(String text, boolean months, Session session) {
    Interval interval = (Interval) DateTimeFamily.INTERVAL.parse(text, session);
    return months
        ? (Object) interval.months()
        : (Object) ((interval.days() * Timestamps.DAY + interval.micros()) / 1000);
  }

  @Override
  public Term.@Nullable Like like(Routine routine, String text, Dialect dialect, Session session) {
    if (dialect.isPlainLike(routine)) {
      return text.endsWith("\\") ? null : new Term.Like(text, false);
    }
    String pattern =
        switch (routine.name()) {
          case "$starts_with" -> text + "%";
          case "$ends_with" -> "%" + text;
          case "$contains" -> "%" + text + "%";
          default -> null;
        };
    return pattern == null || WILDCARDS.matchesAnyOf(text) ? null : new Term.Like(pattern, false);
  }

  /** Any other profile of the family departs from the server in some way. */
  @Override
  public @Nullable Speller speller(Dialect dialect, SqlDialect target) {
    return target instanceof PostgresqlSqlDialect
            && dialect.profile().equals(Profile.named("postgresql"))
        ? new PostgresSpeller()
        : null;
  }

  @Override
  public @Nullable SourceEngine source(String product, Dialect reader) {
    return product.equals("PostgreSQL") ? new PostgresSource(reader) : null;
  }
}
