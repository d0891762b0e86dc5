package org.patois.batch;

import org.jspecify.annotations.Nullable;

/** The {@link KeyCodes} of many rows. A column of ints serves as it is. */
final class CodeList {
  private final int size;
  private final long @Nullable [] codes;
  private final int[] ints;
  private final boolean @Nullable [] nulls;

  CodeList(long... codes) {
    this.size = codes.length;
    this.codes = codes;
    this.ints = new int[0];
    this.nulls = null;
  }

  CodeList(int[] ints, boolean @Nullable [] nulls, int size) {
    this.size = size;
    this.codes = null;
    this.ints = ints;
    this.nulls = nulls;
  }

  int size() {
    return size;
  }

  long get(int row) {
    if (codes != null) {
      return codes[row];
    }
    return nulls != null && nulls[row] ? KeyCodes.NULL : ints[row];
  }

  boolean hasNull() {
    for (int row = 0; row < size; row++) {
      if (get(row) == KeyCodes.NULL) {
        return true;
      }
    }
    return false;
  }
}
