package org.patois.postgresql.json;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** An immutable value of either JSON type. {@code toString} gives its output text. */
public sealed interface Json permits JsonText, Jsonb {
  /** The kinds of value, in jsonb's order. */
  enum Kind {
    NULL,
    STRING,
    NUMBER,
    BOOLEAN,
    ARRAY,
    OBJECT;

    public boolean isScalar() {
      return this != ARRAY && this != OBJECT;
    }

    /** As json_typeof spells it. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  Kind kind();

  /** An array's elements or an object's values; none for a scalar. */
  List<? extends Json> items();

  /** An object's keys, in the order of its values. */
  List<String> keys();

  /** The value of an object's key, or null. */
  @Nullable Json get(String key);

  /** An array's element at an index from 0, or from the end if negative; otherwise null. */
  @Nullable Json get(int index);

  /** The value as SQL text: a string without quotes, and NULL for null. */
  @Nullable String text();

  /**
   * The value, ready to be taken apart. Raises an error if it has escapes that text cannot hold.
   */
  Json open();
}
