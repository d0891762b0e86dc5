package org.patois.benchmarks;

import com.google.common.math.Quantiles;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Measures one part for one engine, in a JVM of its own, and prints lines of a name and a value.
 */
public final class Trial {
  static final String ANSWER = "answer ";

  private static final int SCALE_RUNS = 21;

  private Trial() {}

  public static void main(String[] arguments) throws SQLException, RunnerException {
    Peer peer = Peer.valueOf(arguments[1]);
    switch (arguments[0]) {
      case "scans" -> {
        jmh(ScanBenchmark.class, peer, 2, 3);
        for (Scan scan : Scan.values()) {
          print(
              ANSWER + scan,
              String.join(" ", query(ScanBenchmark.loaded(peer), scan.sqlFor(peer))));
        }
      }
      case "small" -> jmh(SmallQueryBenchmark.class, peer, 10, 5);
      case "insert" -> jmh(InsertBenchmark.class, peer, 3, 4);
      case "tpch" -> TpchTrial.besideDuckDb();
      case "tpch-sqlite" -> TpchTrial.besideSqlite();
      case "growth" -> GrowthTrial.run();
      case "wide-join" -> WideJoinTrial.run(peer);
      case "hosted" -> HostedTrial.run();
      case "keyed" -> KeyedTrial.run();
      case "transfers" -> AccountTrials.transfers(peer);
      case "churn" -> AccountTrials.churn(peer);
      case "start" -> print("first", query(peer.connect(), "SELECT 1 + 1"));
      default -> {
        scale(peer, Dataset.ROWS);
        scale(peer, Dataset.ROWS);
        scale(peer, 10 * Dataset.ROWS);
      }
    }
  }

  static void print(String name, Object value) {
    System.out.println(name + "\t" + value);
  }

  static List<String> query(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return Answers.read(statement.executeQuery(sql));
    }
  }

  /** Prints the mean time of each benchmark in a class, in milliseconds. */
  private static void jmh(Class<?> benchmark, Peer peer, int warmUps, int iterations)
      throws RunnerException {
    OptionsBuilder options = new OptionsBuilder();
    options
        .include(benchmark.getName())
        .param("peer", peer.name())
        .forks(0)
        .threads(1)
        .shouldFailOnError(true)
        .verbosity(VerboseMode.SILENT);
    options.mode(Mode.AverageTime).timeUnit(TimeUnit.MILLISECONDS);
    options
        .warmupIterations(warmUps)
        .warmupTime(TimeValue.milliseconds(600))
        .measurementIterations(iterations)
        .measurementTime(TimeValue.milliseconds(500));
    for (RunResult result : new Runner(options.build()).run()) {
      String scan = result.getParams().getParam("scan");
      print(
          scan != null ? scan : result.getPrimaryResult().getLabel(),
          result.getPrimaryResult().getScore());
    }
  }

  static long usedHeap() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  /** Prints the heap that a table of numbers takes, and the median time of a query over it. */
  private static void scale(Peer peer, int rows) throws SQLException {
    try (Connection connection = peer.connect()) {
      long before = usedHeap();
      peer.load(connection, Dataset.NUMBERS, Dataset.NUMBERS.rows(rows));
      print("heap " + rows, usedHeap() - before);
      double[] times = new double[SCALE_RUNS];
      for (int i = 0; i < times.length; i++) {
        long start = System.nanoTime();
        query(connection, "SELECT b, sum(a), avg(x) FROM numbers WHERE x < 0.9 GROUP BY b");
        times[i] = (System.nanoTime() - start) / 1e6;
      }
      print("time " + rows, Quantiles.median().compute(times));
    }
  }
}
