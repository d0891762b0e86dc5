package org.patois.interop;

import java.time.ZoneOffset;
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

  /** That of an engine whose values carry their own class, so that a column may hold any. */
  interface Dynamic extends Interop {
    /** A column whose values are all of one kind. */
    Column column(String name, Kind kind);

    /** The type of the values that a stored column prefers. */
    DataType preferredType(Column column);

    /** A value as one of a kind; null if it is not of that kind. */
    @Nullable Object toNeutral(Object value, Kind kind);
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
