package org.patois.benchmarks;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Runs a prepared query over a million rows, and reads its result. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init")
public class ScanBenchmark {
  /** Loaded once, because all the queries of one engine share a JVM. */
  private static final Map<Peer, Connection> LOADED = new EnumMap<>(Peer.class);

  @Param public Peer peer;
  @Param public Scan scan;
  private PreparedStatement statement;

  static Connection loaded(Peer peer) throws SQLException {
    Connection connection = LOADED.get(peer);
    if (connection == null) {
      connection = peer.connect();
      peer.load(connection, Dataset.FACTS, Dataset.FACTS.rows(Dataset.ROWS));
      peer.load(connection, Dataset.DIMS, Dataset.DIMS.rows(Dataset.DIMENSIONS));
      peer.load(connection, Dataset.LINEITEM, Dataset.LINEITEM.rows(Dataset.ROWS));
      LOADED.put(peer, connection);
    }
    return connection;
  }

  @Setup
  public void prepare() throws SQLException {
    statement = loaded(peer).prepareStatement(scan.sqlFor(peer));
  }

  @Benchmark
  public List<String> run() throws SQLException {
    return Answers.read(statement.executeQuery());
  }
}
