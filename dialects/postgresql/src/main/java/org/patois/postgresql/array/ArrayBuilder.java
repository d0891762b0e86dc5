package org.patois.postgresql.array;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.session.Limits;
import org.patois.type.ArrayValue;

/** Makes arrays whose size the user chose, within the limit. */
public final class ArrayBuilder {
  private ArrayBuilder() {}

  public static int checkSize(long size) {
    if (size < 0 || size > Limits.ARRAY_SIZE) {
      throw SqlState.PROGRAM_LIMIT_EXCEEDED.error(
          "array size exceeds the maximum allowed (%d)", Limits.ARRAY_SIZE);
    }
    return (int) size;
  }

  /** An array of the pieces of some text. */
  public static ArrayValue collect(Iterator<? extends @Nullable Object> elements) {
    List<@Nullable Object> list = new ArrayList<>();
    while (elements.hasNext()) {
      Limits.checkParts(list.size() + 1);
      list.add(elements.next());
    }
    return ArrayValue.of(list);
  }

  /** An array of one dimension. */
  static ArrayValue startingAt(int lowerBound, List<@Nullable Object> elements) {
    return ArrayValue.of(
        elements.toArray(), new int[] {checkSize(elements.size())}, new int[] {lowerBound});
  }
}
