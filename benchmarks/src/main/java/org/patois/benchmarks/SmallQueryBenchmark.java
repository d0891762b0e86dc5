package org.patois.benchmarks;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Queries over a table of ten rows, where only the cost of a statement shows. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init")
public class SmallQueryBenchmark {
  private static final int ROWS = 10;
  private static final int TERMS = 7;
  private static final List<String> STEPS =
      List.of(
          " + id",
          " - weight",
          " + category",
          " - id * 2",
          " + weight * category",
          " + abs(id)",
          " - category / 2",
          " + 3");

  @Param public Peer peer;
  private Connection connection;
  private PreparedStatement statement;
  private int shapes;

  @Setup
  public void load() throws SQLException {
    connection = peer.connect();
    peer.load(connection, Dataset.DIMS, Dataset.DIMS.rows(ROWS));
    statement = connection.prepareStatement("SELECT id, weight + 1 FROM dims WHERE category > ?");
  }

  /** The digits of a counter choose the terms, so no two queries have the same tree. */
  @Benchmark
  public List<String> newShape() throws SQLException {
    StringBuilder sql = new StringBuilder("SELECT id, weight");
    int digits = shapes++;
    for (int term = 0; term < TERMS; term++, digits /= STEPS.size()) {
      sql.append(STEPS.get(digits % STEPS.size()));
    }
    try (Statement fresh = connection.createStatement()) {
      return Answers.read(fresh.executeQuery(sql + " FROM dims WHERE category > 5 ORDER BY id"));
    }
  }

  @Benchmark
  public List<String> prepared() throws SQLException {
    statement.setInt(1, 10);
    return Answers.read(statement.executeQuery());
  }
}
