package org.patois.sqlite.json;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;
import org.patois.session.Limits;
import org.patois.sqlite.json.Node.Kind;
import org.patois.sqlite.value.Values;

/** Writes a document as plain JSON. */
final class JsonWriter {
  private final StringBuilder out = new StringBuilder();
  private final @Nullable String indent;

  private JsonWriter(@Nullable String indent) {
    this.indent = indent;
  }

  /** Without an indent, the text has no white space. */
  static String write(Node root, @Nullable String indent) {
    JsonWriter writer = new JsonWriter(indent);
    writer.append(root, 0);
    return writer.out.toString();
  }

  static String number(Node node) {
    if (node.kind == Kind.JSON5_REAL) {
      return node.spelling.replaceFirst("(?<!\\d)\\.", "0.").replaceFirst("\\.(?!\\d)", ".0");
    }
    if (node.kind != Kind.HEX_INTEGER) {
      return node.spelling;
    }
    String sign = node.spelling.startsWith("-") ? "-" : "";
    BigInteger value = new BigInteger(node.spelling.substring(sign.length() + 2), 16);
    return sign + (value.bitLength() > 64 ? "9.0e999" : value);
  }

  private void append(Node node, int depth) {
    switch (node.kind) {
      case NULL, TRUE, FALSE -> out.append(node.kind.typeName);
      case PLAIN_TEXT, ESCAPED_TEXT -> quote(node.spelling);
      case JSON5_TEXT -> quote(JsonStrings.standardize(node.spelling));
      case RAW_TEXT -> quote(JsonStrings.escape(node.spelling));
      case ARRAY, OBJECT -> container(node, depth);
      default -> out.append(number(node));
    }
    Values.checkSize(out.length());
  }

  private void quote(String text) {
    out.append('"').append(text).append('"');
  }

  private void container(Node node, int depth) {
    if (depth >= Limits.NESTING) {
      throw Values.error("JSON nested too deep");
    }
    boolean object = node.kind == Kind.OBJECT;
    out.append(object ? '{' : '[');
    for (int i = 0; i < node.children.size(); i++) {
      if (object && i % 2 == 1) {
        out.append(indent == null ? ":" : ": ");
      } else {
        out.append(i == 0 ? "" : ",");
        newLine(depth + 1);
      }
      append(node.children.get(i), depth + 1);
    }
    if (!node.children.isEmpty()) {
      newLine(depth);
    }
    out.append(object ? '}' : ']');
  }

  private void newLine(int depth) {
    if (indent != null) {
      Values.checkSize((long) indent.length() * depth);
      out.append('\n').append(indent.repeat(depth));
    }
  }
}
