package org.patois.sqlite.value;

import com.google.common.base.Ascii;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.patois.type.CodePointCollation;
import org.patois.type.Collation;
import org.patois.type.Utf8;

/** The three built-in collations. */
public final class SqliteCollations {
  public static final Collation BINARY = new CodePointCollation("BINARY");
  public static final Collation NOCASE = new Folding("NOCASE", SqliteCollations::foldCase);
  public static final Collation RTRIM = new Folding("RTRIM", SqliteCollations::trimSpaces);

  private SqliteCollations() {}

  public static @Nullable Collation find(String name) {
    return switch (Ascii.toUpperCase(name)) {
      case "BINARY" -> BINARY;
      case "NOCASE" -> NOCASE;
      case "RTRIM" -> RTRIM;
      default -> null;
    };
  }

  /** After a NUL, only the length counts. */
  private static String foldCase(String text) {
    int end = text.indexOf('\0');
    return Ascii.toLowerCase(
        end < 0
            ? text
            : text.substring(0, end) + "\0".repeat(Utf8.encode(text.substring(end)).length));
  }

  private static String trimSpaces(String text) {
    int end = text.length();
    while (end > 0 && text.charAt(end - 1) == ' ') {
      end--;
    }
    return text.substring(0, end);
  }

  private record Folding(String name, UnaryOperator<String> fold) implements Collation {
    @Override
    public int compare(Object a, Object b) {
      return CodePointCollation.compareText(key(a), key(b));
    }

    /** RTRIM is no order by characters: what a space weighs depends on what follows it. */
    @Override
    public int weigh(char ascii) {
      return this == NOCASE ? Ascii.toLowerCase(ascii) : -1;
    }

    @Override
    public String key(Object value) {
      return fold.apply((String) value);
    }

    @Override
    public Object plain(Object value) {
      return key(value);
    }
  }
}
