package org.patois.type;

/** The kinds of type that overload resolution tells apart. */
public enum Category {
  BOOLEAN,
  NUMERIC,
  STRING,
  DATETIME,
  TIMESPAN,
  BIT_STRING,
  ARRAY,
  COMPOSITE,
  ENUM,
  /** Types with no relatives: bytes, UUID, JSON, and SQLite's dynamic value. */
  OTHER,
  /** Placeholders in signatures, such as anyelement. */
  PSEUDO,
  /** A literal whose context has not typed it yet. */
  UNKNOWN
}
