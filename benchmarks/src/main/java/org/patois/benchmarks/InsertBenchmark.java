package org.patois.benchmarks;

import com.google.common.collect.Lists;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Inserts a million rows of ten columns into a new database, in batches of one transaction. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init")
public class InsertBenchmark {
  @Param public Peer peer;
  private List<@Nullable Object[]> rows;

  @Setup
  public void generate() {
    rows = Lists.newArrayList(Dataset.FACTS.rows(Dataset.ROWS));
  }

  @Benchmark
  public void insert() throws SQLException {
    try (Connection connection = peer.connect()) {
      peer.load(connection, Dataset.FACTS, rows.iterator());
    }
  }
}
