package org.patois.cockroachdb.container;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.patois.cockroachdb.number.Decimal;
import org.patois.cockroachdb.number.NumberConversions;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.postgresql.json.Json.Kind;
import org.patois.postgresql.json.Jsonb;
import org.patois.postgresql.json.JsonbChanges;
import org.patois.postgresql.number.Numeric;
import org.patois.session.Session;
import org.patois.type.ArrayValue;
import org.patois.type.Category;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.RowValue;

/** Operators and functions that make or change JSON. */
public final class JsonWriting {
  private JsonWriting() {}

  static Jsonb convert(Session session, DataType type, @Nullable Object value) {
    if (value == null || value instanceof Jsonb) {
      return value == null ? Jsonb.NULL : (Jsonb) value;
    }
    if (value instanceof ArrayValue array) {
      return Jsonb.array(
          array.elements().stream().map(item -> convert(session, type.element(), item)).toList());
    }
    if (value instanceof RowValue row) {
      List<String> labels = new ArrayList<>();
      List<Jsonb> values = new ArrayList<>();
      for (Field field : row.fields()) {
        if (labels.contains(field.name())) {
          throw SqlState.SYNTAX_ERROR.error("found duplicate tuple label: \"%s\"", field.name());
        }
        values.add(convert(session, field.type(), row.get(labels.size())));
        labels.add(field.name());
      }
      return Jsonb.object(labels, values);
    }
    if (value instanceof Boolean truth) {
      return Jsonb.bool(truth);
    }
    if (type.category() != Category.NUMERIC) {
      return Jsonb.string(type.codec().formatForJson(value, session));
    }
    Decimal number = NumberConversions.toDecimal(value);
    return number.isFinite()
        ? Jsonb.number(Numeric.of(number.toBigDecimal()))
        : Jsonb.string(number.toString());
  }

  @SqlFunction(
      value = {
        "to_json(any) -> jsonb",
        "to_jsonb(any) -> jsonb",
        "row_to_json(record) -> jsonb",
        "array_to_json(anyarray) -> jsonb"
      },
      help = "The value as JSON.")
  public static Jsonb toJson(Session session, CallSite site, Object value) {
    return convert(session, site.argumentType(0), value);
  }

  @SqlFunction(
      value = "array_to_json(anyarray, bool) -> jsonb",
      help = "The array as JSON; the flag must be false.")
  public static Jsonb arrayToJson(
      Session session, CallSite site, ArrayValue array, boolean pretty) {
    if (pretty) {
      throw SqlError.unsupported("pretty printing");
    }
    return toJson(session, site, array);
  }

  @SqlFunction(
      value = {
        "json_build_array() -> jsonb",
        "jsonb_build_array() -> jsonb",
        "json_build_object() -> jsonb",
        "jsonb_build_object() -> jsonb"
      },
      help = "An empty array or object.",
      safe = true)
  public static Jsonb empty(CallSite site) {
    return site.name().endsWith("array")
        ? Jsonb.array(List.of())
        : Jsonb.object(List.of(), List.of());
  }

  @SqlFunction(
      value = {
        "json_build_array(variadic any) -> jsonb",
        "jsonb_build_array(variadic any) -> jsonb"
      },
      help = "An array of the arguments.")
  public static Jsonb buildArray(Session session, CallSite site, @Nullable Object[] values) {
    return Jsonb.array(
        IntStream.range(0, values.length)
            .mapToObj(i -> convert(session, site.argumentType(i), values[i]))
            .toList());
  }

  @SqlFunction(
      value = {
        "json_build_object(variadic any) -> jsonb",
        "jsonb_build_object(variadic any) -> jsonb"
      },
      help = "An object of keys and values in turn.")
  public static Jsonb buildObject(Session session, CallSite site, @Nullable Object[] arguments) {
    if (arguments.length % 2 != 0) {
      throw JsonReading.invalid("argument list must have even number of elements");
    }
    List<String> keys = new ArrayList<>();
    List<Jsonb> values = new ArrayList<>();
    for (int i = 0; i < arguments.length; i += 2) {
      Object key = arguments[i];
      if (key == null) {
        throw JsonReading.invalid("argument " + (i + 1) + " cannot be null");
      }
      if (key instanceof Jsonb || key instanceof ArrayValue || key instanceof RowValue) {
        throw JsonReading.invalid("key value must be scalar, not array, tuple, or json");
      }
      keys.add(
          key instanceof Boolean
              ? key.toString()
              : site.argumentType(i).codec().formatInArray(key, session));
      values.add(convert(session, site.argumentType(i + 1), arguments[i + 1]));
    }
    return Jsonb.object(keys, values);
  }

