package org.patois.type;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Orders strings by Unicode code point. */
public record CodePointCollation(String name) implements Collation {
  public static int compareText(String a, String b) {
    int shared = Math.min(a.length(), b.length());
    for (int i = 0; i < shared; i++) {
      char x = a.charAt(i);
      char y = b.charAt(i);
      if (x != y) {
        return Character.isLowSurrogate(x) || Character.isLowSurrogate(y)
            ? compareBytes(a, b)
            : rank(x) - rank(y);
      }
    }
    return a.length() - b.length();
  }

  /** A low surrogate may stand for a byte that is no UTF-8, which sorts as that byte. */
  private static int compareBytes(String a, String b) {
    return Arrays.compareUnsigned(Utf8.encode(a), Utf8.encode(b));
  }

  /** UTF-16 puts surrogates below U+E000, though they stand for higher code points. */
  private static int rank(char unit) {
    return Character.isSurrogate(unit) ? unit + 0x10000 : unit;
  }

  @Override
  public int compare(Object a, Object b) {
    return compareText((String) a, (String) b);
  }

  /**
   * Written out because a record's own methods are slow to link, and every statement needs this.
   */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CodePointCollation that && name.equals(that.name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public int weigh(char ascii) {
    return ascii;
  }

  @Override
  public Object key(Object value) {
    return value;
  }

  @Override
  public Object plain(Object value) {
    return value;
  }

  @Override
  public boolean isAsciiOnly() {
    return name.equals("C") || name.equals("POSIX") || name.equals("ucs_basic");
  }
}
