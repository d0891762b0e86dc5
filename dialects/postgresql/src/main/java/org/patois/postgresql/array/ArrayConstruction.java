package org.patois.postgresql.array;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.SqlFunction;
import org.patois.function.Volatility;
import org.patois.postgresql.number.IntegerOperators;
import org.patois.session.Session;
import org.patois.type.ArrayValue;

/** Making arrays from other arrays. */
public final class ArrayConstruction {
  private ArrayConstruction() {}

  @SqlFunction(
      value = {
        "||(anycompatiblearray, anycompatible) -> anycompatiblearray",
        "array_append(anycompatiblearray, anycompatible) -> anycompatiblearray"
      },
      help = "Adds an element at the end.",
      strict = false)
  public static ArrayValue append(@Nullable ArrayValue array, @Nullable Object element) {
    return insert(array == null ? ArrayValue.EMPTY : array, element, false);
  }

  @SqlFunction(
      value = {
        "||(anycompatible, anycompatiblearray) -> anycompatiblearray",
        "array_prepend(anycompatible, anycompatiblearray) -> anycompatiblearray"
      },
      help = "Adds an element at the start.",
      strict = false)
  public static ArrayValue prepend(@Nullable Object element, @Nullable ArrayValue array) {
    return insert(array == null ? ArrayValue.EMPTY : array, element, true);
  }

  private static ArrayValue insert(ArrayValue array, @Nullable Object element, boolean atStart) {
    if (array.dimensions() > 1) {
      throw SqlState.DATA_EXCEPTION.error("argument must be empty or one-dimensional array");
    }
    int lower = array.size() == 0 ? 1 : array.lowerBound(0);
    if (atStart && lower == Integer.MIN_VALUE) {
      throw IntegerOperators.outOfRange();
    }
    List<@Nullable Object> elements = new ArrayList<>(array.elements());
    elements.add(atStart ? 0 : elements.size(), element);
    return ArrayBuilder.startingAt(lower, elements);
  }

  @SqlFunction(
      value = {
        "||(anycompatiblearray, anycompatiblearray) -> anycompatiblearray",
        "array_cat(anycompatiblearray, anycompatiblearray) -> anycompatiblearray"
      },
      help = "Concatenates along the first dimension.",
      strict = false)
  public static @Nullable ArrayValue concatenate(@Nullable ArrayValue a, @Nullable ArrayValue b) {
    if (a == null || b == null) {
      return a == null ? b : a;
    }
    if (a.size() == 0 || b.size() == 0) {
      return a.size() == 0 ? b : a;
    }
    ArrayValue outer = a.dimensions() >= b.dimensions() ? a : b;
    ArrayValue inner = outer == a ? b : a;
    int extra = outer.dimensions() - inner.dimensions();
    boolean fits = extra <= 1;
    for (int i = 1; fits && i < outer.dimensions(); i++) {
      fits =
          outer.length(i) == inner.length(i - extra)
              && outer.lowerBound(i) == inner.lowerBound(i - extra);
    }
    if (!fits) {
      throw SqlState.ARRAY_SUBSCRIPT_ERROR.error("cannot concatenate incompatible arrays");
    }
    List<@Nullable Object> elements =
        new ArrayList<>(ArrayBuilder.checkSize((long) a.size() + b.size()));
    elements.addAll(a.elements());
    elements.addAll(b.elements());
    int[] lengths = outer.lengths();
    lengths[0] += extra == 0 ? inner.length(0) : 1;
    return ArrayValue.of(elements.toArray(), lengths, outer.lowerBounds());
  }

  @SqlFunction(
      value = "array_fill(anyelement, int4[]) -> anyarray",
      help = "An array of the given lengths, filled with a value.",
      strict = false)
  public static ArrayValue fill(@Nullable Object value, @Nullable ArrayValue lengths) {
    return fillFrom(value, lengths, lengths == null ? null : lengths.map(length -> 1));
  }

