package org.patois.standard.call;

import java.util.Map;
import org.apache.calcite.sql.type.SqlTypeName;
import org.patois.interop.Kind;
import org.patois.type.CodePointCollation;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/**
 * The Calcite types in which a plan carries a dialect's values. A standard type serves where it
 * holds the very same Java objects. All others travel as ANY, which Calcite passes on untouched.
 */
public final class Carriers {
  private static final Map<Class<?>, SqlTypeName> NUMBERS =
      Map.of(
          Short.class, SqlTypeName.SMALLINT,
          Integer.class, SqlTypeName.INTEGER,
          Long.class, SqlTypeName.BIGINT,
          Float.class, SqlTypeName.REAL,
          Double.class, SqlTypeName.DOUBLE);

  private Carriers() {}

  public static SqlTypeName of(DataType type) {
    Class<?> values = type.valueClass();
    return switch (Kind.of(type)) {
      case BOOLEAN -> values == Boolean.class ? SqlTypeName.BOOLEAN : SqlTypeName.ANY;
      case INTEGER, FLOAT -> NUMBERS.getOrDefault(values, SqlTypeName.ANY);
      case TEXT -> values == String.class ? SqlTypeName.VARCHAR : SqlTypeName.ANY;
      default -> SqlTypeName.ANY;
    };
  }

  public static boolean isInteger(DataType type) {
    return SqlTypeName.INT_TYPES.contains(of(type));
  }

  /** Whether Calcite sorts a type's values as an ordering does. It sorts text by UTF-16 units. */
  public static boolean sortsAlike(DataType type, Ordering ordering) {
    return isInteger(type)
        ? ordering.ordersNumbersByValue()
        : of(type) == SqlTypeName.BOOLEAN && ordering == Ordering.NATURAL;
  }

  /** Whether values that an ordering holds equal are identical, as Calcite's rules assume. */
  public static boolean equatesAlike(DataType type, Ordering ordering) {
    return of(type) == SqlTypeName.VARCHAR
        ? ordering == Ordering.NATURAL || ordering.ofText() instanceof CodePointCollation
        : sortsAlike(type, ordering);
  }
}
