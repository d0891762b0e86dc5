package org.patois.benchmarks;

import static java.util.Objects.requireNonNull;

import com.google.common.math.Quantiles;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.lookup.LikePattern;

/**
 * Times the scans of a host's table. Their ratios are close to one, so the engines take turns in
 * one JVM, and a slow minute of the machine slows them all.
 */
final class HostedTrial {
  private static final List<Peer> PEERS =
      List.of(Peer.HOSTED_POSTGRESQL, Peer.HOSTED_SQLITE, Peer.CALCITE);

  private static final int WARM_UPS = 3;
  private static final int ROUNDS = 7;

  private HostedTrial() {}

  /** Prints milliseconds and answers, each after its engine. */
  static void run() throws SQLException {
    // Copies of the rows would lie differently in memory, which alone changes a scan's time.
    SchemaPlus tables = root(ScanBenchmark.loaded(Peer.CALCITE));
    Map<Peer, Connection> connections = new EnumMap<>(Peer.class);
    for (Peer peer : PEERS) {
      Connection connection = peer.connect();
      connections.put(peer, connection);
      for (String name : tables.tables().getNames(LikePattern.any())) {
        root(connection).add(name, requireNonNull(tables.tables().get(name)));
      }
    }
    System.gc();
    for (Scan scan : Scan.values()) {
      List<PreparedStatement> statements = new ArrayList<>();
      for (Peer peer : PEERS) {
        statements.add(requireNonNull(connections.get(peer)).prepareStatement(scan.sqlFor(peer)));
      }
      double[][] millis = new double[PEERS.size()][ROUNDS];
      for (int round = -WARM_UPS; round < ROUNDS; round++) {
        for (int i = 0; i < PEERS.size(); i++) {
          long start = System.nanoTime();
          List<String> answer = Answers.read(statements.get(i).executeQuery());
          millis[i][Math.max(0, round)] = (System.nanoTime() - start) / 1e6;
          if (round == ROUNDS - 1) {
            Trial.print(PEERS.get(i) + "\t" + scan, Quantiles.median().compute(millis[i]));
            Trial.print(PEERS.get(i) + "\t" + Trial.ANSWER + scan, String.join(" ", answer));
          }
        }
      }
    }
  }

  private static SchemaPlus root(Connection connection) throws SQLException {
    return connection.unwrap(CalciteConnection.class).getRootSchema();
  }
}
