package org.patois.postgresql.json;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.patois.postgresql.array.ArrayBuilder;
import org.patois.postgresql.number.Numeric;
import org.patois.postgresql.number.NumericCodec;
import org.patois.postgresql.text.Substrings;
import org.patois.session.Limits;
import org.patois.type.CodePointCollation;
import org.patois.type.Collation;
import org.patois.type.Ordering;

/** A jsonb value: numbers are numerics, and an object's keys are distinct, shorter ones first. */
public final class Jsonb implements Json, Comparable<Jsonb>, Ordering.Ordered {
  public static final Jsonb NULL = new Jsonb(Kind.NULL, "null", List.of(), List.of());

  private final Kind kind;

  /** The String, Numeric or Boolean of a scalar. */
  private final Object scalar;

  private final List<String> keys;
  private final List<Jsonb> items;
  private final int depth;

  private Jsonb(Kind kind, Object scalar, List<String> keys, List<Jsonb> items) {
    this.kind = kind;
    this.scalar = scalar;
    this.keys = keys;
    this.items = items;
    int deepest = 0;
    for (Jsonb item : items) {
      deepest = Math.max(deepest, item.depth + 1);
    }
    Limits.checkNesting(deepest);
    this.depth = deepest;
  }

  public static Jsonb parse(String text) {
    return of(JsonText.parse(text).open());
  }

  /** Converts a json value that has been opened. */
  static Jsonb of(JsonText json) {
    List<Jsonb> items = new ArrayList<>();
    for (JsonText item : json.items()) {
      items.add(of(item));
    }
    return switch (json.kind()) {
      case NULL -> NULL;
      case STRING -> string(requireNonNull(json.text()));
      case NUMBER -> number(NumericCodec.read(json.toString()));
      case BOOLEAN -> bool(json.toString().equals("true"));
      case ARRAY -> array(items);
      case OBJECT -> object(json.keys(), items);
    };
  }

  public static Jsonb string(String value) {
    return new Jsonb(Kind.STRING, value, List.of(), List.of());
  }

  /** The number must be finite. */
  public static Jsonb number(Numeric value) {
    return new Jsonb(Kind.NUMBER, value, List.of(), List.of());
  }

  public static Jsonb bool(boolean value) {
    return new Jsonb(Kind.BOOLEAN, value, List.of(), List.of());
  }

  public static Jsonb array(List<Jsonb> items) {
    ArrayBuilder.checkSize(items.size());
    return new Jsonb(Kind.ARRAY, "", List.of(), List.copyOf(items));
  }

  /** Of repeated keys, the last counts. */
  public static Jsonb object(List<String> keys, List<Jsonb> values) {
    Map<String, Jsonb> sorted = new TreeMap<>(Jsonb::compareKeys);
    for (int i = 0; i < keys.size(); i++) {
      sorted.put(keys.get(i), values.get(i));
    }
    return new Jsonb(Kind.OBJECT, "", List.copyOf(sorted.keySet()), List.copyOf(sorted.values()));
  }

  private static int compareKeys(String a, String b) {
    int order = Substrings.octetLength(a) - Substrings.octetLength(b);
    return order != 0 ? order : CodePointCollation.compareText(a, b);
  }

  @Override
  public Kind kind() {
    return kind;
  }

  /** The String, Numeric or Boolean of a scalar other than null. */
  public Object scalar() {
    return scalar;
  }

  @Override
  public List<Jsonb> items() {
    return items;
  }

  @Override
  public List<String> keys() {
    return keys;
  }

  /** The place of a key among the keys; negative if it is absent. */
  int indexOf(String key) {
    return Collections.binarySearch(keys, key, Jsonb::compareKeys);
  }

  @Override
  public @Nullable Jsonb get(String key) {
    int index = indexOf(key);
    return index < 0 ? null : items.get(index);
  }

  @Override
  public @Nullable Jsonb get(int index) {
    int offset = index < 0 ? index + items.size() : index;
    return kind == Kind.ARRAY && offset >= 0 && offset < items.size() ? items.get(offset) : null;
  }

  @Override
  public @Nullable String text() {
    return kind == Kind.NULL ? null : kind.isScalar() ? scalar.toString() : toString();
  }

  @Override
  public Jsonb open() {
    return this;
  }

  /** PostgreSQL's order, in which an empty array, though only at the top, comes before scalars. */
  @Override
  public int compareTo(Jsonb other) {
    int order = Boolean.compare(other.isEmptyArray(), isEmptyArray());
    return order != 0 ? order : compareNested(other);
  }

  @Override
  public Object plain() {
    return isEmptyArray() ? List.of() : plainNested();
  }

  private boolean isEmptyArray() {
    return kind == Kind.ARRAY && items.isEmpty();
  }

  private int compareNested(Jsonb other) {
    if (kind != other.kind) {
      return kind.compareTo(other.kind);
    }
    if (kind.isScalar()) {
      return (kind == Kind.STRING ? Collation.DEFAULT : Ordering.NATURAL)
          .compare(scalar, other.scalar);
    }
    int order = items.size() - other.items.size();
    for (int i = 0; order == 0 && i < items.size(); i++) {
      order =
          kind == Kind.OBJECT ? CodePointCollation.compareText(keys.get(i), other.keys.get(i)) : 0;
      order = order != 0 ? order : items.get(i).compareNested(other.items.get(i));
    }
    return order;
  }

  private Object plainNested() {
    if (kind.isScalar()) {
      return List.of(kind.ordinal(), Ordering.NATURAL.plain(scalar));
    }
    List<Object> parts = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      parts.add(List.of(kind == Kind.OBJECT ? keys.get(i) : "", items.get(i).plainNested()));
    }
    return List.of(kind.ordinal(), items.size(), parts);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Jsonb that && compareNested(that) == 0;
  }

  @Override
  public int hashCode() {
    return (scalar.hashCode() * 31 + keys.hashCode()) * 31 + items.hashCode() + kind.ordinal();
  }

  @Override
  public String toString() {
    return JsonPrinter.spaced(this);
  }
}
