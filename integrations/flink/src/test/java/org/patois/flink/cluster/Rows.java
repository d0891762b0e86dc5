package org.patois.flink.cluster;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.apache.flink.table.api.TableResult;
import org.apache.flink.types.Row;
import org.apache.flink.types.RowKind;
import org.apache.flink.util.CloseableIterator;

/** Reads Flink's results. */
public final class Rows {
  private Rows() {}

  /** The rows that are left after all of a job's changes. */
  public static List<Row> collect(TableResult job) throws Exception {
    List<Row> rows = new ArrayList<>();
    try (CloseableIterator<Row> result = job.collect()) {
      result.forEachRemaining(change -> apply(change, rows));
    }
    return rows;
  }

  static void apply(Row change, List<Row> rows) {
    boolean added = change.getKind() == RowKind.INSERT || change.getKind() == RowKind.UPDATE_AFTER;
    change.setKind(RowKind.INSERT);
    assertTrue(
        added ? rows.add(change) : rows.remove(change),
        () -> "retracts what it never gave: " + change);
  }

  /** The cells' text, between bars. */
  public static String text(Row row) {
    StringJoiner line = new StringJoiner("|");
    for (int i = 0; i < row.getArity(); i++) {
      Object cell = row.getField(i);
      line.add(cell instanceof BigDecimal number ? number.toPlainString() : String.valueOf(cell));
    }
    return line.toString();
  }
}