  @SqlFunction(
      value = {"json_object(text[]) -> jsonb", "jsonb_object(text[]) -> jsonb"},
      help = "An object of keys and values in turn.")
  public static Jsonb object(ArrayValue pairs) {
    if (pairs.size() % 2 != 0) {
      throw JsonReading.invalid("array must have even number of elements");
    }
    return object(pairs.size() / 2, i -> pairs.get(2 * i), i -> pairs.get(2 * i + 1));
  }

  @SqlFunction(
      value = {"json_object(text[], text[]) -> jsonb", "jsonb_object(text[], text[]) -> jsonb"},
      help = "An object of keys and values.")
  public static Jsonb object(ArrayValue keys, ArrayValue values) {
    if (keys.size() != values.size()) {
      throw JsonReading.invalid("mismatched array dimensions");
    }
    return object(keys.size(), keys::get, values::get);
  }

  private static Jsonb object(
      int size, IntFunction<@Nullable Object> keyAt, IntFunction<@Nullable Object> valueAt) {
    List<String> keys = new ArrayList<>();
    List<Jsonb> values = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      if (!(keyAt.apply(i) instanceof String key)) {
        throw JsonReading.invalid("null value not allowed for object key");
      }
      keys.add(key);
      values.add(valueAt.apply(i) instanceof String text ? Jsonb.string(text) : Jsonb.NULL);
    }
    return Jsonb.object(keys, values);
  }

  @SqlFunction(value = "||(jsonb, jsonb) -> jsonb", help = "Concatenation.")
  public static Jsonb concatenate(Jsonb a, Jsonb b) {
    if ((a.kind() == Kind.OBJECT && b.kind().isScalar())
        || (b.kind() == Kind.OBJECT && a.kind().isScalar())) {
      throw JsonReading.invalid("invalid concatenation of jsonb objects");
    }
    return JsonbChanges.concatenate(a, b);
  }

  @SqlFunction(
      value = {"-(jsonb, text) -> jsonb", "-(jsonb, int8) -> jsonb", "-(jsonb, text[]) -> jsonb"},
      help = "Removes keys, strings or an index.")
  public static Jsonb remove(Jsonb json, Object what) {
    if (what instanceof Long index) {
      return JsonbChanges.deleteIndex(json, Ints.saturatedCast(index));
    }
    return what instanceof String key
        ? JsonbChanges.deleteKey(json, key)
        : JsonbChanges.deleteKeys(json, (ArrayValue) what);
  }

  /** A NULL anywhere in a path is an error, even past a step that finds nothing. */
  private static ArrayValue checked(ArrayValue path) {
    int missing = path.elements().indexOf(null);
    if (missing >= 0) {
      throw SqlState.NULL_VALUE_NOT_ALLOWED.error(
          "path element at position %d is null", missing + 1);
    }
    return path;
  }

  @SqlFunction(
      value = {"#-(jsonb, text[]) -> jsonb", "json_remove_path(jsonb, text[]) -> jsonb"},
      help = "Removes the value at a path.")
  public static Jsonb removePath(Jsonb json, ArrayValue path) {
    try {
      return JsonbChanges.deletePath(json, checked(path));
    } catch (SqlError e) {
      throw e.is(SqlState.INVALID_TEXT_REPRESENTATION)
          ? new SqlError(
              e.state(),
              e.getMessage().replaceFirst("path element at position \\d+", "a path element"))
          : e;
    }
  }

  @SqlFunction(
      value = {
        "json_set(jsonb, text[], jsonb, bool = true) -> jsonb",
        "jsonb_set(jsonb, text[], jsonb, bool = true) -> jsonb"
      },
      help = "Replaces the value at a path, or adds it if the flag allows.")
  public static Jsonb set(Jsonb json, ArrayValue path, Jsonb value, boolean create) {
    return JsonbChanges.set(json, checked(path), value, create);
  }

  @SqlFunction(
      value = "jsonb_insert(jsonb, text[], jsonb, bool = false) -> jsonb",
      help = "Inserts a value before a path, or after it.")
  public static Jsonb insert(Jsonb json, ArrayValue path, Jsonb value, boolean after) {
    return JsonbChanges.insert(json, checked(path), value, after);
  }

  @SqlFunction(
      value = {"json_strip_nulls(jsonb) -> jsonb", "jsonb_strip_nulls(jsonb) -> jsonb"},
      help = "Removes the fields that are null.")
  public static Jsonb stripNulls(Jsonb json) {
    return JsonbChanges.stripJsonbNulls(json);
  }
}
