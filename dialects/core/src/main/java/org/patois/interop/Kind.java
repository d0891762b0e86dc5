package org.patois.interop;

import java.util.UUID;
import org.patois.type.Category;
import org.patois.type.DataType;

/** The values that every system compares alike, each with the Java class that carries them. */
public enum Kind {
  BOOLEAN,
  /** Long. */
  INTEGER,
  /** Double. */
  FLOAT,
  /** BigDecimal. */
  DECIMAL,
  /** String, in the order of code points. */
  TEXT,
  /** LocalDate. */
  DATE,
  /** LocalTime. */
  TIME,
  /** LocalDateTime. */
  TIMESTAMP,
  /** Instant. */
  INSTANT,
  UUID,
  /** byte[]. */
  BYTES,
  /** A Long, Double, String or byte[], of a class that is not known in advance. */
  DYNAMIC,
  /** Another system can pass it on, count it and test it for NULL, but not compare it. */
  OPAQUE;

  /** The kind of a type's values. A library opts in by giving its types these names. */
  public static Kind of(DataType type) {
    // A user may give a type of their own any name.
    if (type.isRow() || type.category() == Category.ENUM || ForeignType.isForeign(type)) {
      return OPAQUE;
    }
    return switch (type.base().name()) {
      case "bool" -> BOOLEAN;
      case "int2", "int4", "int8", "integer" -> INTEGER;
      case "float4", "float8", "real" -> FLOAT;
      case "numeric" -> DECIMAL;
      case "text", "varchar" -> TEXT;
      case "date" -> DATE;
      case "time" -> TIME;
      case "timestamp" -> TIMESTAMP;
      case "timestamptz" -> INSTANT;
      case "uuid" -> UUID;
      case "bytea", "blob" -> BYTES;
      case "value" -> type == type.base() ? DYNAMIC : OPAQUE;
      default -> OPAQUE;
    };
  }

  /** The kind of one dynamic value. */
  public static Kind ofDynamic(Object value) {
    return value instanceof Long
        ? INTEGER
        : value instanceof Double ? FLOAT : value instanceof String ? TEXT : BYTES;
  }
}
