package org.patois.flink.cluster;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.api.TableResult;
import org.apache.flink.types.Row;
import org.apache.flink.util.CloseableIterator;
import org.patois.Patois;
import org.patois.flink.FlinkDialect;
import org.patois.testdata.Sql;

/** Kills a TaskManager under a streaming job, whose aggregates must come back from a checkpoint. */
final class Failover {
  private static final int ROWS = 20_000;
  private static final String QUERY =
      """
      SELECT n % 7, count(*), sum(n * 0.01), avg(n / 3.0), avg(n), count(DISTINCT n % 1000),
             sum(DISTINCT n % 500 * 0.5), min(n * 1.5), max(md5(n::text))
      FROM numbers GROUP BY n % 7""";

  static final Map<String, String> SETTINGS =
      Map.of(
          "execution.runtime-mode", "streaming",
          "execution.checkpointing.interval", "1s",
          "restart-strategy.type", "fixed-delay",
          "restart-strategy.fixed-delay.attempts", "30",
          "heartbeat.interval", "1s");

  private Failover() {}

  /** Each TaskManager has one slot, so either holds half of the state. */
  static void check(Cluster cluster) throws Exception {
    TableEnvironment environment = cluster.connect();
    environment
        .getConfig()
        .set("execution.checkpointing.dir", cluster.folder().resolve("tmp").toUri().toString());
    environment.executeSql(
        """
        CREATE TABLE numbers (n INT) WITH ('connector' = 'datagen', 'rows-per-second' = '1000',
          'fields.n.kind' = 'sequence', 'fields.n.start' = '1', 'fields.n.end' = '%d')"""
            .formatted(ROWS));
    TableResult job = FlinkDialect.of(Patois.POSTGRESQL, environment).sqlQuery(QUERY).execute();
    List<Row> rows = new ArrayList<>();
    long before;
    try (CloseableIterator<Row> changes = job.collect()) {
      // Flink hands out only the rows that a checkpoint covers, so that one has state.
      for (int i = 0; i < ROWS / 10; i++) {
        Rows.apply(changes.next(), rows);
      }
      JsonNode completed = cluster.ask(job, "checkpoints").at("/latest/completed/id");
      assertFalse(completed.isMissingNode(), "a checkpoint has completed");
      before = completed.asLong();
      cluster.killTaskManager();
      cluster.startTaskManager(ClassPath.PATOIS_FIRST);
      changes.forEachRemaining(change -> Rows.apply(change, rows));
    }
    long restored = cluster.ask(job, "checkpoints").at("/latest/restored/id").asLong(-1);
    assertTrue(restored >= before, "the job was restored from a checkpoint");
    assertEquals(expected(), rows.stream().map(Rows::text).sorted().toList());
    System.out.printf(
        "Killed a TaskManager after checkpoint %d; restored from %d; all %d groups are exact%n",
        before, restored, rows.size());
  }

  private static List<String> expected() throws SQLException {
    try (Connection direct = DriverManager.getConnection("jdbc:patois:postgresql")) {
      Sql.execute(
          direct,
          "CREATE TABLE numbers AS SELECT n FROM generate_series(1, %d) AS n".formatted(ROWS));
      return Sql.rows(direct, QUERY).stream().sorted().toList();
    }
  }
}
