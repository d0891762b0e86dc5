package org.patois.benchmarks;

import com.google.common.base.Stopwatch;
import com.google.common.math.Quantiles;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Times the keyed statements, each in a transaction of its own. It does without JMH because every
 * engine must make the same changes, so that their answers can be compared.
 */
final class KeyedTrial {
  static final List<Integer> SIZES = List.of(200_000, 2_000_000);

  private static final int WARM_UP_SIZE = 50_000;
  private static final int MOST_WARM_UPS = 7;
  private static final int ROUNDS = 7;
  private static final int CHECKED_READS = 10;
  private static final long READ_ROUND_NANOS = TimeUnit.MILLISECONDS.toNanos(30);
  private static final int READS_PER_CLOCK = 16;
  private static final int WRITES_PER_ROUND = 3000;

  /** A cascade removes ten orders, and most of the table should stay. */
  private static final int CASCADES_PER_ROUND = 500;

  private final Keyed kind;
  private final PreparedStatement statement;
  private final Keyed.Draw draw;

  /** A sum over the answers so far, in which the order of rows does not count. */
  private long checksum;

  private KeyedTrial(Keyed kind, PreparedStatement statement, Shop shop) {
    this.kind = kind;
    this.statement = statement;
    this.draw = new Keyed.Draw(shop, kind);
  }

  static String name(Keyed kind, int size) {
    return kind + " " + size;
  }

  /** Prints microseconds and checksums. */
  static void run(Peer peer) throws SQLException {
    warmUp(peer);
    for (int size : SIZES) {
      pass(peer, size, true);
    }
  }

  /** Repeats all the statements on small tables until the JIT is idle for nine tenths of a pass. */
  private static void warmUp(Peer peer) throws SQLException {
    CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
    for (int i = 0; i < MOST_WARM_UPS; i++) {
      long compiling = jit.getTotalCompilationTime();
      Stopwatch watch = Stopwatch.createStarted();
      pass(peer, WARM_UP_SIZE, false);
      if (10 * (jit.getTotalCompilationTime() - compiling) < watch.elapsed().toMillis()) {
        return;
      }
    }
  }

  private static void pass(Peer peer, int size, boolean reported) throws SQLException {
    Shop shop = new Shop(size);
    try (Connection connection = peer.connect()) {
      shop.load(peer, connection);
      System.gc();
      for (Keyed kind : Keyed.values()) {
        try (PreparedStatement statement = connection.prepareStatement(kind.sqlFor(peer))) {
          KeyedTrial trial = new KeyedTrial(kind, statement, shop);
          String answer = kind.writes() ? "" : trial.firstAnswers();
          double micros = trial.medianMicros();
          if (reported) {
            Trial.print(name(kind, size), micros);
            Trial.print(
                Trial.ANSWER + name(kind, size),
                kind.writes() ? trial.checksum + " " + contents(connection) : answer);
          }
        }
      }
    }
  }

  private static List<String> contents(Connection connection) throws SQLException {
    return Trial.query(
        connection,
        """
        SELECT count(*), sum(customer), sum(placed), sum(amount), (SELECT sum(region) FROM customers)
        FROM orders""");
  }

  private String firstAnswers() throws SQLException {
    runs(CHECKED_READS);
    return Long.toString(checksum);
  }

  private double medianMicros() throws SQLException {
    double[] times = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      long start = System.nanoTime();
      int count = 0;
      if (kind.writes()) {
        count = runs(kind == Keyed.DELETE_CASCADE ? CASCADES_PER_ROUND : WRITES_PER_ROUND);
      } else {
        // An engine that scans for this statement gets one run a round.
        for (int step = 1;
            count == 0 || System.nanoTime() - start < READ_ROUND_NANOS;
            step = READS_PER_CLOCK) {
          count += runs(step);
        }
      }
      times[round] = (System.nanoTime() - start) / 1e3 / count;
    }
    return Quantiles.median().compute(times);
  }

  private int runs(int count) throws SQLException {
    for (int run = 0; run < count; run++) {
      Object[] arguments = kind.arguments.next(draw);
      for (int i = 0; i < arguments.length; i++) {
        statement.setObject(i + 1, arguments[i]);
      }
      checksum = 31 * checksum + (kind.writes() ? statement.executeUpdate() : read());
    }
    return count;
  }

  private long read() throws SQLException {
    long sum = 0;
    try (ResultSet result = statement.executeQuery()) {
      int width = result.getMetaData().getColumnCount();
      while (result.next()) {
        long row = 1;
        for (int i = 1; i <= width; i++) {
          Object cell = result.getObject(i);
          row =
              31 * row
                  + (cell instanceof Number number
                      ? number.longValue()
                      : String.valueOf(cell).hashCode());
        }
        sum += row * row;
      }
    }
    return sum;
  }
}
