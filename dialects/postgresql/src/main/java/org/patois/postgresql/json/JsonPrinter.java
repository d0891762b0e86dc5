package org.patois.postgresql.json;

import static java.util.Objects.requireNonNull;

import java.util.HexFormat;
import org.patois.session.Limits;

/** Writes JSON text in the layouts of jsonb, jsonb_pretty and json_strip_nulls. */
public final class JsonPrinter {
  private enum Layout {
    SPACED,
    INDENTED,
    COMPACT_WITHOUT_NULLS
  }

  private final StringBuilder text = new StringBuilder();
  private final Layout layout;

  private JsonPrinter(Layout layout) {
    this.layout = layout;
  }

  static String spaced(Json value) {
    return new JsonPrinter(Layout.SPACED).print(value);
  }

  static String indented(Json value) {
    return new JsonPrinter(Layout.INDENTED).print(value);
  }

  static String withoutNullFields(Json value) {
    return new JsonPrinter(Layout.COMPACT_WITHOUT_NULLS).print(value);
  }

  private String print(Json value) {
    write(value, 0);
    return text.toString();
  }

  private void write(Json value, int depth) {
    if (value.kind() == Json.Kind.STRING) {
      quote(requireNonNull(value.text()), text);
    } else if (value.kind().isScalar()) {
      text.append(value.text());
    } else {
      boolean object = value.kind() == Json.Kind.OBJECT;
      text.append(object ? '{' : '[');
      String separator = "";
      for (int i = 0; i < value.items().size(); i++) {
        Json item = value.items().get(i);
        if (object && layout == Layout.COMPACT_WITHOUT_NULLS && item.kind() == Json.Kind.NULL) {
          continue;
        }
        text.append(separator);
        separator = layout == Layout.SPACED ? ", " : ",";
        breakLine(depth + 1);
        if (object) {
          quote(value.keys().get(i), text);
          text.append(layout == Layout.COMPACT_WITHOUT_NULLS ? ":" : ": ");
        }
        write(item, depth + 1);
      }
      breakLine(depth);
      text.append(object ? '}' : ']');
    }
    Limits.checkValueSize(text.length());
  }

  private void breakLine(int depth) {
    if (layout == Layout.INDENTED) {
      text.append('\n').append("    ".repeat(depth));
    }
  }

  /** Appends a JSON string. */
  public static void quote(String string, StringBuilder text) {
    text.append('"');
    for (int i = 0; i < string.length(); i++) {
      char c = string.charAt(i);
      if (c >= ' ' && c != '"' && c != '\\') {
        text.append(c);
      } else {
        int index = "\"\\\b\f\n\r\t".indexOf(c);
        text.append('\\')
            .append(
                index < 0
                    ? "u" + HexFormat.of().toHexDigits(c)
                    : "\"\\bfnrt".substring(index, index + 1));
        Limits.checkValueSize(text.length());
      }
    }
    text.append('"');
  }
}
