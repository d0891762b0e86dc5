package org.patois.batch;

import java.util.ArrayList;
import java.util.List;
import org.patois.type.Ordering;

/** Numbers the distinct rows of batches in the order in which they come. */
public final class Numbering {
  private final List<KeyCoder> coders = new ArrayList<>();
  private final KeyTable table;
  private final Scratch hashes = new Scratch();

  /** Takes a guess at the number of rows. */
  public Numbering(List<Ordering> orderings, long rows) {
    orderings.forEach(ordering -> coders.add(new KeyCoder(new KeyCodes(ordering))));
    table = new KeyTable(orderings.size(), rows);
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
    table.add(codes, count, numbers, hashes);
    return numbers;
  }
}
