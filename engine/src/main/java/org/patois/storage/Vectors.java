package org.patois.storage;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Booleans;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.type.ScaledDecimal;

/** Copies many values of vectors at once, without boxing them. */
public final class Vectors {
  private Vectors() {}

  /** A new vector of the values at some positions. */
  public static Vector gather(Vector from, int[] positions, int count) {
    boolean[] nulls = from.nulls() == null ? null : gatherNulls(from.nulls(), positions, count);
    if (from.layout() == Layout.PACKED) {
      String[] texts = new String[count];
      Arrays.setAll(texts, i -> from.get(positions[i]));
      return Vector.of(Layout.STRING, texts, nulls, null);
    } else if (from.layout() == Layout.OBJECT || from.layout() == Layout.EMPTY) {
      // The values at hand may well fit a narrower layout.
      Vector copy = new Vector(count);
      for (int i = 0; i < count; i++) {
        copy.set(i, from.get(positions[i]));
      }
      return copy;
    }
    return from.withValues(gatherArray(from.values(), positions, count), nulls);
  }

  private static boolean @Nullable [] gatherNulls(boolean[] from, int[] positions, int count) {
    boolean[] nulls = (boolean[]) gatherArray(from, positions, count);
    return Booleans.contains(nulls, true) ? nulls : null;
  }

  private static Object gatherArray(Object array, int[] positions, int count) {
    if (array instanceof int[] from) {
      int[] to = new int[count];
      for (int i = 0; i < count; i++) {
        to[i] = from[positions[i]];
      }
      return to;
    } else if (array instanceof long[] from) {
      long[] to = new long[count];
      for (int i = 0; i < count; i++) {
        to[i] = from[positions[i]];
      }
      return to;
    } else if (array instanceof double[] from) {
      double[] to = new double[count];
      for (int i = 0; i < count; i++) {
        to[i] = from[positions[i]];
      }
      return to;
    } else if (array instanceof char[] from) {
      char[] to = new char[count];
      for (int i = 0; i < count; i++) {
        to[i] = from[positions[i]];
      }
      return to;
    } else if (array instanceof boolean[] from) {
      boolean[] to = new boolean[count];
      for (int i = 0; i < count; i++) {
        to[i] = from[positions[i]];
      }
      return to;
    } else if (array instanceof String[] from) {
      String[] to = new String[count];
      for (int i = 0; i < count; i++) {
        to[i] = from[positions[i]];
      }
      return to;
    }
    Object to = Array.newInstance(array.getClass().getComponentType(), count);
    for (int i = 0; i < count; i++) {
      System.arraycopy(array, positions[i], to, i, 1);
    }
    return to;
  }

  /** One vector of the values of several that {@link #gather} has made. */
  public static Vector concatenate(List<Vector> pieces) {
    List<Vector> filled = new ArrayList<>(pieces.size());
    int size = 0;
    long least = Long.MAX_VALUE;
    long greatest = Long.MIN_VALUE;
    for (Vector piece : pieces) {
      size += piece.capacity();
      if (piece.layout() != Layout.EMPTY) {
        filled.add(piece);
        least = Math.min(least, piece.least());
        greatest = Math.max(greatest, piece.greatest());
      }
    }
    if (filled.isEmpty() || pieces.size() == 1) {
      return filled.isEmpty() ? new Vector(size) : pieces.get(0);
    }
    Vector model = filled.get(0);
    Layout common = commonLayout(filled);
    Vector whole = common == Layout.CODED ? coded(pieces, model, size) : null;
    if (whole == null) {
      Layout layout = common == Layout.CODED ? Layout.STRING : common;
      Object values = Array.newInstance(layout.element(), size);
      int start = 0;
      for (Vector piece : pieces) {
        copy(piece, layout, values, start);
        start += piece.capacity();
      }
      ScaledDecimal decimal = layout.isDecimal() ? model.firstDecimal() : null;
      whole = Vector.of(layout, values, nulls(pieces, size), decimal);
      whole.bound(least, greatest);
    }
    return whole;
  }

  /** CODED for any strings that start so. */
  private static Layout commonLayout(List<Vector> pieces) {
    Vector first = pieces.get(0);
    Layout common = first.layout();
    for (Vector piece : pieces) {
      if (piece.layout().widened() != common.widened()
          || (common.isDecimal() && piece.firstDecimal().scale() != first.firstDecimal().scale())) {
        return Layout.OBJECT;
      } else if (piece.layout() != common && common != Layout.CODED) {
        common = common.widened();
      }
    }
    return common;
  }

  /** The last chunk of a table is not coded yet, which is no reason to decode all the others. */
  private static @Nullable Vector coded(List<Vector> pieces, Vector model, int size) {
    Dictionary dictionary = requireNonNull(model.dictionary());
    char[] codes = new char[size];
    int start = 0;
    int others = 0;
    for (Vector piece : pieces) {
      int count = piece.capacity();
      Object own = piece.values();
      if (piece.dictionary() != dictionary) {
        @Nullable String[] texts = new String[count];
        Arrays.setAll(texts, piece::get);
        others += count;
        own = others > 2 * Chunk.CAPACITY ? null : dictionary.encode(texts, count, 0);
      }
      if (own == null) {
        return null;
      }
      System.arraycopy(own, 0, codes, start, count);
      start += count;
    }
    return Vector.coded(codes, nulls(pieces, size), dictionary);
  }

  private static void copy(Vector piece, Layout layout, Object to, int start) {
    int count = piece.capacity();
    if (piece.layout() == layout) {
      System.arraycopy(piece.values(), 0, to, start, count);
    } else if (to instanceof Object[] objects) {
      for (int i = 0; i < count; i++) {
        objects[start + i] = piece.get(i);
      }
    } else if (piece.values() instanceof int[] narrow) {
      for (int i = 0; i < count; i++) {
        ((long[]) to)[start + i] = narrow[i];
      }
    }
  }

  private static boolean @Nullable [] nulls(List<Vector> pieces, int size) {
    boolean[] nulls = null;
    int start = 0;
    for (Vector piece : pieces) {
      int count = piece.capacity();
      if (count > 0 && (piece.nulls() != null || piece.layout() == Layout.EMPTY)) {
        nulls = nulls == null ? new boolean[size] : nulls;
        if (piece.nulls() == null) {
          Arrays.fill(nulls, start, start + count, true);
        } else {
          System.arraycopy(piece.nulls(), 0, nulls, start, count);
        }
      }
      start += count;
    }
    return nulls;
  }
}
