package org.patois.sqlite.value;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.patois.type.Collation;
import org.patois.type.Ordering;

/** Numbers by value, then text by a collation, then blobs by their bytes. */
public record ValueOrdering(Collation collation) implements Ordering {
  @Override
  public int compare(Object a, Object b) {
    return compare(a, b, collation);
  }

  @Override
  public boolean ordersNumbersByValue() {
    return true;
  }

  @Override
  public Ordering ofText() {
    return collation;
  }

  public static int compare(Object a, Object b, Collation collation) {
    if (a instanceof Long x) {
      return b instanceof Long y
          ? Long.compare(x, y)
          : b instanceof Double y ? compareMixed(x, y) : -1;
    }
    if (a instanceof Double x) {
      if (b instanceof Double y) {
        return x < y ? -1 : x > y ? 1 : 0;
      }
      return b instanceof Long y ? -compareMixed(y, x) : -1;
    }
    if (a instanceof byte[] x) {
      return b instanceof byte[] y ? Arrays.compareUnsigned(x, y) : 1;
    }
    if (b instanceof Number || b instanceof byte[]) {
      return b instanceof Number ? 1 : -1;
    }
    return collation.compare(Values.plain(a), Values.plain(b));
  }

  /** Exact, although neither type can hold all values of the other. */
  public static int compareMixed(long integer, double real) {
    double rounded = (double) integer;
    if (rounded != real) {
      return rounded < real ? -1 : 1;
    }
    return real >= 0x1p63 ? -1 : Long.compare(integer, (long) real);
  }

  @Override
  public Object key(Object value) {
    if (value instanceof Double real) {
      long whole = real.longValue();
      return compareMixed(whole, real) == 0 ? (Object) whole : value;
    }
    if (value instanceof byte[] bytes) {
      return ByteBuffer.wrap(bytes);
    }
    return value instanceof Long ? value : collation.key(Values.plain(value));
  }

  @Override
  public Object plain(Object value) {
    return value instanceof Number || value instanceof byte[]
        ? value
        : collation.plain(Values.plain(value));
  }
}
