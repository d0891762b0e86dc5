package org.patois.postgresql.json;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.postgresql.array.ArrayConstruction;
import org.patois.postgresql.text.TextFamily;
import org.patois.session.Session;
import org.patois.type.ArrayValue;
import org.patois.type.DataType;

/** Making JSON from SQL values. */
public final class JsonConstruction {
  private JsonConstruction() {}

  @SqlFunction(
      value = {"to_json(anyelement) -> json", "to_jsonb(anyelement) -> jsonb"},
      help = "Converts any value: arrays to arrays, rows to objects.")
  public static Object toJson(Session session, CallSite site, Object value) {
    return layOut(session, site, value, false);
  }

  @SqlFunction(
      value = {
        "array_to_json(anyarray, bool = false) -> json",
        "row_to_json(record, bool = false) -> json"
      },
      help = "Converts an array or a row; if asked, with a line for each item.")
  public static Object layOut(Session session, CallSite site, Object value, boolean lines) {
    return new JsonWriter(session)
        .value(site.argumentType(0), value, lines ? ",\n " : ",")
        .finish(site, "");
  }

  @SqlFunction(
      value = {"json_build_array() -> json", "jsonb_build_array() -> jsonb"},
      help = "An empty array.")
  public static Object emptyArray(Session session, CallSite site) {
    return new JsonWriter(session).finish(site, "[]");
  }

  @SqlFunction(
      value = {"json_build_object() -> json", "jsonb_build_object() -> jsonb"},
      help = "An empty object.")
  public static Object emptyObject(Session session, CallSite site) {
    return new JsonWriter(session).finish(site, "{}");
  }

  @SqlFunction(
      value = {
        "json_build_array(variadic any) -> json",
        "jsonb_build_array(variadic any) -> jsonb"
      },
      help = "An array of the arguments.",
      strict = false)
  public static @Nullable Object buildArray(
      Session session, CallSite site, @Nullable Object @Nullable [] values) {
    if (values == null) {
      return null;
    }
    JsonWriter writer = new JsonWriter(session).raw("[");
    for (int i = 0; i < values.length; i++) {
      writer.raw(i == 0 ? "" : ", ").value(site.argumentType(i), values[i]);
    }
    return writer.finish(site, "]");
  }

  @SqlFunction(
      value = {
        "json_build_object(variadic any) -> json",
        "jsonb_build_object(variadic any) -> jsonb"
      },
      help = "An object of alternating keys and values.",
      strict = false)
  public static @Nullable Object buildObject(
      Session session, CallSite site, @Nullable Object @Nullable [] values) {
    if (values == null) {
      return null;
    }
    if (values.length % 2 != 0) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "argument list must have even number of elements");
    }
    for (int i = 0; JsonWriter.isBinary(site) && i < values.length; i += 2) {
      if (values[i] == null) {
        throw SqlState.INVALID_PARAMETER_VALUE.error("argument %d: key must not be null", i + 1);
      }
    }
    return object(session, site, Arrays.asList(values), site::argumentType);
  }

  @SqlFunction(
      value = {"json_object(text[]) -> json", "jsonb_object(text[]) -> jsonb"},
      help = "An object from alternating keys and values, or from an array of pairs.")
  public static Object fromPairs(Session session, CallSite site, ArrayValue pairs) {
    if (pairs.dimensions() > 2) {
      throw ArrayConstruction.wrongSubscripts();
    }
    if (pairs.dimensions() == 2 && pairs.length(1) != 2) {
      throw SqlState.ARRAY_SUBSCRIPT_ERROR.error("array must have two columns");
    }
    if (pairs.size() % 2 != 0) {
      throw SqlState.ARRAY_SUBSCRIPT_ERROR.error("array must have even number of elements");
    }
    return object(session, site, pairs.elements(), i -> TextFamily.TEXT);
  }

  @SqlFunction(
      value = {"json_object(text[], text[]) -> json", "jsonb_object(text[], text[]) -> jsonb"},
      help = "An object from an array of keys and an array of values.")
  public static Object fromKeysAndValues(
      Session session, CallSite site, ArrayValue keys, ArrayValue values) {
    if (keys.dimensions() > 1 || keys.dimensions() != values.dimensions()) {
      throw ArrayConstruction.wrongSubscripts();
    }
    if (keys.size() != values.size()) {
      throw SqlState.ARRAY_SUBSCRIPT_ERROR.error("mismatched array dimensions");
    }
    List<@Nullable Object> pairs = new ArrayList<>();
    for (int i = 0; i < keys.size(); i++) {
      pairs.add(keys.get(i));
      pairs.add(values.get(i));
    }
    return object(session, site, pairs, i -> TextFamily.TEXT);
  }

  private static Json object(
      Session session, CallSite site, List<@Nullable Object> pairs, IntFunction<DataType> types) {
    JsonWriter writer = new JsonWriter(session).raw("{");
    for (int i = 0; i < pairs.size(); i += 2) {
      Object key = pairs.get(i);
      if (key == null) {
        throw nullKey();
      }
      writer.raw(i == 0 ? "" : ", ").key(types.apply(i), key);
      writer.raw(" : ").value(types.apply(i + 1), pairs.get(i + 1));
    }
    return writer.finish(site, "}");
  }

  static SqlError nullKey() {
    return SqlState.NULL_VALUE_NOT_ALLOWED.error("null value not allowed for object key");
  }
}
