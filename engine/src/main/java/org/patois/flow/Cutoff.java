package org.patois.flow;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.batch.Batch;
import org.patois.batch.Column;
import org.patois.batch.Range;
import org.patois.batch.Scratch;
import org.patois.plan.Comparison;
import org.patois.plan.Key;
import org.patois.storage.Dictionary;
import org.patois.storage.Layout;
import org.patois.storage.Vector;
import org.patois.type.Ordering;

/** Keeps the rows that sort before a given one. A batch ends with the keys. */
final class Cutoff implements RowTest {
  /** How a row's value stands to the bound; 0 stands for not yet known. */
  private static final byte BEFORE = 1;

  private static final byte TIED = 2;
  private static final byte AFTER = 3;

  private final List<Bound> bounds = new ArrayList<>();
  private final Scratch tied = new Scratch();
  private final Scratch verdicts = new Scratch();

  /** Takes a row that ends with the keys. */
  Cutoff(List<Key> keys, @Nullable Object[] row) {
    keys.forEach(key -> bounds.add(new Bound(key, row[row.length - keys.size() + bounds.size()])));
  }

  @Override
  public int select(Batch batch, Scratch rows) {
    int first = batch.width() - bounds.size();
    int[] listed = rows.ints(batch.size());
    int count = bounds.get(0).notAfter(batch.column(first), batch.size(), listed, tied);
    int[] open = tied.ints(count);
    int[] verdict = verdicts.ints(count);
    for (int i = 0; i < count; i++) {
      open[i] = i;
    }
    for (int key = 0, left = count; key < bounds.size() && left > 0; key++) {
      Bound bound = bounds.get(key);
      Column column = batch.column(first + key);
      int before = left;
      left = 0;
      for (int i = 0; i < before; i++) {
        int at = open[i];
        verdict[at] = bound.judge(column, listed[at]);
        open[left] = at;
        left += verdict[at] == TIED ? 1 : 0;
      }
    }
    int kept = 0;
    for (int i = 0; i < count; i++) {
      listed[kept] = listed[i];
      kept += verdict[i] == BEFORE ? 1 : 0;
    }
    return kept;
  }

  private static final class Bound {
    private final Key key;
    private final @Nullable Object value;
    private @Nullable Dictionary dictionary;
    private byte[] ofCode = {};

    Bound(Key key, @Nullable Object value) {
      this.key = key;
      this.value = value;
    }

    /** Lists at least the rows that do not come after the bound. */
    int notAfter(Column column, int size, int[] rows, Scratch scratch) {
      Comparison notAfter = key.descending() ? Comparison.AT_LEAST : Comparison.AT_MOST;
      Range range =
          value == null || (column.mayBeNull() && key.nullsFirst())
              ? null
              : Range.of(column, notAfter, value, key.ordering());
      int count = range == null ? size : range.select(column, size, rows, scratch);
      for (int i = 0; count == size && i < size; i++) {
        rows[i] = i;
      }
      return count;
    }

    byte judge(Column column, int row) {
      Vector vector = column.vector();
      int place = column.places()[row];
      if (vector.layout() == Layout.CODED && !column.isNull(row)) {
        return judgeCode(vector, place);
      }
      int order =
          vector.layout() == Layout.PACKED && !column.isNull(row) ? compareStart(vector, place) : 0;
      return verdict(order != 0 ? order : key.compare(vector.get(place), value));
    }

    private byte judgeCode(Vector vector, int place) {
      char code = ((char[]) vector.values())[place];
      if (vector.dictionary() != dictionary || code >= ofCode.length) {
        dictionary = requireNonNull(vector.dictionary());
        ofCode = new byte[dictionary.texts().length];
      }
      if (ofCode[code] == 0) {
        ofCode[code] = verdict(key.compare(vector.get(place), value));
      }
      return ofCode[code];
    }

    /** Compares a packed string without making it. It is 0 unless two ASCII characters decide. */
    private int compareStart(Vector vector, int place) {
      if (!(value instanceof String bound)) {
        return 0;
      }
      Ordering ordering = key.ordering().ofText();
      int[] starts = (int[]) vector.values();
      int length = Math.min(bound.length(), starts[place + 1] - starts[place]);
      int order = 0;
      for (int i = 0; order == 0 && i < length; i++) {
        char own = vector.packed().charAt(starts[place] + i);
        if ((own | bound.charAt(i)) > Ascii.MAX || ordering.weigh(own) < 0) {
          return 0;
        }
        order = ordering.weigh(own) - ordering.weigh(bound.charAt(i));
      }
      return key.descending() ? -order : order;
    }

    private static byte verdict(int order) {
      return order < 0 ? BEFORE : order == 0 ? TIED : AFTER;
    }
  }
}
