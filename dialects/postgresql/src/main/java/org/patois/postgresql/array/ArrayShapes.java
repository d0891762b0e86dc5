package org.patois.postgresql.array;

import java.util.Collections;
import java.util.Iterator;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.postgresql.number.NumberSeries;
import org.patois.session.Limits;
import org.patois.session.Session;
import org.patois.type.ArrayValue;
import org.patois.type.DataType;

/** Reading an array's bounds and elements. */
public final class ArrayShapes {
  private ArrayShapes() {}

  private static boolean has(ArrayValue array, int dimension) {
    return dimension >= 1 && dimension <= array.dimensions();
  }

  @SqlFunction(
      value = "cardinality(anyarray) -> int4",
      help = "The number of elements in all dimensions.",
      safe = true)
  public static int cardinality(ArrayValue array) {
    return array.size();
  }

  @SqlFunction(
      value = "array_ndims(anyarray) -> int4",
      help = "The number of dimensions; NULL for an empty array.",
      safe = true)
  public static @Nullable Integer dimensions(ArrayValue array) {
    return array.size() == 0 ? null : array.dimensions();
  }

  @SqlFunction(
      value = "array_length(anyarray, int4) -> int4",
      help = "The length of a dimension.",
      safe = true)
  public static @Nullable Integer length(ArrayValue array, int dimension) {
    return has(array, dimension) ? array.length(dimension - 1) : null;
  }

  @SqlFunction(
      value = "array_lower(anyarray, int4) -> int4",
      help = "The lower bound of a dimension.",
      safe = true)
  public static @Nullable Integer lower(ArrayValue array, int dimension) {
    return has(array, dimension) ? array.lowerBound(dimension - 1) : null;
  }

  @SqlFunction(
      value = "array_upper(anyarray, int4) -> int4",
      help = "The upper bound of a dimension.",
      safe = true)
  public static @Nullable Integer upper(ArrayValue array, int dimension) {
    return has(array, dimension) ? array.upperBound(dimension - 1) : null;
  }

  @SqlFunction(
      value = "array_dims(anyarray) -> text",
      help = "The bounds of all dimensions, as text.",
      safe = true)
  public static @Nullable String bounds(ArrayValue array) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < array.dimensions(); i++) {
      text.append('[')
          .append(array.lowerBound(i))
          .append(':')
          .append(array.upperBound(i))
          .append(']');
    }
    return text.isEmpty() ? null : text.toString();
  }

  @SqlFunction(
      value = "unnest(anyarray) -> setof anyelement",
      help = "The elements, in storage order.",
      safe = true)
  public static Iterator<@Nullable Object> unnest(ArrayValue array) {
    return array.elements().iterator();
  }

  @SqlFunction(
      value = "generate_subscripts(anyarray, int4, bool = false) -> setof int4",
      help = "The subscripts of a dimension, in reverse if asked.",
      safe = true)
  public static Iterator<Integer> subscripts(ArrayValue array, int dimension, boolean reverse) {
    if (!has(array, dimension)) {
      return Collections.emptyIterator();
    }
    int lower = array.lowerBound(dimension - 1);
    int upper = array.upperBound(dimension - 1);
    return reverse
        ? NumberSeries.integersBy(upper, lower, -1)
        : NumberSeries.integers(lower, upper);
  }

  @SqlFunction(
      value = "array_to_string(anyarray, text, text = null) -> text",
      help =
          "Joins the elements with a delimiter. NULLs are left out, unless a text for them is given.",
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
    DataType type = site.argumentType(0).element();
    StringJoiner text = new StringJoiner(delimiter);
    for (Object element : array.elements()) {
      String item = element == null ? nullText : type.format(element, session);
      if (item != null) {
        Limits.checkValueSize(text.add(item).length());
      }
    }
    return text.toString();
  }
}
