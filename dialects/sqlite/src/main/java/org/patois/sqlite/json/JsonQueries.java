package org.patois.sqlite.json;

import org.jspecify.annotations.Nullable;
import org.patois.function.SqlFunction;
import org.patois.sqlite.value.Values;
import org.patois.type.Utf8;

/** Functions and operators that look into a document. */
public final class JsonQueries {
  private JsonQueries() {}

  @SqlFunction(
      value = "json_extract(variadic value) -> json",
      help = "The value at a path, or an array of those at several.")
  public static @Nullable Object extract(@Nullable Object[] arguments) {
    Object document = arguments[0];
    if (document == null || arguments.length == 1) {
      return null;
    }
    Node root = Node.parse(document);
    Node results = new Node(Node.Kind.ARRAY);
    for (int i = 1; i < arguments.length; i++) {
      Object path = arguments[i];
      if (path == null) {
        return null;
      }
      Node found = JsonPath.find(root, Values.toText(path));
      results.children.add(found == null ? new Node(Node.Kind.NULL) : found);
    }
    return (arguments.length == 2 ? results.children.get(0) : results).toValue();
  }

  @SqlFunction(
      value = "->(value, value) -> json",
      help = "The JSON at a path, label or index.",
      strict = false)
  public static @Nullable Object arrow(@Nullable Object document, @Nullable Object step) {
    Node found = locate(document, step);
    return found == null ? null : found.toJson();
  }

  @SqlFunction(
      value = "->>(value, value) -> value",
      help = "The SQL value at a path, label or index.",
      strict = false)
  public static @Nullable Object longArrow(@Nullable Object document, @Nullable Object step) {
    Node found = locate(document, step);
    Object value = found == null ? null : found.toValue();
    return value == null ? null : Values.plain(value);
  }

  private static @Nullable Node locate(@Nullable Object document, @Nullable Object step) {
    Node root = document == null ? null : Node.parse(document);
    if (root == null || step == null) {
      return null;
    }
    String text = Utf8.beforeNul(Values.toText(step));
    String path;
    if (step instanceof Long index) {
      path = (index < 0 ? "$[#" : "$[") + index + "]";
    } else if (text.startsWith("$") || text.isEmpty()) {
      path = text;
    } else {
      path =
          text.length() >= 3 && text.startsWith("[") && text.endsWith("]")
              ? "$" + text
              : "$.\"" + text + '"';
    }
    return JsonPath.find(root, path, text);
  }

  private static @Nullable Node atPath(@Nullable Object document, @Nullable String path) {
    Node root = document == null ? null : Node.parse(document);
    return root == null || path == null ? null : JsonPath.find(root, path);
  }

  @SqlFunction(
      value = "json_type(value, text = $) -> text",
      help = "The type of the element at a path.",
      strict = false)
  public static @Nullable String type(@Nullable Object document, @Nullable String path) {
    Node found = atPath(document, path);
    return found == null ? null : found.kind.typeName;
  }

  @SqlFunction(
      value = "json_array_length(value, text = $) -> integer",
      help = "The length of the array at a path; 0 for anything else.",
      strict = false)
  public static @Nullable Long arrayLength(@Nullable Object document, @Nullable String path) {
    Node found = atPath(document, path);
    return found == null
        ? null
        : (Long) (found.kind == Node.Kind.ARRAY ? found.children.size() : 0L);
  }

  @SqlFunction(
      value = "json_valid(value, integer = 1) -> bool",
      help = "Whether it is JSON (flag 1), JSON5 (2) or JSONB (4, 8).",
      strict = false)
  public static @Nullable Boolean isValid(@Nullable Object document, @Nullable Long flags) {
    if (flags == null || flags < 1 || flags > 15) {
      throw Values.error("FLAGS parameter to json_valid() must be between 1 and 15");
    }
    if (document == null) {
      return null;
    }
    if (document instanceof byte[] bytes && BinaryJson.isClaimedBy(bytes)) {
      return (flags & 4) != 0 || (flags >= 8 && BinaryJson.read(bytes) != null);
    }
    JsonReader reader = new JsonReader(Values.toText(document));
    return reader.read() != null && (flags & (reader.isExtended() ? 2 : 3)) != 0;
  }

  @SqlFunction(
      value = "json_error_position(value) -> integer",
      help = "The position of the first syntax error, or 0.")
  public static long errorPosition(Object document) {
    if (document instanceof byte[] bytes && BinaryJson.isClaimedBy(bytes)) {
      BinaryJson.require(bytes);
      return 0;
    }
    JsonReader reader = new JsonReader(Values.toText(document));
    return reader.read() != null ? 0 : reader.errorPosition();
  }
}
