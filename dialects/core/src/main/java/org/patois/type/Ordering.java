package org.patois.type;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** How the values of a type compare. Only {@link #compareNullable} sees NULL. */
public interface Ordering extends Comparator<Object> {
  /** For values whose {@code compareTo}, {@code equals} and {@code hashCode} are the SQL ones. */
  Ordering NATURAL =
      new Ordering() {
        @Override
        @SuppressWarnings("unchecked")
        public int compare(Object a, Object b) {
          return ((Comparable<Object>) a).compareTo(b);
        }

        @Override
        public Object key(Object value) {
          return value;
        }
      };

  /** A hash key: the keys of two values are equal exactly when the values compare as equal. */
  Object key(Object value);

  /** Whether any two numbers compare by their value, as Java's operators compare them. */
  default boolean ordersNumbersByValue() {
    return this == NATURAL;
  }

  /** The order of two strings. It is another only where values of several classes are mixed. */
  default Ordering ofText() {
    return this;
  }

  /**
   * The place of an ASCII character, from 0 to 127, where strings compare character by character
   * and all other characters come later. It is -1 in any other order.
   */
  default int weigh(char ascii) {
    return -1;
  }

  /** Compares values that may be NULL, which equals itself. */
  default int compareNullable(@Nullable Object a, @Nullable Object b, boolean nullsFirst) {
    if (a == null || b == null) {
      return a == b ? 0 : (a == null) == nullsFirst ? -1 : 1;
    }
    return compare(a, b);
  }
}
