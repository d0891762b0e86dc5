package org.patois.benchmarks;

import com.google.common.math.Quantiles;
import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Measures how the time and the memory of each kind of operator grow with ten times the rows. */
final class GrowthTrial {
  private static final int ROWS = Integer.getInteger("rows", Dataset.ROWS);
  private static final int WARM_UPS = 2;
  private static final int ROUNDS = 5;

  /** Each reads a table whose k is a random id, and whose g has ten rows for each value. */
  private enum Shape {
    INNER_JOIN("SELECT sum(b.x) FROM t a JOIN t b ON a.k = b.id"),
    LEFT_JOIN("SELECT count(b.x) FROM t a LEFT JOIN t b ON a.id = b.k"),
    RIGHT_JOIN("SELECT count(a.x) FROM t a RIGHT JOIN t b ON a.k = b.id AND a.x < b.x"),
    FULL_JOIN("SELECT count(a.x), count(b.x) FROM t a FULL JOIN t b ON a.id = b.k"),
    JOIN_ON_TWO_KEYS("SELECT count(*) FROM t a JOIN t b ON a.k = b.k AND a.g = b.g"),
    SEMI_JOIN("SELECT count(*) FROM t a WHERE EXISTS (SELECT 1 FROM t b WHERE b.k = a.id)"),
    ANTI_JOIN("SELECT count(*) FROM t WHERE id NOT IN (SELECT k FROM t)"),
    SORT("SELECT sum(id) FROM (SELECT id FROM t ORDER BY x OFFSET 5) s"),
    TOP_TEN("SELECT id FROM t ORDER BY x DESC, id LIMIT 10"),
    RANK("SELECT sum(r) FROM (SELECT rank() OVER (PARTITION BY g ORDER BY x) r FROM t) s"),
    MOVING_SUM("SELECT max(m) FROM (SELECT sum(g) OVER (ORDER BY k ROWS 9 PRECEDING) m FROM t) s"),
    DISTINCT("SELECT count(*) FROM (SELECT DISTINCT k FROM t) s"),
    EXCEPT("SELECT count(*) FROM (SELECT id FROM t EXCEPT SELECT k FROM t) s");

    final String sql;

    Shape(String sql) {
      this.sql = sql;
    }
  }

  private GrowthTrial() {}

  /** Memory is all that a run allocates, which is no less than it holds at any time. */
  static void run() throws SQLException {
    List<Connection> sizes = List.of(loaded(ROWS), loaded(10 * ROWS));
    ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    System.out.printf(
        "%n| Ten times %d rows | ms | ms | Ratio | MB | MB | Ratio |%n|---%s|%n",
        ROWS, "|--:".repeat(6));
    for (Shape shape : Shape.values()) {
      double[][] millis = new double[2][ROUNDS];
      double[][] megabytes = new double[2][ROUNDS];
      for (int round = -WARM_UPS; round < ROUNDS; round++) {
        for (int size = 0; size < 2; size++) {
          long bytes = thread.getCurrentThreadAllocatedBytes();
          long start = System.nanoTime();
          Trial.query(sizes.get(size), shape.sql);
          millis[size][Math.max(0, round)] = (System.nanoTime() - start) / 1e6;
          megabytes[size][Math.max(0, round)] =
              (thread.getCurrentThreadAllocatedBytes() - bytes) / 1e6;
        }
      }
      System.out.printf("| %s | %s | %s |%n", shape, medians(millis), medians(megabytes));
    }
  }

  private static String medians(double[][] figures) {
    double small = Quantiles.median().compute(figures[0]);
    double large = Quantiles.median().compute(figures[1]);
    return String.join(
        " | ", Report.rounded(small), Report.rounded(large), Report.rounded(large / small));
  }

  private static Connection loaded(int rows) throws SQLException {
    Connection connection = Peer.PATOIS_POSTGRESQL.connect();
    SplittableRandom random = new SplittableRandom(rows);
    Peer.PATOIS_POSTGRESQL.load(
        connection,
        "t",
        List.of("id INTEGER", "k INTEGER", "g INTEGER", "x DOUBLE PRECISION"),
        IntStream.range(0, rows)
            .<@Nullable Object[]>mapToObj(
                id ->
                    new Object[] {
                      id, random.nextInt(rows), random.nextInt(rows / 10), random.nextDouble()
                    })
            .iterator());
    return connection;
  }
}
