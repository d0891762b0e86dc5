package org.patois.type;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** An order of strings. */
public interface Collation extends Ordering {
  /** By Unicode code point, which is the order of UTF-8 bytes. */
  Collation DEFAULT = new CodePointCollation("default");

  String name();

  /** The language whose case rules apply, or null for Unicode's one-to-one mappings. */
  default @Nullable Locale locale() {
    return null;
  }

  /** Whether only ASCII letters have a case, as in the C locale. */
  default boolean isAsciiOnly() {
    return false;
  }
}
