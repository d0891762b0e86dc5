package org.patois.postgresql.array;

import static java.util.Objects.requireNonNull;

import com.google.common.math.LongMath;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.SqlFunction;
import org.patois.postgresql.json.Jsonb;
import org.patois.postgresql.json.JsonbChanges;
import org.patois.session.Limits;
import org.patois.type.ArrayValue;

/** Array constructors, subscripts and slices. */
public final class ArrayAccess {
  private ArrayAccess() {}

  @SqlFunction(
      value = "$array(variadic any) -> any",
      strict = false,
      safe = true,
      help = "An array of values.")
  public static Object array(@Nullable Object[] elements) {
    return ArrayValue.of(Arrays.asList(elements));
  }

  @SqlFunction(
      value = "$stack(any) -> any",
      help = "An array of one more dimension, from an array of arrays.")
  public static Object stack(Object arrays) {
    List<@Nullable Object> parts = ((ArrayValue) arrays).elements();
    if (parts.stream().allMatch(part -> part == null || ((ArrayValue) part).size() == 0)) {
      return ArrayValue.EMPTY;
    }
    ArrayValue first = (ArrayValue) parts.get(0);
    List<@Nullable Object> elements = new ArrayList<>();
    for (Object part : parts) {
      if (first == null
          || !(part instanceof ArrayValue array)
          || !Arrays.equals(array.lengths(), first.lengths())
          || !Arrays.equals(array.lowerBounds(), first.lowerBounds())) {
        throw subscriptError(
            "multidimensional arrays must have array expressions with matching dimensions");
      }
      elements.addAll(array.elements());
    }
    ArrayValue shape = requireNonNull(first);
    return ArrayValue.of(
        elements.toArray(),
        Ints.concat(new int[] {parts.size()}, shape.lengths()),
        Ints.concat(new int[] {1}, shape.lowerBounds()));
  }

  @SqlFunction(
      value = "$accumulate(any) -> any",
      help = "As $stack, for the arrays that a query gave.")
  public static Object accumulate(Object arrays) {
    List<@Nullable Object> parts = ((ArrayValue) arrays).elements();
    if (parts.contains(null)) { // A fault in an earlier row comes first.
      accumulate(ArrayValue.of(parts.subList(0, parts.indexOf(null))));
      throw SqlState.NULL_VALUE_NOT_ALLOWED.error("cannot accumulate null arrays");
    } else if (!parts.isEmpty() && parts.get(0) instanceof ArrayValue first && first.size() == 0) {
      throw subscriptError("cannot accumulate empty arrays");
    }
    return stack(arrays);
  }

  @SqlFunction(
      value = "$element(any, variadic any) -> any",
      safe = true,
      help = "The element at some subscripts.")
  public static @Nullable Object element(Object container, @Nullable Object[] subscripts) {
    ArrayValue array = (ArrayValue) container;
    if (subscripts.length != array.dimensions()) {
      return null;
    }
    int offset = 0;
    for (int i = 0; i < subscripts.length; i++) {
      if (!(subscripts[i] instanceof Number at)
          || at.longValue() < array.lowerBound(i)
          || at.longValue() > array.upperBound(i)) {
        return null;
      }
      offset = offset * array.length(i) + at.intValue() - array.lowerBound(i);
    }
    return array.get(offset);
  }

  /** The bounds come in pairs; one that is no Number was left out. */
  @SqlFunction(
      value = "$slice(any, variadic any) -> any",
      safe = true,
      help = "The part of an array within some bounds.")
  public static @Nullable Object slice(Object container, @Nullable Object[] bounds) {
    ArrayValue array = (ArrayValue) container;
    if (Arrays.asList(bounds).contains(null)) {
      return null;
    } else if (bounds.length / 2 > array.dimensions()) {
      return ArrayValue.EMPTY;
    }
    Box whole = Box.of(array);
    Box part = whole.bounded(bounds).within(whole);
    List<@Nullable Object> elements = new ArrayList<>();
    part.forEach(at -> elements.add(array.get(whole.offset(at))));
    int[] ones = new int[array.dimensions()];
    Arrays.fill(ones, 1);
    return elements.isEmpty()
        ? ArrayValue.EMPTY
        : ArrayValue.of(elements.toArray(), part.lengths(), ones);
  }

  @SqlFunction(
      value = "$set_element(any, any, variadic any) -> any",
      strict = false,
      help = "An array with one element changed.")
  public static Object setElement(
      @Nullable Object container, @Nullable Object value, @Nullable Object[] subscripts) {
    ArrayValue array = container == null ? ArrayValue.EMPTY : (ArrayValue) container;
    if (array.dimensions() > 0 && array.dimensions() != subscripts.length) {
      throw subscriptError("wrong number of array subscripts");
    }
    int[] at = Arrays.stream(requireSubscripts(subscripts)).mapToInt(Integer.class::cast).toArray();
    return overwrite(array, new Box(at, at), ArrayValue.of(Collections.singletonList(value)));
  }

