package org.patois.cockroachdb.container;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.patois.cockroachdb.text.StringRewrites;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.postgresql.array.ArrayBuilder;
import org.patois.postgresql.array.ArraySearch;
import org.patois.session.Session;
import org.patois.type.ArrayValue;

/** Functions of arrays, which have one dimension and start at 1; an element may be an array. */
public final class ArrayFunctions {
  private ArrayFunctions() {}

  private static ArrayValue single(@Nullable Object element) {
    return ArrayValue.of(Collections.singletonList(element));
  }

  @SqlFunction(
      value = {"||(anyarray, anyarray) -> anyarray", "array_cat(anyarray, anyarray) -> anyarray"},
      help = "Concatenation.",
      strict = false)
  public static @Nullable ArrayValue concatenate(@Nullable ArrayValue a, @Nullable ArrayValue b) {
    if (a == null || b == null) {
      return a == null ? b : a;
    }
    List<@Nullable Object> all = new ArrayList<>(a.elements());
    all.addAll(b.elements());
    ArrayBuilder.checkSize(all.size());
    return ArrayValue.of(all);
  }

  @SqlFunction(
      value = {
        "||(anyarray, anyelement) -> anyarray",
        "array_append(anyarray, anyelement) -> anyarray"
      },
      help = "Adds an element at the end.",
      strict = false)
  public static @Nullable ArrayValue withLast(
      @Nullable ArrayValue array, @Nullable Object element) {
    return concatenate(array, single(element));
  }

  @SqlFunction(
      value = {
        "||(anyelement, anyarray) -> anyarray",
        "array_prepend(anyelement, anyarray) -> anyarray"
      },
      help = "Adds an element at the start.",
      strict = false)
  public static @Nullable ArrayValue withFirst(
      @Nullable Object element, @Nullable ArrayValue array) {
    return concatenate(single(element), array);
  }

  @SqlFunction(
      value = {"array_length(anyarray, int8) -> int8", "array_upper(anyarray, int8) -> int8"},
      help = "The length of a dimension.",
      safe = true)
  public static @Nullable Long length(ArrayValue array, long dimension) {
    if (array.size() == 0 || dimension < 1) {
      return null;
    }
    if (dimension == 1) {
      return (long) array.size();
    }
    return array.get(0) instanceof ArrayValue inner ? length(inner, dimension - 1) : null;
  }

  @SqlFunction(
      value = "array_lower(anyarray, int8) -> int8",
      help = "The first index of a dimension.",
      safe = true)
  public static @Nullable Long lower(ArrayValue array, long dimension) {
    return length(array, dimension) == null ? null : (Long) 1L;
  }

  @SqlFunction(
      value = "array_positions(anyarray, anyelement) -> int8[]",
      help = "The indexes of a value.",
      strict = false)
  public static @Nullable ArrayValue positions(
      CallSite site, @Nullable ArrayValue array, @Nullable Object value) {
    ArrayValue found = ArraySearch.positions(site, array, value);
    return found == null ? null : found.map(index -> ((Integer) index).longValue());
  }

  @SqlFunction(
      value = "array_position(anyarray, anyelement) -> int8",
      help = "The first index of a value.",
      strict = false)
  public static @Nullable Long position(
      CallSite site, @Nullable ArrayValue array, @Nullable Object value) {
    Integer found = ArraySearch.position(site, array, value);
    return found == null ? null : (Long) found.longValue();
  }

  @SqlFunction(
      value = "array_remove(anyarray, anyelement) -> anyarray",
      help = "Removes each occurrence of a value.",
      strict = false)
  public static @Nullable ArrayValue remove(
      CallSite site, @Nullable ArrayValue array, @Nullable Object value) {
    return ArraySearch.remove(site, array, value);
  }

  @SqlFunction(
      value = "array_replace(anyarray, anyelement, anyelement) -> anyarray",
      help = "Replaces each occurrence of a value.",
      strict = false)
  public static @Nullable ArrayValue replace(
      CallSite site, @Nullable ArrayValue array, @Nullable Object old, @Nullable Object value) {
    return ArraySearch.replace(site, array, old, value);
  }

  @SqlFunction(
      value = {
        "@>(anyarray, anyarray) -> bool",
        "<@(anyarray, anyarray) -> bool",
        "&&(anyarray, anyarray) -> bool"
      },
      help = "Contains, is contained in, or overlaps.")
  public static boolean compareAsSets(CallSite site, ArrayValue a, ArrayValue b) {
    return switch (site.name()) {
      case "@>" -> ArraySearch.contains(site, a, b);
      case "<@" -> ArraySearch.isContained(site, a, b);
      default -> ArraySearch.overlap(site, a, b);
    };
  }

  @SqlFunction(
      value = "width_bucket(anyelement, anyarray) -> int8",
      help = "The number of sorted bounds at or below a value.")
  public static long bucket(CallSite site, Object value, ArrayValue bounds) {
    return ArraySearch.bucket(site, value, bounds);
  }

  @SqlFunction(
      value = "array_to_string(anyarray, text, text = null) -> text",
      help = "Joins the elements; NULLs are left out unless text is given for them.",
      strict = false)
  public static @Nullable String join(
      Session session,
      CallSite site,
      @Nullable ArrayValue array,
      @Nullable String delimiter,
      @Nullable String nullText) {
    if (array == null || delimiter == null) {
      return null;
    }
    Object[] texts =
        array.elements().stream()
            .map(
                item ->
                    item == null
                        ? nullText
                        : item instanceof Boolean
                            ? item.toString()
                            : site.argumentType(0).element().codec().formatInArray(item, session))
            .toArray();
    return StringRewrites.concatWith(delimiter, texts);
  }

  @SqlFunction(value = "unnest(anyarray) -> setof anyelement", help = "The elements.")
  public static Iterator<@Nullable Object> unnest(ArrayValue array) {
    return array.elements().iterator();
  }

  @SqlFunction(
      value = {"information_schema._pg_expandarray(anyarray) -> table(x anyelement, n int8)"},
      help = "The elements and their indexes.")
  public static Iterator<@Nullable Object[]> expand(ArrayValue array) {
    return IntStream.range(0, array.size())
        .<@Nullable Object[]>mapToObj(i -> new @Nullable Object[] {array.get(i), i + 1L})
        .iterator();
  }

  @SqlFunction(
      value = "generate_subscripts(anyarray, int8 = 1, bool = false) -> setof int8",
      help = "The indexes of the first dimension, reversed if the flag is set.")
  public static Iterator<Long> subscripts(ArrayValue array, long dimension, boolean reversed) {
    return LongStream.rangeClosed(1, dimension == 1 ? array.size() : 0)
        .map(i -> reversed ? array.size() + 1 - i : i)
        .iterator();
  }
}
