package org.patois.postgresql.json;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.function.SqlFunction;
import org.patois.type.ArrayValue;

/** Reading one part of a JSON value. A part has the type of the whole. */
public final class JsonAccess {
  private JsonAccess() {}

  @SqlFunction(
      value = {
        "->(json, text) -> json",
        "->(jsonb, text) -> jsonb",
        "json_object_field(json, text) -> json",
        "jsonb_object_field(jsonb, text) -> jsonb"
      },
      help = "The value of an object's key.")
  public static @Nullable Object field(Json json, String key) {
    return json.open().get(key);
  }

  @SqlFunction(
      value = {
        "->>(json, text) -> text",
        "->>(jsonb, text) -> text",
        "json_object_field_text(json, text) -> text",
        "jsonb_object_field_text(jsonb, text) -> text"
      },
      help = "The value of an object's key, as text.")
  public static @Nullable String fieldText(Json json, String key) {
    return text(json.open().get(key));
  }

  @SqlFunction(
      value = {
        "->(json, int4) -> json",
        "->(jsonb, int4) -> jsonb",
        "json_array_element(json, int4) -> json",
        "jsonb_array_element(jsonb, int4) -> jsonb"
      },
      help = "An array's element, counted from 0, or from the end if negative.")
  public static @Nullable Object element(Json json, int index) {
    // PostgreSQL stores a jsonb scalar as an array of one element, and here it shows.
    boolean wholeScalar =
        json instanceof Jsonb && json.kind().isScalar() && (index == 0 || index == -1);
    return wholeScalar ? json : json.open().get(index);
  }

  @SqlFunction(
      value = {
        "->>(json, int4) -> text",
        "->>(jsonb, int4) -> text",
        "json_array_element_text(json, int4) -> text",
        "jsonb_array_element_text(jsonb, int4) -> text"
      },
      help = "An array's element, as text.")
  public static @Nullable String elementText(Json json, int index) {
    return text((Json) element(json, index));
  }

  @SqlFunction(
      value = {"#>(json, text[]) -> json", "#>(jsonb, text[]) -> jsonb"},
      help = "The part at a path of keys and indexes.")
  public static @Nullable Object atPath(Json json, ArrayValue path) {
    return follow(json, path.elements());
  }

  @SqlFunction(
      value = {"#>>(json, text[]) -> text", "#>>(jsonb, text[]) -> text"},
      help = "The part at a path, as text.")
  public static @Nullable String textAtPath(Json json, ArrayValue path) {
    return text(follow(json, path.elements()));
  }

  @SqlFunction(
      value = {
        "json_extract_path(from_json json, variadic path_elems text) -> json",
        "jsonb_extract_path(from_json jsonb, variadic path_elems text) -> jsonb"
      },
      help = "The part at a path of keys and indexes.")
  public static @Nullable Object extract(Json json, @Nullable Object[] path) {
    return follow(json, Arrays.asList(path));
  }

  @SqlFunction(
      value = {
        "json_extract_path_text(from_json json, variadic path_elems text) -> text",
        "jsonb_extract_path_text(from_json jsonb, variadic path_elems text) -> text"
      },
      help = "The part at a path, as text.")
  public static @Nullable String extractText(Json json, @Nullable Object[] path) {
    return text(follow(json, Arrays.asList(path)));
  }

  /** Reads {@code jsonb[key]}, where the key is a String or an Integer. */
  public static @Nullable Jsonb subscript(Jsonb jsonb, Object key) {
    return (Jsonb) step(jsonb, key.toString());
  }

  private static @Nullable Json follow(Json json, List<@Nullable Object> path) {
    if (path.contains(null)) {
      return null;
    }
    Json part = json.open();
    for (int i = 0; part != null && i < path.size(); i++) {
      part = step(part, String.valueOf(path.get(i)));
    }
    return part;
  }

  private static @Nullable Json step(Json json, String key) {
    Integer index = json.kind() == Json.Kind.ARRAY ? index(key) : null;
    return index == null ? json.get(key) : json.get(index);
  }

  /** The array index that a step of a path spells, or null. */
  static @Nullable Integer index(String step) {
    String digits = step.stripLeading();
    try {
      return digits.chars().allMatch(c -> c <= '9') ? Integer.valueOf(digits) : null;
    } catch (NumberFormatException e) {
      return null;
    }
  }

  private static @Nullable String text(@Nullable Json json) {
    return json == null ? null : json.text();
  }

  @SqlFunction(
      value = {"json_typeof(json) -> text", "jsonb_typeof(jsonb) -> text"},
      help = "The kind of the value: object, array, string, number, boolean or null.",
      safe = true)
  public static String typeOf(Json json) {
    return json.kind().label();
  }

  @SqlFunction(
      value = {"json_array_length(json) -> int4", "jsonb_array_length(jsonb) -> int4"},
      help = "The number of an array's elements.")
  public static int length(Json json) {
    if (json.kind() != Json.Kind.ARRAY) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "cannot get array length of a %s", json.kind().isScalar() ? "scalar" : "non-array");
    }
    return json.items().size();
  }

  @SqlFunction(value = "jsonb_pretty(jsonb) -> text", help = "The value as indented text.")
  public static String pretty(Jsonb jsonb) {
    return JsonPrinter.indented(jsonb);
  }
}
