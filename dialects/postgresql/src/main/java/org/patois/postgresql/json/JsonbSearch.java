package org.patois.postgresql.json;

import java.util.List;
import org.patois.function.SqlFunction;
import org.patois.session.Session;
import org.patois.type.ArrayValue;

/** Containment and existence. */
public final class JsonbSearch {
  private JsonbSearch() {}

  @SqlFunction(
      value = {"@>(jsonb, jsonb) -> bool", "jsonb_contains(jsonb, jsonb) -> bool"},
      help = "Whether the first value contains the second.",
      safe = true)
  public static boolean contains(Jsonb whole, Jsonb part) {
    // Only at the top does an array contain a bare scalar.
    return whole.kind() == Json.Kind.ARRAY && part.kind().isScalar()
        ? whole.items().contains(part)
        : covers(whole, part);
  }

  @SqlFunction(
      value = {"<@(jsonb, jsonb) -> bool", "jsonb_contained(jsonb, jsonb) -> bool"},
      help = "Whether the second value contains the first.",
      safe = true)
  public static boolean isContained(Jsonb part, Jsonb whole) {
    return contains(whole, part);
  }

  private static boolean covers(Jsonb whole, Jsonb part) {
    if (whole.kind() != part.kind() || part.kind().isScalar()) {
      return whole.equals(part);
    }
    for (int i = 0; i < part.items().size(); i++) {
      Jsonb wanted = part.items().get(i);
      Jsonb value = part.kind() == Json.Kind.OBJECT ? whole.get(part.keys().get(i)) : null;
      if (part.kind() == Json.Kind.OBJECT
          ? value == null || !covers(value, wanted)
          : !anyCovers(whole.items(), wanted)) {
        return false;
      }
    }
    return true;
  }

  private static boolean anyCovers(List<Jsonb> items, Jsonb part) {
    Session.checkRunning();
    for (Jsonb item : items) {
      if (covers(item, part)) {
        return true;
      }
    }
    return false;
  }

  @SqlFunction(
      value = {"?(jsonb, text) -> bool", "jsonb_exists(jsonb, text) -> bool"},
      help = "Whether a string is a key or an element at the top.",
      safe = true)
  public static boolean has(Jsonb jsonb, String key) {
    Session.checkRunning();
    return jsonb.kind() == Json.Kind.OBJECT
        ? jsonb.get(key) != null
        : contains(jsonb, Jsonb.string(key));
  }

  @SqlFunction(
      value = {"?|(jsonb, text[]) -> bool", "jsonb_exists_any(jsonb, text[]) -> bool"},
      help = "Whether any of the strings is a key or an element at the top.",
      safe = true)
  public static boolean hasAny(Jsonb jsonb, ArrayValue keys) {
    return keys.elements().stream().anyMatch(key -> key != null && has(jsonb, (String) key));
  }

  @SqlFunction(
      value = {"?&(jsonb, text[]) -> bool", "jsonb_exists_all(jsonb, text[]) -> bool"},
      help = "Whether all of the strings are keys or elements at the top.",
      safe = true)
  public static boolean hasAll(Jsonb jsonb, ArrayValue keys) {
    return keys.elements().stream().allMatch(key -> key == null || has(jsonb, (String) key));
  }
}