  @SqlFunction(
      value = "$set_slice(any, any, variadic any) -> any",
      strict = false,
      help = "An array with a slice changed.")
  public static @Nullable Object setSlice(
      @Nullable Object container, @Nullable Object value, @Nullable Object[] bounds) {
    ArrayValue array = container == null ? ArrayValue.EMPTY : (ArrayValue) container;
    requireSubscripts(bounds);
    if (value == null) {
      return container;
    } else if (array.size() == 0 && !Arrays.stream(bounds).allMatch(Number.class::isInstance)) {
      throw subscriptError("array slice subscript must provide both boundaries");
    } else if (array.size() > 0 && bounds.length / 2 > array.dimensions()) {
      throw subscriptError("wrong number of array subscripts");
    }
    Box whole =
        array.size() > 0
            ? Box.of(array)
            : new Box(new int[bounds.length / 2], new int[bounds.length / 2]);
    Box part = whole.bounded(bounds);
    if (part.size() == 0 && array.size() > 0) {
      throw subscriptError("upper bound cannot be less than lower bound");
    }
    return overwrite(array, part, (ArrayValue) value);
  }

  private static @Nullable Object[] requireSubscripts(@Nullable Object[] subscripts) {
    if (Arrays.asList(subscripts).contains(null)) {
      throw SqlState.NULL_VALUE_NOT_ALLOWED.error("array subscript in assignment must not be null");
    }
    return subscripts;
  }

  /** Only an array of one dimension grows to take in a part outside it. */
  private static ArrayValue overwrite(ArrayValue array, Box part, ArrayValue source) {
    Box old = Box.of(array);
    Box whole = array.size() == 0 ? part : old.around(part);
    if (array.dimensions() > 1 && whole.size() != array.size()) {
      throw subscriptError("array subscript out of range");
    }
    @Nullable Object[] elements = new Object[whole.size()];
    if (source.size() < part.size()) {
      throw subscriptError("source array too small");
    }
    for (int i = 0; i < array.size(); i++) {
      elements[whole.offset(old.lower) + i] = array.get(i);
    }
    Iterator<@Nullable Object> values = source.elements().iterator();
    part.forEach(at -> elements[whole.offset(at)] = values.next());
    return ArrayValue.of(elements, whole.lengths(), whole.lower);
  }

  private static SqlError subscriptError(String message) {
    return SqlState.ARRAY_SUBSCRIPT_ERROR.error(message);
  }

  /** The subscripts between a lower and an upper bound in each dimension. */
  private static final class Box {
    final int[] lower;
    final int[] upper;

    Box(int[] lower, int[] upper) {
      this.lower = lower;
      this.upper = upper;
    }

    static Box of(ArrayValue array) {
      return new Box(
          array.lowerBounds(),
          IntStream.range(0, array.dimensions()).map(array::upperBound).toArray());
    }

    private int[] each(IntUnaryOperator value) {
      return IntStream.range(0, lower.length).map(value).toArray();
    }

    Box bounded(@Nullable Object[] pairs) {
      return new Box(
          each(i -> bound(pairs, 2 * i, lower[i])), each(i -> bound(pairs, 2 * i + 1, upper[i])));
    }

    private static int bound(@Nullable Object[] pairs, int index, int otherwise) {
      return index < pairs.length && pairs[index] instanceof Number given
          ? given.intValue()
          : otherwise;
    }

    Box within(Box other) {
      return new Box(
          each(i -> Math.max(lower[i], other.lower[i])),
          each(i -> Math.min(upper[i], other.upper[i])));
    }

    Box around(Box other) {
      return new Box(
          each(i -> Math.min(lower[i], other.lower[i])),
          each(i -> Math.max(upper[i], other.upper[i])));
    }

    int[] lengths() {
      return each(i -> Math.max(0, Ints.saturatedCast((long) upper[i] - lower[i] + 1)));
    }

    int size() {
      long size = Arrays.stream(lengths()).asLongStream().reduce(1, LongMath::saturatedMultiply);
      if (size > Limits.ARRAY_SIZE) {
        throw SqlState.PROGRAM_LIMIT_EXCEEDED.error(
            "array size exceeds the maximum allowed (%d)", Limits.ARRAY_SIZE);
      }
      return (int) size;
    }

    int offset(int[] at) {
      int offset = 0;
      for (int i = 0; i < at.length; i++) {
        offset = offset * (upper[i] - lower[i] + 1) + at[i] - lower[i];
      }
      return offset;
    }

    /** Visits the subscripts in row-major order. */
    void forEach(Consumer<int[]> visitor) {
      int[] at = lower.clone();
      for (int left = size(); left > 0; left--) {
        visitor.accept(at);
        int dimension = at.length - 1;
        for (; dimension > 0 && at[dimension] == upper[dimension]; dimension--) {
          at[dimension] = lower[dimension];
        }
        at[dimension]++;
      }
    }
  }

  @SqlFunction(
      value = "$set_subscript(any, any, variadic any) -> any",
      strict = false,
      help = "A jsonb value with one part changed.")
  public static Object setSubscript(
      @Nullable Object container, @Nullable Object value, @Nullable Object[] subscripts) {
    return JsonbChanges.assign((Jsonb) container, Arrays.asList(subscripts), (Jsonb) value);
  }
}
