package org.patois.sqlite.json;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.function.CallSite;
import org.patois.function.SqlAggregate;
import org.patois.function.SqlFunction;
import org.patois.sqlite.value.JsonText;
import org.patois.sqlite.value.Values;
import org.patois.type.Utf8;

/** Functions that make JSON from SQL values. */
public final class JsonBuilders {
  private JsonBuilders() {}

  @SqlFunction(
      value = "json(value) -> json",
      help = "Checks JSON or JSON5, and writes it as minimal JSON.")
  public static Object minify(Object document) {
    return Node.parse(document).toJson();
  }

  @SqlFunction(
      value = "json_pretty(value, text = null) -> text",
      help = "Indents JSON, by four spaces or the given text.",
      strict = false)
  public static @Nullable String pretty(@Nullable Object document, @Nullable String indent) {
    return document == null
        ? null
        : JsonWriter.write(Node.parse(document), indent == null ? "    " : Utf8.beforeNul(indent));
  }

  @SqlFunction(value = "json_quote(json) -> json", help = "An SQL value as JSON.", strict = false)
  public static JsonText quote(@Nullable Object value) {
    return value instanceof JsonText json ? json : Node.of(value).toJson();
  }

  @SqlFunction(
      value = {"json_array() -> json", "json_object() -> json"},
      help = "An empty array or object.",
      safe = true)
  public static Object empty(CallSite site) {
    return new JsonText(site.name().equals("json_array") ? "[]" : "{}");
  }

  @SqlFunction(value = "json_array(variadic json) -> json", help = "An array of the arguments.")
  public static Object array(@Nullable Object[] values) {
    List<String> items = new ArrayList<>();
    for (Object value : values) {
      items.add(quote(value).text());
    }
    return enclose("[", items, "]");
  }

  @SqlFunction(
      value = "json_object(variadic json) -> json",
      help = "An object of labels and values in turn.")
  public static Object object(@Nullable Object[] values) {
    if (values.length % 2 != 0) {
      throw Values.error("json_object() requires an even number of arguments");
    }
    List<String> labels = new ArrayList<>();
    for (int i = 0; i < values.length; i += 2) {
      Object label = values[i];
      if (label == null || !(Values.plain(label) instanceof String text)) {
        throw Values.error("json_object() labels must be TEXT");
      }
      labels.add(text);
    }
    List<String> members = new ArrayList<>();
    labels.forEach(label -> members.add(member(label, values[2 * members.size() + 1])));
    return enclose("{", members, "}");
  }

  private static String member(String label, @Nullable Object value) {
    return quote(label).text() + ":" + quote(value).text();
  }

  private static JsonText enclose(String open, Collection<String> items, String close) {
    Values.checkSize(items.stream().mapToLong(String::length).sum());
    return new JsonText(open + String.join(",", items) + close);
  }

  @SqlFunction(
      value = {"jsonb_array() -> value", "jsonb_object() -> value"},
      help = "Not supported.",
      strict = false)
  public static Object binary(CallSite site) {
    throw refusal(site);
  }

  @SqlFunction(
      value = {
        "jsonb(variadic value) -> value",
        "jsonb_array(variadic value) -> value",
        "jsonb_object(variadic value) -> value",
        "jsonb_extract(variadic value) -> value",
        "jsonb_insert(variadic value) -> value",
        "jsonb_array_insert(variadic value) -> value",
        "jsonb_patch(variadic value) -> value",
        "jsonb_remove(variadic value) -> value",
        "jsonb_replace(variadic value) -> value",
        "jsonb_set(variadic value) -> value",
        "jsonb_group_array(variadic value) -> value",
        "jsonb_group_object(variadic value) -> value"
      },
      help = "Not supported.")
  public static Object binary(CallSite site, @Nullable Object[] arguments) {
    return binary(site);
  }

  @SqlFunction(
      value = {
        "jsonb_each(variadic value) -> table(value value)",
        "jsonb_tree(variadic value) -> table(value value)"
      },
      help = "Not supported.")
  public static Iterator<Object[]> binaryRows(CallSite site, @Nullable Object[] arguments) {
    throw refusal(site);
  }

  private static SqlError refusal(CallSite site) {
    return SqlError.unsupported("binary JSON, as in " + site.name() + "(),");
  }

  /** Collects an array. */
  @SqlAggregate(
      value = "json_group_array(json) -> json",
      help = "An array of the values.",
      strict = false)
  public static final class GroupArray {
    private final Deque<String> items = new ArrayDeque<>();
    private long size;

    public void add(@Nullable Object value) {
      items.add(quote(value).text());
      size = Values.checkSize(size + items.getLast().length());
    }

    public void remove(@Nullable Object value) {
      size -= items.remove().length();
    }

    public void merge(GroupArray later) {
      size = Values.checkSize(size + later.size);
      items.addAll(later.items);
    }

    public Object result() {
      return enclose("[", items, "]");
    }
  }

  /** Collects an object, without the rows whose label is NULL. */
  @SqlAggregate(
      value = "json_group_object(text, json) -> json",
      help = "An object of the labels and values.",
      strict = false)
  public static final class GroupObject {
    private final Deque<String> members = new ArrayDeque<>();
    private long size;

    public void add(@Nullable String label, @Nullable Object value) {
      if (label != null) {
        members.add(member(Utf8.beforeNul(label), value));
        size = Values.checkSize(size + members.getLast().length());
      }
    }

    public void remove(@Nullable String label, @Nullable Object value) {
      if (label != null) {
        size -= members.remove().length();
      }
    }

    public void merge(GroupObject later) {
      size = Values.checkSize(size + later.size);
      members.addAll(later.members);
    }

    public Object result() {
      return enclose("{", members, "}");
    }
  }
}
