package org.patois.type;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.session.Limits;
import org.patois.session.Session;

/** The behaviour of an array type, built on that of its elements. */
final class ArrayCodec extends Codec<ArrayValue> {
  private final DataType element;

  ArrayCodec(DataType element) {
    super(ArrayValue.class, java.sql.Types.ARRAY);
    this.element = element;
  }

  DataType element() {
    return element;
  }

  @Override
  public ArrayValue parse(String text, Session session) {
    return element.codec().splitArray(text).map(item -> element.parse((String) item, session));
  }

  @Override
  public String format(ArrayValue array, Session session) {
    StringBuilder text = new StringBuilder();
    if (Arrays.stream(array.lowerBounds()).anyMatch(bound -> bound != 1)) {
      for (int i = 0; i < array.dimensions(); i++) {
        text.append('[').append(array.lowerBound(i)).append(':');
        text.append(array.upperBound(i)).append(']');
      }
      text.append('=');
    }
    if (array.size() == 0) {
      return "{}";
    }
    append(text, array, 0, 0, session);
    return text.toString();
  }

  /** Writes one sub-array and returns the offset after it. */
  private int append(
      StringBuilder text, ArrayValue array, int dimension, int start, Session session) {
    int offset = start;
    text.append('{');
    for (int i = 0; i < array.length(dimension); i++) {
      text.append(i == 0 ? "" : ",");
      if (dimension + 1 < array.dimensions()) {
        offset = append(text, array, dimension + 1, offset, session);
      } else {
        Object item = array.get(offset++);
        text.append(item == null ? "NULL" : quote(element.codec().formatInArray(item, session)));
      }
      Limits.checkValueSize(text.length());
    }
    text.append('}');
    return offset;
  }

  private static String quote(String item) {
    boolean plain =
        !item.isEmpty()
            && !item.equalsIgnoreCase("null")
            && item.chars().noneMatch(c -> "{},\"\\".indexOf(c) >= 0 || ArrayLiteral.isSpace(c));
    return plain ? item : '"' + item.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  @Override
  public boolean isCollatable() {
    return element.codec().isCollatable();
  }

  @Override
  public ArrayValue fit(ArrayValue array, List<Integer> modifiers, boolean explicit) {
    return array.map(item -> element.fit(item, explicit));
  }

  @Override
  public @Nullable Ordering ordering(Collation collation) {
    Ordering items = element.codec().ordering(collation);
    return items == null ? null : new ArrayOrdering(items, element.codec().nestsNullsFirst());
  }

  private record ArrayOrdering(Ordering items, boolean nullsFirst) implements Ordering {
    @Override
    public int compare(Object left, Object right) {
      ArrayValue a = (ArrayValue) left;
      ArrayValue b = (ArrayValue) right;
      int order = 0;
      for (int i = 0; order == 0 && i < Math.min(a.size(), b.size()); i++) {
        order = items.compareNullable(a.get(i), b.get(i), nullsFirst);
      }
      order = order != 0 ? order : Integer.compare(a.size(), b.size());
      order = order != 0 ? order : Integer.compare(a.dimensions(), b.dimensions());
      order = order != 0 ? order : Arrays.compare(a.lengths(), b.lengths());
      return order != 0 ? order : Arrays.compare(a.lowerBounds(), b.lowerBounds());
    }

    @Override
    public Object key(Object value) {
      ArrayValue array = (ArrayValue) value;
      List<@Nullable Object> key = new ArrayList<>(array.map(items::key).elements());
      key.add(Arrays.toString(array.lengths()) + Arrays.toString(array.lowerBounds()));
      return key;
    }

    @Override
    public Object plain(Object value) {
      ArrayValue array = (ArrayValue) value;
      return List.of(
          array.elements().stream().map(item -> items.plainNullable(item, nullsFirst)).toList(),
          array.dimensions(),
          Ints.asList(array.lengths()),
          Ints.asList(array.lowerBounds()));
    }
  }
}
