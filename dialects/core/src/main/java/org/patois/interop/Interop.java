package org.patois.interop;

import java.time.ZoneOffset;
import java.util.Set;
import java.util.TimeZone;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlDialect;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.error.SqlError;
import org.patois.function.Library;
import org.patois.function.Routine;
import org.patois.profile.Family;
import org.patois.session.Session;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/**
 * What an engine's values and calls mean to other systems. Values cross as the classes that {@link
 * Kind} names.
 */
public interface Interop {
  /** The part of a family that connects it with other systems. */
  interface Provider {
    Interop interop();
  }

  /**
   * That of an engine whose values carry their own class, so that a column may hold any. It sees a
   * time as ISO text, and a decimal as the nearest integer or real. Its arithmetic on integers is
   * Java's, wherever that neither overflows nor divides by zero.
   */
  interface Dynamic extends Interop {
    /** A column whose values are all of one kind. */
    Column column(String name, Kind kind);

    /** The type of the values that a stored column prefers. */
    DataType preferredType(Column column);

    /** A value as one of a kind; null if it is not of that kind. */
    @Nullable Object toNeutral(Object value, Kind kind);
  }

  /** What Calcite's own writer of SQL gets wrong for an engine, so that a plan must avoid it. */
  enum Pitfall {
    OFFSET_WITHOUT_LIMIT,
    /** A query with a LIMIT as an arm of a set operation, which Calcite puts in parentheses. */
    LIMITED_ARM,
    /** Calcite leaves NULLS LAST out, though it is not the engine's default. */
    NULLS_SORTED_HIGH,
    /** A cast to VARCHAR, which Calcite writes with a character set. */
    CAST_TO_TEXT,
    /** Calcite writes text outside ASCII as {@code U&'...'}. */
    UNICODE_LITERAL,
    /** Calcite may leave ORDER BY in a sub-query, whose order the engine does not keep. */
    ORDER_IN_SUB_QUERY,
    /** Calcite writes {@code SELECT *} over a join, though its sides share a name. */
    JOINED_NAMES,
    /**
     * Calcite makes two joins of it, and takes a row for matched if the condition holds for NULLs.
     */
    FULL_JOIN
  }

  default Set<Pitfall> pitfalls() {
    return Set.of();
  }

  static Interop of(Family family) {
    return ((Provider) family).interop();
  }

  static Interop of(Dialect dialect) {
    return of(dialect.profile().family());
  }

  /** The column that stands for one of Calcite's. */
  Column column(String name, RelDataType type, Library library);

  /** Null where there is no such value: for NaN as a decimal, or a date beyond the year 9999. */
  @Nullable Object toNeutral(Object value, DataType type);

  @Nullable Object fromNeutral(Object neutral, DataType type);

  /** A session's time zone, for a host's tables and views. */
  default TimeZone timeZone(Dialect dialect, Session session) {
    return TimeZone.getTimeZone(ZoneOffset.UTC);
  }

  /** An interval as Calcite holds one: as its months, or else as its milliseconds. */
  default Object toCalciteInterval(String text, boolean months, Session session) {
    throw SqlError.unsupported("giving an interval to Calcite");
  }

  /** The position of the pattern, if a routine of two arguments is a LIKE. */
  default int patternPosition(Routine routine) {
    return 1;
  }

  /** What a routine does with a constant pattern, if it is a LIKE that others can run. */
  Term.@Nullable Like like(Routine routine, String pattern, Dialect dialect, Session session);

  /**
   * What writes a dialect's calls as SQL; null unless the target is exactly that dialect's engine.
   */
  default @Nullable Speller speller(Dialect dialect, SqlDialect target) {
    return null;
  }

  /** This engine as a source that a dialect reads; null if the JDBC product is another. */
  default @Nullable SourceEngine source(String product, Dialect reader) {
    return null;
  }
}
