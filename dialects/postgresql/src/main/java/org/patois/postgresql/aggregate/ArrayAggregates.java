package org.patois.postgresql.aggregate;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.function.SqlAggregate;
import org.patois.postgresql.array.ArrayBuilder;
import org.patois.session.Limits;
import org.patois.type.ArrayValue;

/** array_agg. */
public final class ArrayAggregates {
  private ArrayAggregates() {}

  /** Makes an array of one dimension. */
  @SqlAggregate(
      value = "array_agg(anynonarray) -> anyarray",
      help = "Collects the values, NULLs too, into an array.",
      strict = false)
  public static final class OfElements {
    private final List<@Nullable Object> elements = new ArrayList<>();
    private long characters;

    public void add(@Nullable Object value) {
      characters +=
          value instanceof String text
              ? text.length()
              : value instanceof byte[] bytes ? bytes.length : 0;
      Limits.checkValueSize(characters);
      ArrayBuilder.checkSize(elements.size() + 1L);
      elements.add(value);
    }

    public void merge(OfElements later) {
      later.elements.forEach(this::add);
    }

    public @Nullable ArrayValue result() {
      return elements.isEmpty() ? null : ArrayValue.of(elements);
    }
  }

  /** Adds a dimension. */
  @SqlAggregate(
      value = "array_agg(anyarray) -> anyarray",
      help = "Stacks arrays of one shape into an array of one more dimension.",
      strict = false)
  public static final class OfArrays {
    private final List<@Nullable Object> elements = new ArrayList<>();
    private @Nullable ArrayValue first;

    public void add(@Nullable ArrayValue array) {
      if (array == null) {
        throw SqlState.NULL_VALUE_NOT_ALLOWED.error("cannot accumulate null arrays");
      }
      append(array, array.elements());
    }

    public void merge(OfArrays later) {
      if (later.first != null) {
        append(later.first, later.elements);
      }
    }

    /** Takes in the elements of arrays that are shaped like the given one. */
    private void append(ArrayValue array, List<@Nullable Object> more) {
      if (first == null) {
        if (array.size() == 0) {
          throw SqlState.ARRAY_SUBSCRIPT_ERROR.error("cannot accumulate empty arrays");
        }
        ArrayValue.checkDimensions(array.dimensions() + 1);
        first = array;
      } else if (!Arrays.equals(first.lengths(), array.lengths())
          || !Arrays.equals(first.lowerBounds(), array.lowerBounds())) {
        throw SqlState.ARRAY_SUBSCRIPT_ERROR.error(
            "cannot accumulate arrays of different dimensionality");
      }
      ArrayBuilder.checkSize((long) elements.size() + more.size());
      elements.addAll(more);
    }

    public @Nullable ArrayValue result() {
      return first == null
          ? null
          : ArrayValue.of(
              elements.toArray(),
              Ints.concat(new int[] {elements.size() / first.size()}, first.lengths()),
              Ints.concat(new int[] {1}, first.lowerBounds()));
    }
  }
}
