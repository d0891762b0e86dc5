package org.patois.postgresql.json;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;

/** Turning an array or an object into rows. */
public final class JsonExpansion {
  private JsonExpansion() {}

  @SqlFunction(
      value = {
        "json_array_elements(from_json json) -> table(value json)",
        "jsonb_array_elements(from_json jsonb) -> table(value jsonb)"
      },
      help = "An array's elements.")
  public static Iterator<@Nullable Object[]> elements(CallSite site, Json json) {
    return rows(array(site, json), site);
  }

  @SqlFunction(
      value = {
        "json_array_elements_text(from_json json) -> table(value text)",
        "jsonb_array_elements_text(from_json jsonb) -> table(value text)"
      },
      help = "An array's elements, as text.")
  public static Iterator<@Nullable Object[]> elementTexts(CallSite site, Json json) {
    return rows(array(site, json).open(), site);
  }

  @SqlFunction(
      value = {
        "json_each(from_json json) -> table(key text, value json)",
        "jsonb_each(from_json jsonb) -> table(key text, value jsonb)",
        "json_each_text(from_json json) -> table(key text, value text)",
        "jsonb_each_text(from_json jsonb) -> table(key text, value text)"
      },
      help = "An object's keys and values.")
  public static Iterator<@Nullable Object[]> pairs(CallSite site, Json json) {
    if (json.kind() != Json.Kind.OBJECT) {
      throw invalid(
          json instanceof Jsonb
              ? "cannot call " + site.name() + " on a non-object"
              : json.kind().isScalar()
                  ? "cannot deconstruct a scalar"
                  : "cannot deconstruct an array as an object");
    }
    return rows(json.open(), site);
  }

  @SqlFunction(
      value = {"json_object_keys(json) -> setof text", "jsonb_object_keys(jsonb) -> setof text"},
      help = "An object's keys.")
  public static Iterator<String> keys(CallSite site, Json json) {
    return object(site.name(), json).open().keys().iterator();
  }

  static Json object(String caller, Json json) {
    if (json.kind() != Json.Kind.OBJECT) {
      throw invalid(
          "cannot call " + caller + " on " + (json.kind().isScalar() ? "a scalar" : "an array"));
    }
    return json;
  }

  private static Json array(CallSite site, Json json) {
    if (json.kind() != Json.Kind.ARRAY) {
      boolean scalar = json.kind().isScalar();
      throw invalid(
          json instanceof Jsonb
              ? "cannot extract elements from " + (scalar ? "a scalar" : "an object")
              : "cannot call " + site.name() + " on a " + (scalar ? "scalar" : "non-array"));
    }
    return json;
  }

  private static Iterator<@Nullable Object[]> rows(Json container, CallSite site) {
    boolean asText = site.name().endsWith("_text");
    List<@Nullable Object[]> rows = new ArrayList<>();
    for (Json item : container.items()) {
      Object value = asText ? item.text() : item;
      rows.add(
          container.kind() == Json.Kind.OBJECT
              ? new Object[] {container.keys().get(rows.size()), value}
              : new Object[] {value});
    }
    return rows.iterator();
  }

  private static SqlError invalid(String message) {
    return SqlState.INVALID_PARAMETER_VALUE.error(message);
  }
}
