package org.patois.sqlite.value;

import com.google.common.base.Ascii;
import org.patois.typing.StorageHint;
import org.patois.typing.Typed;

/** The storage class that a column or an operand prefers. */
public enum Affinity implements StorageHint {
  NONE,
  BLOB,
  TEXT,
  /** Text, of an expression that may still hold numbers, which other operands supply. */
  UNAPPLIED_TEXT,
  NUMERIC,
  INTEGER,
  REAL,
  /** Numeric, of an expression that may still hold numbers as text, which other operands supply. */
  UNAPPLIED;

  /** The declared type of a source's column that is an expression. No SQL text can spell it. */
  public static final String NO_TYPE = "\0";

  /** The affinity of a column with this declared type, which may be empty. */
  public static Affinity ofDeclaredType(String declared) {
    if (declared.equals(NO_TYPE)) {
      return NONE;
    }
    String name = Ascii.toUpperCase(declared);
    if (name.contains("INT")) {
      return INTEGER;
    }
    if (name.contains("CHAR") || name.contains("CLOB") || name.contains("TEXT")) {
      return TEXT;
    }
    if (name.isEmpty() || name.contains("BLOB")) {
      return BLOB;
    }
    return name.contains("REAL") || name.contains("FLOA") || name.contains("DOUB") ? REAL : NUMERIC;
  }

  public static Affinity of(Typed value) {
    return value.hint() instanceof Affinity affinity ? affinity : NONE;
  }

  @Override
  public boolean isNone() {
    return this == NONE;
  }

  public boolean isText() {
    return this == TEXT || this == UNAPPLIED_TEXT;
  }

  public boolean isNumeric() {
    return compareTo(NUMERIC) >= 0;
  }

  @Override
  public Affinity unapplied() {
    return isNumeric() ? UNAPPLIED : this == TEXT ? UNAPPLIED_TEXT : this;
  }

  /** The value as a column of this affinity stores it. */
  public Object apply(Object value) {
    return switch (this) {
      case NONE, BLOB -> value;
      case TEXT, UNAPPLIED_TEXT -> Values.textAffinity(value);
      case NUMERIC, INTEGER, UNAPPLIED -> Values.numericAffinity(value);
      case REAL -> Values.realAffinity(value);
    };
  }
}
