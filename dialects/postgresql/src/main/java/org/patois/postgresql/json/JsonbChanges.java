package org.patois.postgresql.json;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.function.SqlFunction;
import org.patois.postgresql.array.ArrayConstruction;
import org.patois.type.ArrayValue;

/** Making a JSON value that differs from another. */
public final class JsonbChanges {
  private JsonbChanges() {}

  @SqlFunction(
      value = {"||(jsonb, jsonb) -> jsonb", "jsonb_concat(jsonb, jsonb) -> jsonb"},
      help = "Merges two objects; joins anything else as arrays.")
  public static Jsonb concatenate(Jsonb a, Jsonb b) {
    if (a.kind() == Json.Kind.OBJECT && b.kind() == Json.Kind.OBJECT) {
      return Jsonb.object(join(a.keys(), b.keys()), join(a.items(), b.items()));
    }
    return Jsonb.array(
        join(
            a.kind() == Json.Kind.ARRAY ? a.items() : List.of(a),
            b.kind() == Json.Kind.ARRAY ? b.items() : List.of(b)));
  }

  private static <T> List<T> join(List<T> a, List<T> b) {
    return Stream.concat(a.stream(), b.stream()).toList();
  }

  @SqlFunction(
      value = {"-(jsonb, text) -> jsonb", "jsonb_delete(jsonb, text) -> jsonb"},
      help = "Removes a key, or the elements equal to a string.")
  public static Jsonb deleteKey(Jsonb jsonb, String key) {
    return deleteKeys(jsonb, ArrayValue.of(List.of(key)));
  }

  @SqlFunction(
      value = "jsonb_delete(jsonb, variadic text) -> jsonb",
      help = "Removes several keys or strings.")
  public static Jsonb deleteEach(Jsonb jsonb, @Nullable Object[] keys) {
    return deleteKeys(jsonb, ArrayValue.of(Arrays.asList(keys)));
  }

  @SqlFunction(value = "-(jsonb, text[]) -> jsonb", help = "Removes several keys or strings.")
  public static Jsonb deleteKeys(Jsonb jsonb, ArrayValue keys) {
    Set<@Nullable Object> removed = new HashSet<>(flat(keys));
    checkContainer(jsonb, "delete from");
    if (jsonb.kind() == Json.Kind.OBJECT) {
      return without(jsonb, i -> removed.contains(jsonb.keys().get(i)));
    }
    return without(
        jsonb,
        i ->
            jsonb.items().get(i).kind() == Json.Kind.STRING
                && removed.contains(jsonb.items().get(i).scalar()));
  }

  @SqlFunction(
      value = {"-(jsonb, int4) -> jsonb", "jsonb_delete(jsonb, int4) -> jsonb"},
      help = "Removes an array's element.")
  public static Jsonb deleteIndex(Jsonb jsonb, int index) {
    if (checkContainer(jsonb, "delete from").kind() == Json.Kind.OBJECT) {
      throw SqlState.INVALID_PARAMETER_VALUE.error("cannot delete from object using integer index");
    }
    return without(jsonb, i -> i == index || i == index + jsonb.items().size() && index < 0);
  }

  /** An array or an object without the items at some places. */
  static Jsonb without(Jsonb container, IntPredicate removed) {
    List<Integer> kept =
        IntStream.range(0, container.items().size()).filter(removed.negate()).boxed().toList();
    List<Jsonb> items = kept.stream().map(container.items()::get).toList();
    return container.kind() == Json.Kind.ARRAY
        ? Jsonb.array(items)
        : Jsonb.object(kept.stream().map(container.keys()::get).toList(), items);
  }

  @SqlFunction(
      value = {"#-(jsonb, text[]) -> jsonb", "jsonb_delete_path(jsonb, text[]) -> jsonb"},
      help = "Removes the part at a path.")
  public static Jsonb deletePath(Jsonb jsonb, ArrayValue path) {
    PathEdit edit = new PathEdit(PathEdit.Action.DELETE, flat(path), Jsonb.NULL);
    return checkContainer(jsonb, "delete path in").items().isEmpty() ? jsonb : edit.apply(jsonb);
  }

