package org.patois.cockroachdb.container;

import com.google.common.primitives.Ints;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.postgresql.json.Json.Kind;
import org.patois.postgresql.json.JsonAccess;
import org.patois.postgresql.json.Jsonb;
import org.patois.type.ArrayValue;

/** Operators and functions that take JSON apart. */
public final class JsonReading {
  private JsonReading() {}

  static SqlError invalid(String message) {
    return SqlState.INVALID_PARAMETER_VALUE.error(message);
  }

  @SqlFunction(
      value = {
        "->(jsonb, text) -> jsonb",
        "->(jsonb, int8) -> jsonb",
        "#>(jsonb, text[]) -> jsonb"
      },
      help = "The value at a key, index or path.",
      safe = true)
  public static @Nullable Jsonb get(Jsonb json, Object step) {
    if (step instanceof Long index) {
      return json.get(Ints.saturatedCast(index));
    }
    return step instanceof String key
        ? json.get(key)
        : (Jsonb) JsonAccess.atPath(json, (ArrayValue) step);
  }

  @SqlFunction(
      value = {
        "->>(jsonb, text) -> text",
        "->>(jsonb, int8) -> text",
        "#>>(jsonb, text[]) -> text"
      },
      help = "The value at a key, index or path, as text.")
  public static @Nullable String getText(Jsonb json, Object step) {
    return JsonbCodec.text(get(json, step));
  }

  @SqlFunction(
      value = {
        "json_extract_path(jsonb, variadic text) -> jsonb",
        "jsonb_extract_path(jsonb, variadic text) -> jsonb"
      },
      help = "The value at a path.",
      safe = true)
  public static @Nullable Object extract(Jsonb json, @Nullable Object[] path) {
    return JsonAccess.extract(json, path);
  }

  @SqlFunction(
      value = {"json_extract_path(jsonb) -> jsonb", "jsonb_extract_path(jsonb) -> jsonb"},
      help = "The value at the empty path: itself.",
      safe = true)
  public static Jsonb whole(Jsonb json) {
    return json;
  }

  @SqlFunction(
      value = {"json_typeof(jsonb) -> text", "jsonb_typeof(jsonb) -> text"},
      help = "The kind of the outermost value.",
      safe = true)
  public static String typeOf(Jsonb json) {
    return json.kind().label();
  }

  @SqlFunction(
      value = {"json_array_length(jsonb) -> int8", "jsonb_array_length(jsonb) -> int8"},
      help = "The number of elements.")
  public static long length(Jsonb json) {
    return JsonAccess.length(json);
  }

  @SqlFunction(value = "jsonb_pretty(jsonb) -> text", help = "The value, indented.")
  public static String pretty(Jsonb json) {
    return JsonbCodec.print(json, true);
  }

  private static @Nullable Object column(CallSite site, @Nullable Jsonb value) {
    return site.name().endsWith("_text") ? JsonbCodec.text(value) : value;
  }

  @SqlFunction(
      value = {
        "json_array_elements(jsonb) -> table(value jsonb)",
        "jsonb_array_elements(jsonb) -> table(value jsonb)",
        "json_array_elements_text(jsonb) -> table(value text)",
        "jsonb_array_elements_text(jsonb) -> table(value text)"
      },
      help = "An array's elements.")
  public static Iterator<@Nullable Object[]> elements(CallSite site, Jsonb json) {
    if (json.kind() != Kind.ARRAY) {
      throw invalid("cannot be called on a non-array");
    }
    return json.items().stream()
        .<@Nullable Object[]>map(item -> new @Nullable Object[] {column(site, item)})
        .iterator();
  }

  @SqlFunction(
      value = {
        "json_each(jsonb) -> table(key text, value jsonb)",
        "jsonb_each(jsonb) -> table(key text, value jsonb)",
        "json_each_text(jsonb) -> table(key text, value text)",
        "jsonb_each_text(jsonb) -> table(key text, value text)"
      },
      help = "An object's keys and values.")
  public static Iterator<@Nullable Object[]> pairs(CallSite site, Jsonb json) {
    if (json.kind() != Kind.OBJECT) {
      throw invalid(
          "cannot deconstruct " + (json.kind().isScalar() ? "a scalar" : "an array as an object"));
    }
    return JsonbCodec.sortedKeys(json).stream()
        .<@Nullable Object[]>map(key -> new @Nullable Object[] {key, column(site, json.get(key))})
        .iterator();
  }

  @SqlFunction(
      value = {"json_object_keys(jsonb) -> setof text", "jsonb_object_keys(jsonb) -> setof text"},
      help = "An object's keys.")
  public static Iterator<String> keys(Jsonb json) {
    if (json.kind() != Kind.OBJECT) {
      throw invalid(
          "cannot call json_object_keys on " + (json.kind().isScalar() ? "a scalar" : "an array"));
    }
    return JsonbCodec.sortedKeys(json).iterator();
  }
}
