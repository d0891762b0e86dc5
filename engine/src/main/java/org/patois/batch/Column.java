package org.patois.batch;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.patois.storage.Layout;
import org.patois.storage.Vector;

/**
 * The values of a batch's rows in a vector. Filters and joins only change positions, so a value is
 * not fetched until something reads it.
 *
 * @param positions each row's place in the vector; null if it is the row's own
 * @param lasting whether each place keeps its value, so that what is learnt of it may be kept
 */
@SuppressWarnings("ArrayRecordComponent")
public record Column(Vector vector, int @Nullable [] positions, boolean lasting) {
  private static final int[] FIRST = new int[Batch.CAPACITY];
  private static final int[] OWN = IntStream.range(0, Batch.CAPACITY).toArray();

  public static final Column NULL = constant(null);

  public static Column of(Vector vector) {
    return new Column(vector, null, false);
  }

  /** One value in every row. */
  public static Column constant(@Nullable Object value) {
    Vector vector = new Vector(1);
    vector.set(0, value);
    return new Column(vector, FIRST, false);
  }

  public boolean isConstant() {
    return positions == FIRST;
  }

  boolean isSameAs(Column other) {
    return vector == other.vector && positions == other.positions;
  }

  public Layout layout() {
    return vector.layout();
  }

  /** The positions, also where they are the rows' own. */
  public int[] places() {
    return positions == null ? OWN : positions;
  }

  public Column at(int[] others) {
    return new Column(vector, others, lasting);
  }

  public @Nullable Object get(int row) {
    return vector.get(positions == null ? row : positions[row]);
  }

  public boolean isNull(int row) {
    boolean[] nulls = vector.nulls();
    return nulls == null ? layout() == Layout.EMPTY : nulls[places()[row]];
  }

  public boolean mayBeNull() {
    return vector.nulls() != null || layout() == Layout.EMPTY;
  }

  /** Reads whole numbers, or the digits of decimals. Those of a NULL mean nothing. */
  public void readLongs(int count, long[] into) {
    int[] at = places();
    if (vector.values() instanceof int[] ints) {
      for (int i = 0; positions == null && i < count; i++) {
        into[i] = ints[i];
      }
      for (int i = 0; positions != null && i < count; i++) {
        into[i] = ints[at[i]];
      }
    } else if (vector.values() instanceof long[] longs) {
      for (int i = 0; i < count; i++) {
        into[i] = longs[at[i]];
      }
    } else {
      short[] shorts = (short[]) vector.values();
      for (int i = 0; i < count; i++) {
        into[i] = shorts[at[i]];
      }
    }
  }

  /** Drops the rows that are NULL here from a list of rows, and returns how many remain. */
  public int dropNulls(int[] rows, int count) {
    boolean[] nulls = vector.nulls();
    if (nulls == null) {
      return layout() == Layout.EMPTY ? 0 : count;
    }
    int[] at = places();
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      rows[kept] = row;
      kept += nulls[at[row]] ? 0 : 1;
    }
    return kept;
  }

  /** Lists the rows whose value is true, and returns how many they are. */
  public int selectTrue(int count, int[] rows) {
    if (!(vector.values() instanceof boolean[] truths)) {
      return 0;
    }
    int[] at = places();
    int kept = 0;
    for (int i = 0; i < count; i++) {
      rows[kept] = i;
      kept += truths[at[i]] ? 1 : 0;
    }
    return dropNulls(rows, kept);
  }
}
