package org.patois.benchmarks;

import com.google.common.base.Joiner;
import com.google.common.collect.Lists;
import com.google.common.math.Quantiles;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.calcite.util.Util;

/** Times the queries of TPC-H. The engines take turns in one JVM, and their answers must agree. */
final class TpchTrial {
  private static final int WARM_UPS = 2;
  private static final int ROUNDS = 7;

  /** A connection, with the name of its column in the table. */
  private record Contender(String name, Peer peer, Connection connection) {}

  private TpchTrial() {}

  /** At scale 1 and without indexes, beside DuckDB. */
  static void besideDuckDb() throws SQLException {
    Peer ours = Peer.PATOIS_POSTGRESQL;
    Connection duckDb = Peer.DUCKDB.connect();
    Tpch.load(Peer.DUCKDB, duckDb, 1);
    // By now the generator has made its pool of text, which is not to be counted.
    long before = Trial.usedHeap();
    Connection one = ours.connectToShared(1);
    long text = Tpch.load(ours, one, 1);
    long heap = Trial.usedHeap() - before;
    compare(
        List.of(
            new Contender("DuckDB", Peer.DUCKDB, duckDb),
            new Contender("Patois", ours, one),
            new Contender("Patois, two threads", ours, ours.connectToShared(2))));
    System.out.printf(
        "%nHeap: %d MB, which is %.2f times the text files%n", heap >> 20, heap / (double) text);
  }

  /** At scale 0.1 and with the same indexes, beside SQLite. */
  static void besideSqlite() throws SQLException {
    List<Contender> contenders = new ArrayList<>();
    for (Peer peer : List.of(Peer.SQLITE, Peer.PATOIS_SQLITE)) {
      Connection connection = peer.connect();
      Tpch.load(peer, connection, 0.1);
      for (String index : Tpch.INDEXES) {
        Peer.execute(connection, "CREATE " + index);
      }
      Peer.execute(connection, "ANALYZE");
      contenders.add(new Contender(peer == Peer.SQLITE ? "SQLite" : "Patois", peer, connection));
    }
    compare(contenders);
  }

  /** Prints each one's milliseconds, and their ratio to those of the one before it. */
  private static void compare(List<Contender> contenders) throws SQLException {
    System.out.printf(
        "%n| TPC-H, ms (over the column before) | %s |%n|---%s|%n",
        Joiner.on(" | ").join(Lists.transform(contenders, Contender::name)),
        "|--:".repeat(contenders.size()));
    // A first pass lets the JIT finish with the code that all queries share.
    for (int query = 1; query <= Tpch.QUERIES; query++) {
      for (Contender contender : contenders) {
        for (String view : Util.skipLast(Tpch.statements(query, contender.peer))) {
          Peer.execute(contender.connection, view);
        }
      }
      time(query, contenders);
    }
    double[] means = new double[contenders.size()];
    Arrays.fill(means, 1);
    for (int query = 1; query <= Tpch.QUERIES; query++) {
      double[] millis = time(query, contenders);
      print("Q" + query, millis);
      Arrays.setAll(means, i -> means[i] * Math.pow(millis[i], 1.0 / Tpch.QUERIES));
    }
    print("Geometric mean", means);
  }

  private static void print(String name, double[] millis) {
    StringBuilder line = new StringBuilder("| " + name);
    for (int i = 0; i < millis.length; i++) {
      line.append(" | ").append(Report.rounded(millis[i]));
      line.append(i == 0 ? "" : " (%.2f)".formatted(millis[i] / millis[i - 1]));
    }
    System.out.println(line + " |");
  }

  private static double[] time(int query, List<Contender> contenders) throws SQLException {
    double[][] millis = new double[contenders.size()][ROUNDS];
    List<String> expected = null;
    for (int round = -WARM_UPS; round < ROUNDS; round++) {
      for (int i = 0; i < contenders.size(); i++) {
        Contender contender = contenders.get(i);
        String sql = Util.last(Tpch.statements(query, contender.peer));
        long start = System.nanoTime();
        List<String> answer = Trial.query(contender.connection, sql);
        millis[i][Math.max(0, round)] = (System.nanoTime() - start) / 1e6;
        expected = expected == null ? answer : expected;
        if (!Answers.agree(expected, answer)) {
          throw new IllegalStateException(contender.name + " has another answer to Q" + query);
        }
      }
    }
    return Arrays.stream(millis).mapToDouble(Quantiles.median()::compute).toArray();
  }
}
