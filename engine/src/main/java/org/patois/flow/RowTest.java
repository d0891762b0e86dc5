package org.patois.flow;

import java.util.List;
import java.util.function.UnaryOperator;
import org.patois.batch.Batch;
import org.patois.batch.Picker;
import org.patois.batch.Scratch;

/** Tests the rows of batches, for one thread. */
interface RowTest {
  /** Returns how many rows pass, and lists them unless all do. */
  int select(Batch batch, Scratch rows);

  /** A step that keeps the rows that pass some tests in turn. */
  static UnaryOperator<Batch> all(List<RowTest> tests) {
    List<Scratch> rows = tests.stream().map(test -> new Scratch()).toList();
    List<Picker> pickers = tests.stream().map(test -> new Picker()).toList();
    return given -> {
      Batch batch = given;
      for (int i = 0; i < tests.size() && batch.size() > 0; i++) {
        int count = tests.get(i).select(batch, rows.get(i));
        batch = pickers.get(i).keep(batch, rows.get(i).ints(count), count);
      }
      return batch;
    };
  }
}