  @SqlFunction(
      value =
          "jsonb_set(jsonb_in jsonb, path text[], replacement jsonb, create_if_missing bool = true) -> jsonb",
      help = "Replaces or adds the part at a path.")
  public static Jsonb set(Jsonb jsonb, ArrayValue path, Jsonb value, boolean create) {
    PathEdit edit =
        new PathEdit(create ? PathEdit.Action.SET : PathEdit.Action.REPLACE, flat(path), value);
    return checkContainer(jsonb, "set path in").items().isEmpty() && !create
        ? jsonb
        : edit.apply(jsonb);
  }

  @SqlFunction(
      value =
          "jsonb_set_lax(jsonb_in jsonb, path text[], replacement jsonb, create_if_missing bool = true, null_value_treatment text = use_json_null) -> jsonb",
      help = "Like jsonb_set, with a choice of what a NULL replacement means.",
      strict = false)
  public static @Nullable Jsonb setLax(
      @Nullable Jsonb jsonb,
      @Nullable ArrayValue path,
      @Nullable Jsonb value,
      @Nullable Boolean create,
      @Nullable String treatment) {
    if (jsonb == null || path == null || create == null) {
      return null;
    }
    if (value != null && treatment != null) {
      return set(jsonb, path, value, create);
    }
    return switch (String.valueOf(treatment)) {
      case "use_json_null" -> set(jsonb, path, Jsonb.NULL, create);
      case "delete_key" -> deletePath(jsonb, path);
      case "return_target" -> jsonb;
      case "raise_exception" ->
          throw SqlState.NULL_VALUE_NOT_ALLOWED.error("JSON value must not be null");
      default ->
          throw SqlState.INVALID_PARAMETER_VALUE.error(
              "null_value_treatment must be \"delete_key\", \"return_target\", \"use_json_null\", or \"raise_exception\"");
    };
  }

  @SqlFunction(
      value =
          "jsonb_insert(jsonb_in jsonb, path text[], replacement jsonb, insert_after bool = false) -> jsonb",
      help = "Inserts a value before or after an element, or under a new key.")
  public static Jsonb insert(Jsonb jsonb, ArrayValue path, Jsonb value, boolean after) {
    return new PathEdit(
            after ? PathEdit.Action.INSERT_AFTER : PathEdit.Action.INSERT_BEFORE, flat(path), value)
        .apply(checkContainer(jsonb, "set path in"));
  }

  /** The result of {@code SET jsonb[a][b] = value}. Each subscript is a String or an Integer. */
  public static Jsonb assign(
      @Nullable Jsonb jsonb, List<@Nullable Object> subscripts, @Nullable Jsonb value) {
    if (subscripts.stream().anyMatch(Objects::isNull)) {
      throw SqlState.NULL_VALUE_NOT_ALLOWED.error("jsonb subscript in assignment must not be null");
    }
    Jsonb target =
        jsonb != null ? jsonb : PathEdit.emptyContainer(subscripts.get(0) instanceof Integer);
    return new PathEdit(PathEdit.Action.ASSIGN, subscripts, value == null ? Jsonb.NULL : value)
        .apply(target);
  }

  @SqlFunction(
      value = "json_strip_nulls(json) -> json",
      help = "Removes the keys whose values are null, at every depth.")
  public static JsonText stripNulls(JsonText json) {
    return JsonText.parse(JsonPrinter.withoutNullFields(json.open()));
  }

  @SqlFunction(
      value = "jsonb_strip_nulls(jsonb) -> jsonb",
      help = "Removes the keys whose values are null, at every depth.")
  public static Jsonb stripJsonbNulls(Jsonb jsonb) {
    return Jsonb.parse(JsonPrinter.withoutNullFields(jsonb));
  }

  private static List<@Nullable Object> flat(ArrayValue array) {
    if (array.dimensions() > 1) {
      throw ArrayConstruction.wrongSubscripts();
    }
    return array.elements();
  }

  private static Jsonb checkContainer(Jsonb jsonb, String action) {
    if (jsonb.kind().isScalar()) {
      throw SqlState.INVALID_PARAMETER_VALUE.error("cannot %s scalar", action);
    }
    return jsonb;
  }
}
