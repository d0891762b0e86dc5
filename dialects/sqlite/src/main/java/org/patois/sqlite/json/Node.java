package org.patois.sqlite.json;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.sqlite.value.JsonText;
import org.patois.sqlite.value.RealDigits;
import org.patois.sqlite.value.SqliteNumbers;
import org.patois.sqlite.value.Values;

/** A part of a JSON document. The functions that edit one change it in place. */
final class Node {
  /** In the order of the type codes of SQLite's binary JSON. */
  enum Kind {
    NULL("null"),
    TRUE("true"),
    FALSE("false"),
    INTEGER("integer"),
    HEX_INTEGER("integer"),
    REAL("real"),
    JSON5_REAL("real"),
    PLAIN_TEXT("text"),
    ESCAPED_TEXT("text"),
    JSON5_TEXT("text"),
    RAW_TEXT("text"),
    ARRAY("array"),
    OBJECT("object");

    final String typeName;

    Kind(String typeName) {
      this.typeName = typeName;
    }
  }

  final Kind kind;

  /** A number, or a string without its quotes, as it was written. */
  final String spelling;

  /** The elements, or an object's labels and values in turn. */
  final List<Node> children;

  Node(Kind kind, String spelling) {
    this.kind = kind;
    this.spelling = spelling;
    this.children = isContainer() ? new ArrayList<>() : List.of();
  }

  Node(Kind kind) {
    this(kind, "");
  }

  /** The document that an argument spells. */
  static Node parse(Object document) {
    Node root =
        document instanceof byte[] bytes && BinaryJson.isClaimedBy(bytes)
            ? BinaryJson.require(bytes)
            : new JsonReader(Values.toText(document)).read();
    if (root == null) {
      throw Values.error("malformed JSON");
    }
    return root;
  }

  /** The node that stands for an SQL value. */
  static Node of(@Nullable Object value) {
    if (value instanceof String text) {
      return new Node(Kind.RAW_TEXT, text);
    }
    if (value instanceof Double real) {
      return new Node(Kind.REAL, RealDigits.toLiteral(real));
    }
    if (value instanceof byte[] bytes && !BinaryJson.isClaimedBy(bytes)) {
      throw Values.error("JSON cannot hold BLOB values");
    }
    return value == null
        ? new Node(Kind.NULL)
        : value instanceof Long ? new Node(Kind.INTEGER, value.toString()) : parse(value);
  }

  boolean isContainer() {
    return kind == Kind.ARRAY || kind == Kind.OBJECT;
  }

  /** The characters of a string. */
  String text() {
    return kind == Kind.ESCAPED_TEXT || kind == Kind.JSON5_TEXT
        ? JsonStrings.unescape(spelling)
        : spelling;
  }

  /** The index of the first value with a label, or -1. */
  int indexOf(String label) {
    for (int i = 0; i + 1 < children.size(); i += 2) {
      if (children.get(i).text().equals(label)) {
        return i + 1;
      }
    }
    return -1;
  }

  /** The SQL value: for a container, its JSON. */
  @Nullable Object toValue() {
    return switch (kind) {
      case NULL -> null;
      case TRUE -> 1L;
      case FALSE -> 0L;
      case INTEGER, HEX_INTEGER -> SqliteNumbers.parsePrefix(JsonWriter.number(this));
      case REAL, JSON5_REAL -> SqliteNumbers.parseReal(spelling);
      case ARRAY, OBJECT -> toJson();
      default -> text();
    };
  }

  JsonText toJson() {
    return new JsonText(JsonWriter.write(this, null));
  }
}
