package org.patois.benchmarks;

import com.google.common.primitives.Doubles;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Reads results, and checks that two engines agree. */
final class Answers {
  private static final double TOLERANCE = 1e-9;

  private Answers() {}

  /** All the cells, row by row. */
  static List<String> read(ResultSet result) throws SQLException {
    try (result) {
      List<String> cells = new ArrayList<>();
      int width = result.getMetaData().getColumnCount();
      while (result.next()) {
        for (int i = 1; i <= width; i++) {
          cells.add(String.valueOf(result.getObject(i)));
        }
      }
      return cells;
    }
  }

  static boolean agree(List<String> a, List<String> b) {
    return a.size() == b.size()
        && IntStream.range(0, a.size()).allMatch(i -> agree(a.get(i), b.get(i)));
  }

  /** Floats are added in other orders, and the engines keep more or fewer digits of a mean. */
  private static boolean agree(String a, String b) {
    if (Doubles.tryParse(a) == null || Doubles.tryParse(b) == null) {
      return a.equals(b);
    }
    BigDecimal x = new BigDecimal(a);
    BigDecimal y = new BigDecimal(b);
    int digits = Math.min(x.scale(), y.scale());
    return x.subtract(y).abs().doubleValue()
        <= Math.max(TOLERANCE * x.abs().doubleValue(), digits > 0 ? Math.pow(10, -digits) : 0);
  }
}
