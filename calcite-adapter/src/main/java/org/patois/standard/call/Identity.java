package org.patois.standard.call;

import java.util.HexFormat;
import java.util.Set;
import org.patois.interop.NeutralValues;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/**
 * Holds two values equal only if no function can tell them apart. A sub-query may give other rows
 * for 1.0 than for 1.00, though SQL calls them equal.
 */
public record Identity(DataType type) implements Ordering {
  private static final Set<Class<?>> PLAIN =
      Set.of(Boolean.class, Short.class, Integer.class, Long.class, String.class);

  public static Ordering of(DataType type) {
    return PLAIN.contains(type.valueClass()) ? Ordering.NATURAL : new Identity(type);
  }

  @Override
  public int compare(Object a, Object b) {
    return key(a).compareTo(key(b));
  }

  @Override
  public String key(Object value) {
    return value.getClass().getName() + " " + spelling(value);
  }

  @Override
  public Object plain(Object value) {
    return key(value);
  }

  private String spelling(Object value) {
    if (value instanceof byte[] bytes) {
      return HexFormat.of().formatHex(bytes);
    }
    return value instanceof Number || value instanceof String
        ? value.toString()
        : type.format(value, NeutralValues.DEFAULT_SETTINGS);
  }
}
