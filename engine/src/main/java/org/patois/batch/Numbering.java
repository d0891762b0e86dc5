package org.patois.batch;

import java.util.List;
import org.patois.type.Ordering;

/** Numbers the distinct rows of batches in the order in which they come. */
public final class Numbering {
  private final List<KeyCodes> lists;
  private final List<KeyCoder> coders;
  private final KeyTable table;
  private final boolean adds;
  private final Scratch hashes = new Scratch();

  /**
   * Takes a guess at the number of rows.
   *
   * @param numbersRepeats false if a row that comes again may get any earlier number
   */
  public Numbering(List<Ordering> orderings, long rows, boolean numbersRepeats) {
    this(
        orderings.stream().map(KeyCodes::new).toList(),
        new KeyTable(orderings.size(), rows, numbersRepeats),
        true);
  }

  private Numbering(List<KeyCodes> lists, KeyTable table, boolean adds) {
    this.lists = lists;
    this.coders = lists.stream().map(KeyCoder::new).toList();
    this.table = table;
    this.adds = adds;
  }

  /** A view for one of several threads, which gives -1 to a new row. */
  Numbering readOnly() {
    return new Numbering(lists.stream().map(KeyCodes::readOnly).toList(), table, false);
  }

  public int size() {
    return table.size();
  }

  public int[] number(Batch batch, Scratch into) {
    int count = batch.size();
    long[][] codes = new long[coders.size()][];
    for (int i = 0; i < codes.length; i++) {
      codes[i] = coders.get(i).encode(batch.column(i), count);
    }
    int[] numbers = into.ints(count);
    if (adds) {
      table.add(codes, count, numbers, hashes);
    } else {
      table.find(codes, count, numbers, hashes);
    }
    return numbers;
  }
}
