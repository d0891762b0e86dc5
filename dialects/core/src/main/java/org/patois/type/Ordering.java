package org.patois.type;

import java.util.Comparator;
import java.util.List;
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

        @Override
        public Object plain(Object value) {
          return value instanceof Ordered own ? own.plain() : value;
        }
      };

  /** A hash key: the keys of two values are equal exactly when the values compare as equal. */
  Object key(Object value);

  /**
   * Something that sorts as a value does, for a system that cannot ask this ordering. It is one of
   * these, which sort in turn: a Boolean; an integer, BigDecimal or Double, by value and with NaN
   * last; a String, by code point; unsigned bytes; or a List of such things, item by item.
   */
  Object plain(Object value);

  /** {@link #plain} for an item of a list, which may be NULL. */
  default Object plainNullable(@Nullable Object value, boolean nullsFirst) {
    return value == null ? List.of(!nullsFirst) : List.of(nullsFirst, plain(value));
  }

  /** A value of an engine's own class, whose order is the natural one. */
  interface Ordered {
    /** What {@link Ordering#plain} gives for it. */
    Object plain();
  }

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