  @SqlFunction(
      value = "array_fill(anyelement, int4[], int4[]) -> anyarray",
      help = "An array of the given lengths and lower bounds, filled with a value.",
      strict = false)
  public static ArrayValue fillFrom(
      @Nullable Object value, @Nullable ArrayValue lengthArray, @Nullable ArrayValue boundArray) {
    if (lengthArray == null || boundArray == null) {
      throw SqlState.NULL_VALUE_NOT_ALLOWED.error(
          "dimension array or low bound array cannot be null");
    }
    int[] lengths = perDimension(lengthArray);
    ArrayValue.checkDimensions(lengths.length);
    int[] lowerBounds = perDimension(boundArray);
    if (lengths.length != lowerBounds.length) {
      throw wrongSubscripts();
    }
    int size = lengths.length == 0 ? 0 : 1;
    for (int length : lengths) {
      size = ArrayBuilder.checkSize(length < 0 ? length : (long) size * length);
    }
    @Nullable Object[] elements = new Object[size];
    Arrays.fill(elements, value);
    return ArrayValue.of(elements, lengths, lowerBounds);
  }

  private static int[] perDimension(ArrayValue numbers) {
    if (numbers.dimensions() > 1) {
      throw wrongSubscripts();
    }
    int[] values = new int[numbers.size()];
    for (int i = 0; i < values.length; i++) {
      Object value = numbers.get(i);
      if (value == null) {
        throw SqlState.NULL_VALUE_NOT_ALLOWED.error("dimension values cannot be null");
      }
      values[i] = (Integer) value;
    }
    return values;
  }

  public static SqlError wrongSubscripts() {
    return SqlState.ARRAY_SUBSCRIPT_ERROR.error("wrong number of array subscripts");
  }

  @SqlFunction(
      value = "trim_array(anyarray, int4) -> anyarray",
      help = "Removes the last n items of the first dimension.")
  public static ArrayValue trim(ArrayValue array, int count) {
    List<Integer> items = items(array);
    if (count < 0 || count > items.size()) {
      throw SqlState.ARRAY_SUBSCRIPT_ERROR.error(
          "number of elements to trim must be between 0 and %d", items.size());
    }
    int[] lowerBounds = array.lowerBounds();
    Arrays.fill(lowerBounds, 1);
    return select(array, items.subList(0, items.size() - count), lowerBounds);
  }

  @SqlFunction(
      value = "array_shuffle(anyarray) -> anyarray",
      help = "Puts the first dimension in random order.",
      volatility = Volatility.VOLATILE)
  public static ArrayValue shuffle(Session session, ArrayValue array) {
    List<Integer> items = items(array);
    Collections.shuffle(items, session.random());
    return select(array, items, array.lowerBounds());
  }

  @SqlFunction(
      value = "array_sample(anyarray, int4) -> anyarray",
      help = "Picks n items of the first dimension at random.",
      volatility = Volatility.VOLATILE)
  public static ArrayValue sample(Session session, ArrayValue array, int count) {
    List<Integer> items = items(array);
    if (count < 0 || count > items.size()) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "sample size must be between 0 and %d", items.size());
    }
    Collections.shuffle(items, session.random());
    int[] lowerBounds = array.lowerBounds();
    Arrays.fill(lowerBounds, 0, Math.min(1, lowerBounds.length), 1);
    return select(array, items.subList(0, count), lowerBounds);
  }

  /** The offsets along the first dimension. */
  private static List<Integer> items(ArrayValue array) {
    return IntStream.range(0, array.size() == 0 ? 0 : array.length(0))
        .boxed()
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private static ArrayValue select(ArrayValue array, List<Integer> items, int[] lowerBounds) {
    if (items.isEmpty()) {
      return ArrayValue.EMPTY;
    }
    int stride = array.size() / array.length(0);
    List<@Nullable Object> elements = new ArrayList<>();
    for (int item : items) {
      elements.addAll(array.elements().subList(item * stride, (item + 1) * stride));
    }
    int[] lengths = array.lengths();
    lengths[0] = items.size();
    return ArrayValue.of(elements.toArray(), lengths, lowerBounds);
  }
}
