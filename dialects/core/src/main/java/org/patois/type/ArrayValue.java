package org.patois.type;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;

/** An immutable array of any number of dimensions. Elements may be NULL. */
public final class ArrayValue {
  public static final int MAX_DIMENSIONS = 6;
  public static final ArrayValue EMPTY = new ArrayValue(new Object[0], new int[0], new int[0]);

  private final @Nullable Object[] elements;
  private final int[] lengths;
  private final int[] lowerBounds;

  private ArrayValue(@Nullable Object[] elements, int[] lengths, int[] lowerBounds) {
    this.elements = elements;
    this.lengths = lengths;
    this.lowerBounds = lowerBounds;
  }

  /** An array of one dimension that starts at 1. */
  public static ArrayValue of(List<? extends @Nullable Object> elements) {
    return of(elements.toArray(), new int[] {elements.size()}, new int[] {1});
  }

  /** Takes over its arguments. The elements are in row-major order. */
  public static ArrayValue of(@Nullable Object[] elements, int[] lengths, int[] lowerBounds) {
    checkDimensions(lengths.length);
    for (int i = 0; i < lengths.length; i++) {
      if ((long) lowerBounds[i] + lengths[i] > Integer.MAX_VALUE) {
        throw SqlState.PROGRAM_LIMIT_EXCEEDED.error(
            "array lower bound is too large: %d", lowerBounds[i]);
      }
    }
    return elements.length == 0 ? EMPTY : new ArrayValue(elements, lengths, lowerBounds);
  }

  public static void checkDimensions(int count) {
    if (count > MAX_DIMENSIONS) {
      throw SqlState.PROGRAM_LIMIT_EXCEEDED.error(
          "number of array dimensions (%d) exceeds the maximum allowed (%d)",
          count, MAX_DIMENSIONS);
    }
  }

  /** The number of elements in all dimensions. */
  public int size() {
    return elements.length;
  }

  /** The element at an offset from 0, in row-major order. */
  public @Nullable Object get(int offset) {
    return elements[offset];
  }

  public List<@Nullable Object> elements() {
    return Collections.unmodifiableList(Arrays.asList(elements));
  }

  /** The number of dimensions; 0 for an empty array. */
  public int dimensions() {
    return lengths.length;
  }

  /** The length of a dimension, which counts from 0. */
  public int length(int dimension) {
    return lengths[dimension];
  }

  public int lowerBound(int dimension) {
    return lowerBounds[dimension];
  }

  public int upperBound(int dimension) {
    return lowerBounds[dimension] + lengths[dimension] - 1;
  }

  public int[] lengths() {
    return lengths.clone();
  }

  public int[] lowerBounds() {
    return lowerBounds.clone();
  }

  /** An array of the same shape, with each element that is not NULL converted. */
  public ArrayValue map(Function<Object, @Nullable Object> conversion) {
    @Nullable Object[] mapped = new Object[elements.length];
    for (int i = 0; i < mapped.length; i++) {
      Object element = elements[i];
      mapped[i] = element == null ? null : conversion.apply(element);
    }
    return new ArrayValue(mapped, lengths, lowerBounds);
  }
}
