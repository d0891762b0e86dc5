package org.patois.flink.cluster;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.apache.flink.table.api.TableResult;
import org.apache.flink.types.Row;
import org.apache.flink.util.CloseableIterator;

/** Reads Flink's results. */
final class Rows {
  private Rows() {}

  static List<Row> collect(TableResult job) throws Exception {
    List<Row> rows = new ArrayList<>();
    try (CloseableIterator<Row> result = job.collect()) {
      result.forEachRemaining(rows::add);
    }
    return rows;
  }

  /** The cells' text, between bars. */
  static String text(Row row) {
    StringJoiner line = new StringJoiner("|");
    for (int i = 0; i < row.getArity(); i++) {
      Object cell = row.getField(i);
      line.add(cell instanceof BigDecimal number ? number.toPlainString() : String.valueOf(cell));
    }
    return line.toString();
  }
}
