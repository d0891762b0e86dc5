package org.patois.postgresql.array;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.type.ArrayValue;
import org.patois.type.Ordering;

/** Functions that compare an array's elements. */
public final class ArraySearch {
  /** Up to this many sought elements, scanning is quicker than hashing. */
  private static final int SCAN_LIMIT = 8;

  private ArraySearch() {}

  private static Ordering elementOrder(CallSite site) {
    return site.argumentType(0).element().ordering(site.collation());
  }

  /** Tests for one value, where NULL matches NULL. */
  private static boolean same(Ordering ordering, @Nullable Object a, @Nullable Object b) {
    return ordering.compareNullable(a, b, false) == 0;
  }

  /** How many of the sought elements the array holds. NULL is never held. */
  private static int countHeld(CallSite site, ArrayValue array, ArrayValue sought) {
    Ordering ordering = elementOrder(site);
    Set<@Nullable Object> keys =
        sought.size() > SCAN_LIMIT ? new HashSet<>(array.map(ordering::key).elements()) : null;
    int count = 0;
    for (Object element : sought.elements()) {
      if (element != null
          && (keys == null
              ? indexOf(ordering, array, element, 0) >= 0
              : keys.contains(ordering.key(element)))) {
        count++;
      }
    }
    return count;
  }

  private static int indexOf(
      Ordering ordering, ArrayValue array, @Nullable Object element, long from) {
    for (long i = Math.max(0, from); i < array.size(); i++) {
      if (same(ordering, array.get((int) i), element)) {
        return (int) i;
      }
    }
    return -1;
  }

  @SqlFunction(
      value = "@>(anyarray, anyarray) -> bool",
      help = "Whether the first array holds every element of the second.")
  public static boolean contains(CallSite site, ArrayValue a, ArrayValue b) {
    return countHeld(site, a, b) == b.size();
  }

  @SqlFunction(
      value = "<@(anyarray, anyarray) -> bool",
      help = "Whether the second array holds every element of the first.")
  public static boolean isContained(CallSite site, ArrayValue a, ArrayValue b) {
    return contains(site, b, a);
  }

  @SqlFunction(
      value = "&&(anyarray, anyarray) -> bool",
      help = "Whether two arrays share an element.")
  public static boolean overlap(CallSite site, ArrayValue a, ArrayValue b) {
    return countHeld(site, a, b) > 0;
  }

  @SqlFunction(
      value = "array_position(anycompatiblearray, anycompatible) -> int4",
      help = "The subscript of the first element that is not distinct from a value.",
      strict = false)
  public static @Nullable Integer position(
      CallSite site, @Nullable ArrayValue array, @Nullable Object element) {
    return positionFrom(site, array, element, Integer.MIN_VALUE);
  }

  @SqlFunction(
      value = "array_position(anycompatiblearray, anycompatible, int4) -> int4",
      help = "Like array_position, from a subscript on.",
      strict = false)
  public static @Nullable Integer positionFrom(
      CallSite site,
      @Nullable ArrayValue array,
      @Nullable Object element,
      @Nullable Integer start) {
    if (array == null
        || checkFlat(array, "searching for elements in").size() == 0
        || (element == null && !array.elements().contains(null))) {
      return null;
    }
    if (start == null) {
      throw SqlState.NULL_VALUE_NOT_ALLOWED.error("initial position must not be null");
    }
    int index = indexOf(elementOrder(site), array, element, (long) start - array.lowerBound(0));
    return index < 0 ? null : index + array.lowerBound(0);
  }

  @SqlFunction(
      value = "array_positions(anycompatiblearray, anycompatible) -> int4[]",
      help = "The subscripts of all elements that are not distinct from a value.",
      strict = false)
  public static @Nullable ArrayValue positions(
      CallSite site, @Nullable ArrayValue array, @Nullable Object element) {
    if (array == null || checkFlat(array, "searching for elements in").size() == 0) {
      return array;
    }
    Ordering ordering = elementOrder(site);
    return ArrayValue.of(
        IntStream.range(0, array.size())
            .filter(i -> same(ordering, array.get(i), element))
            .mapToObj(i -> i + array.lowerBound(0))
            .toList());
  }

  @SqlFunction(
      value = "array_remove(anycompatiblearray, anycompatible) -> anycompatiblearray",
      help = "Removes the elements that are not distinct from a value.",
      strict = false)
  public static @Nullable ArrayValue remove(
      CallSite site, @Nullable ArrayValue array, @Nullable Object element) {
    if (array == null || checkFlat(array, "removing elements from").size() == 0) {
      return array;
    }
    Ordering ordering = elementOrder(site);
    List<@Nullable Object> kept = new ArrayList<>(array.elements());
    kept.removeIf(item -> same(ordering, item, element));
    return ArrayBuilder.startingAt(array.lowerBound(0), kept);
  }

  @SqlFunction(
      value =
          "array_replace(anycompatiblearray, anycompatible, anycompatible) -> anycompatiblearray",
      help = "Replaces the elements that are not distinct from a value.",
      strict = false)
  public static @Nullable ArrayValue replace(
      CallSite site,
      @Nullable ArrayValue array,
      @Nullable Object element,
      @Nullable Object replacement) {
    if (array == null || array.size() == 0) {
      return array;
    }
    Ordering ordering = elementOrder(site);
    @Nullable Object[] elements = new Object[array.size()];
    for (int i = 0; i < elements.length; i++) {
      elements[i] = same(ordering, array.get(i), element) ? replacement : array.get(i);
    }
    return ArrayValue.of(elements, array.lengths(), array.lowerBounds());
  }

  private static ArrayValue checkFlat(ArrayValue array, String action) {
    if (array.dimensions() > 1) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error(
          "%s multidimensional arrays is not supported", action);
    }
    return array;
  }

  @SqlFunction(
      value = "width_bucket(anycompatible, anycompatiblearray) -> int4",
      help = "The bucket of a value, given the sorted lower bounds of the buckets.")
  public static int bucket(CallSite site, Object value, ArrayValue thresholds) {
    if (thresholds.dimensions() > 1) {
      throw SqlState.ARRAY_SUBSCRIPT_ERROR.error("thresholds must be one-dimensional array");
    }
    if (thresholds.elements().contains(null)) {
      throw SqlState.NULL_VALUE_NOT_ALLOWED.error("thresholds array must not contain NULLs");
    }
    Ordering ordering = site.argumentType(1).element().ordering(site.collation());
    int low = 0;
    int high = thresholds.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (ordering.compareNullable(value, thresholds.get(middle), false) < 0) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
