package org.patois.benchmarks;

import com.google.common.base.Stopwatch;
import com.google.common.math.Quantiles;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Times the keyed statements, each in a transaction of its own. It does without JMH because every
 * engine must make the same changes, so that their answers can be compared. The engines and sizes
 * take turns in one JVM, round by round, so that a slow minute of the machine slows them all.
 */
final class KeyedTrial {
  static final List<Integer> SIZES = List.of(200_000, 2_000_000);

  private static final List<Peer> PEERS =
      List.of(Peer.PATOIS_POSTGRESQL, Peer.PATOIS_SQLITE, Peer.SQLITE, Peer.H2);
  private static final int WARM_UP_SIZE = 50_000;
  private static final int MOST_WARM_UPS = 3;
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
  private final Database database;
  private final double[] micros = new double[ROUNDS];
  private final long firstAnswers;

  /** A sum over the answers so far, in which the order of rows does not count. */
  private long checksum;

  private KeyedTrial(Keyed kind, Database database) throws SQLException {
    this.kind = kind;
    this.database = database;
    this.statement = database.connection.prepareStatement(kind.sqlFor(database.peer));
    this.draw = new Keyed.Draw(database.shop, kind);
    runs(kind.writes() ? 0 : CHECKED_READS);
    this.firstAnswers = checksum;
  }

  static String name(Keyed kind, int size) {
    return kind + " " + size;
  }

  private record Database(Peer peer, Shop shop, Connection connection) {}

  /** Prints microseconds and checksums, each after its engine. */
  static void run() throws SQLException {
    warmUp();
    pass(SIZES, true);
  }

  /** Repeats all the statements on small tables until the JIT is idle for nine tenths of a pass. */
  private static void warmUp() throws SQLException {
    CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
    for (int i = 0; i < MOST_WARM_UPS; i++) {
      long compiling = jit.getTotalCompilationTime();
      Stopwatch watch = Stopwatch.createStarted();
      pass(List.of(WARM_UP_SIZE), false);
      if (10 * (jit.getTotalCompilationTime() - compiling) < watch.elapsed().toMillis()) {
        return;
      }
    }
  }

  private static void pass(List<Integer> sizes, boolean reported) throws SQLException {
    List<Database> databases = new ArrayList<>();
    for (int size : sizes) {
      for (Peer peer : PEERS) {
        Database database = new Database(peer, new Shop(size), peer.connect());
        database.shop.load(peer, database.connection);
        databases.add(database);
      }
    }
    System.gc();
    for (Keyed kind : Keyed.values()) {
      List<KeyedTrial> trials = new ArrayList<>();
      for (Database database : databases) {
        trials.add(new KeyedTrial(kind, database));
      }
      for (int round = 0; round < ROUNDS; round++) {
        for (KeyedTrial trial : trials) {
          trial.micros[round] = trial.round();
        }
      }
      for (KeyedTrial trial : reported ? trials : List.<KeyedTrial>of()) {
        trial.report();
      }
    }
    for (Database database : databases) {
      database.connection.close();
    }
  }

  private void report() throws SQLException {
    String name = name(kind, database.shop.orders());
    Trial.print(database.peer + "\t" + name, Quantiles.median().compute(micros));
    Trial.print(
        database.peer + "\t" + Trial.ANSWER + name,
        kind.writes() ? checksum + " " + contents(database.connection) : firstAnswers);
  }

  private static List<String> contents(Connection connection) throws SQLException {
    return Trial.query(
        connection,
        """
        SELECT count(*), sum(customer), sum(placed), sum(amount), (SELECT sum(region) FROM customers)
        FROM orders""");
  }

  /** The microseconds for each run. */
  private double round() throws SQLException {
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
    return (System.nanoTime() - start) / 1e3 / count;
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
