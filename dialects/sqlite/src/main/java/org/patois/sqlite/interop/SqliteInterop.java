package org.patois.sqlite.interop;

import com.fasterxml.jackson.core.io.NumberOutput;
import com.google.common.math.LongMath;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.time.temporal.Temporal;
import java.util.Set;
import java.util.TimeZone;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlDialect;
import org.apache.calcite.sql.dialect.SqliteSqlDialect;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.error.SqlState;
import org.patois.function.Library;
import org.patois.function.Routine;
import org.patois.interop.CalciteTypes;
import org.patois.interop.Interop;
import org.patois.interop.Kind;
import org.patois.interop.NeutralValues;
import org.patois.interop.SourceEngine;
import org.patois.interop.Speller;
import org.patois.interop.Term;
import org.patois.profile.Profile;
import org.patois.session.Session;
import org.patois.sqlite.text.Patterns;
import org.patois.sqlite.time.DateFunctions;
import org.patois.sqlite.value.Affinity;
import org.patois.sqlite.value.SqliteTypes;
import org.patois.sqlite.value.Values;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Utf8;
import org.patois.typing.Dialect;

/** SQLite's values as other systems see them. */
public class SqliteInterop implements Interop.Dynamic {
  private static final int EXACT_DIGITS = 15;
  private static final double[] UNITS =
      IntStream.rangeClosed(0, EXACT_DIGITS)
          .mapToDouble(scale -> LongMath.pow(10, scale))
          .toArray();

  @Override
  public Column column(String name, RelDataType type, Library library) {
    return column(name, CalciteTypes.kind(type));
  }

  @Override
  public Column column(String name, Kind kind) {
    DataType type =
        switch (kind) {
          case BOOLEAN, INTEGER -> SqliteTypes.INTEGER;
          case FLOAT -> SqliteTypes.REAL;
          case BYTES -> SqliteTypes.BLOB;
          case DECIMAL, DYNAMIC -> SqliteTypes.VALUE;
          default -> SqliteTypes.TEXT;
        };
    String declared = kind == Kind.DECIMAL ? "numeric" : kind == Kind.DYNAMIC ? "" : type.name();
    return Column.plain(name, type, declared, Collation.DEFAULT);
  }

  @Override
  public DataType preferredType(Column column) {
    return switch (Affinity.ofDeclaredType(column.declaredType())) {
      case INTEGER -> SqliteTypes.INTEGER;
      case REAL -> SqliteTypes.REAL;
      case TEXT -> SqliteTypes.TEXT;
      default -> SqliteTypes.VALUE;
    };
  }

  @Override
  public @Nullable Object toNeutral(Object value, DataType type) {
    return Kind.of(type) == Kind.OPAQUE ? null : value;
  }

  @Override
  public @Nullable Object toNeutral(Object value, Kind kind) {
    Object plain =
        value instanceof Boolean truth
            ? Values.toInteger(truth.booleanValue())
            : Values.plain(value);
    return asKind(plain instanceof String text ? Utf8.printable(text) : plain, kind);
  }

  /** Times are ISO text, and NaN is NULL. */
  @Override
  public @Nullable Object fromNeutral(Object neutral, DataType type) {
    if (neutral instanceof Boolean truth) {
      return truth ? 1L : 0L;
    } else if (neutral instanceof Double number) {
      return Values.real(number);
    } else if (neutral instanceof BigDecimal number) {
      return fromDecimal(number);
    } else if (neutral instanceof Temporal time) {
      return NeutralValues.text(time);
    }
    return neutral instanceof UUID ? neutral.toString() : neutral;
  }

  private static @Nullable Object fromDecimal(BigDecimal number) {
    if (number.precision() <= EXACT_DIGITS
        && number.scale() >= 0
        && number.scale() <= EXACT_DIGITS) {
      // A double holds so few digits, and one division rounds them correctly.
      double real = number.scaleByPowerOfTen(number.scale()).longValue() / UNITS[number.scale()];
      long whole = (long) real;
      return whole == real ? (Object) whole : (Object) real;
    }
    Object stored = Values.numericAffinity(number.stripTrailingZeros().toPlainString());
    if (stored instanceof Double real
        && (real.isInfinite() || decimal(real).compareTo(number) != 0)) {
      throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error(
          "%s has more digits than a REAL can hold", number);
    }
    return stored;
  }

  /** The shortest decimal that reads back as a finite double. */
  private static BigDecimal decimal(double number) {
    return new BigDecimal(NumberOutput.toString(number, true));
  }

  /** Reads what {@link #fromNeutral} wrote; null if the value is not of that kind. */
  static @Nullable Object asKind(Object value, Kind kind) {
    Kind own = Kind.ofDynamic(value);
    if (own == kind || kind == Kind.DYNAMIC) {
      return value;
    } else if (value instanceof Long whole) {
      return kind == Kind.DECIMAL
          ? BigDecimal.valueOf(whole)
          : kind == Kind.BOOLEAN && whole >>> 1 == 0 ? (Object) (whole == 1) : null;
    } else if (value instanceof Double number) {
      return kind == Kind.DECIMAL && !number.isInfinite() ? decimal(number) : null;
    }
    try {
      return value instanceof String text ? parse(text, kind) : null;
    } catch (DateTimeParseException | IllegalArgumentException e) {
      return null;
    }
  }

  private static @Nullable Object parse(String text, Kind kind) {
    return switch (kind) {
      case DATE -> LocalDate.parse(text);
      case TIME -> LocalTime.parse(text);
      case TIMESTAMP ->
          LocalDateTime.parse(text.contains(":") ? text.replace(' ', 'T') : text + "T00:00");
      case INSTANT -> LocalDateTime.parse(text.replace(' ', 'T')).toInstant(ZoneOffset.UTC);
      case UUID -> UUID.fromString(text);
      default -> null;
    };
  }

  @Override
  public TimeZone timeZone(Dialect dialect, Session session) {
    return session
        .get(DateFunctions.TIME_ZONE)
        .map(TimeZone::getTimeZone)
        .orElseGet(TimeZone::getDefault);
  }

  /** The function behind LIKE takes the pattern first. */
  @Override
  public int patternPosition(Routine routine) {
    return 0;
  }

  /** Without ESCAPE, a backslash is an ordinary character. */
  @Override
  public Term.@Nullable Like like(
      Routine routine, String pattern, Dialect dialect, Session session) {
    return routine.name().equals("like")
        ? new Term.Like(pattern.replace("\\", "\\\\"), !session.get(Patterns.CASE_SENSITIVE_LIKE))
        : null;
  }

  @Override
  public @Nullable Speller speller(Dialect dialect, SqlDialect target) {
    return target instanceof SqliteSqlDialect && dialect.profile().equals(Profile.named("sqlite"))
        ? new SqliteSpeller()
        : null;
  }

  @Override
  public Set<Pitfall> pitfalls() {
    return Set.of(
        Pitfall.OFFSET_WITHOUT_LIMIT,
        Pitfall.LIMITED_ARM,
        Pitfall.CAST_TO_TEXT,
        Pitfall.UNICODE_LITERAL,
        Pitfall.JOINED_NAMES,
        Pitfall.FULL_JOIN);
  }

  @Override
  public @Nullable SourceEngine source(String product, Dialect reader) {
    return product.equals("SQLite") ? new SqliteSource(reader) : null;
  }
}
