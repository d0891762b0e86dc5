package org.patois.flink.cluster;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.flink.table.api.TableEnvironment;
import org.patois.Patois;
import org.patois.flink.FlinkDialect;
import org.patois.flink.cluster.QueryTrial.Outcome;
import org.patois.flink.cluster.QueryTrial.Verdict;
import org.patois.testdata.queries.QueryGenerator;
import org.patois.testdata.queries.QueryGrammar;

/** One profile's seeded whole queries, several jobs at a time. */
final class SeededQueries {
  private static final int COUNT = Integer.getInteger("queries", 500);
  private static final long SEED = Long.getLong("seed", 1);

  /** Each level multiplies the size of a plan, and with it the time that Flink's planner takes. */
  private static final int DEPTH = Integer.getInteger("depth", 1);

  private static final int JOBS = Integer.getInteger("jobs", 4);
  private static final String ONLY = System.getProperty("only", "");
  private static final int PATIENCE_SECONDS = 180;
  private static final double LEAST_SHARE = 0.9;

  /** The tables are tiny, so nearly all of a job's time goes to setting it up. */
  static final Map<String, String> SETTINGS =
      Map.ofEntries(
          Map.entry("execution.runtime-mode", "batch"),
          // Unlike the adaptive scheduler, this one gives tiny inputs two workers too.
          Map.entry("jobmanager.scheduler", "Default"),
          Map.entry("execution.batch-shuffle-mode", "ALL_EXCHANGES_PIPELINED"),
          Map.entry("taskmanager.load-balance.mode", "SLOTS"),
          Map.entry("taskmanager.numberOfTaskSlots", String.valueOf(JOBS + 1)),
          // The slots share it, and a plan may have dozens of hash tables at once.
          Map.entry("taskmanager.memory.managed.size", "4g"),
          Map.entry("taskmanager.memory.segment-size", "4kb"),
          // Flink parses longer code than this again, to split its methods.
          Map.entry("table.generated-code.max-length", "32000"),
          // Unless it is split, the code that Flink writes for this does not compile.
          Map.entry("table.exec.local-hash-agg.adaptive.enabled", "false"),
          Map.entry("metrics.fetcher.update-interval", "0"),
          Map.entry("completed-application-store.type", "Memory"),
          Map.entry("completed-application-store.max-capacity", "50"));

  private record Query(int number, String sql) {}

  private record Finding(Query query, Outcome outcome, double seconds) {
    @Override
    public String toString() {
      return "%s %d (%.1f s): %s%n  %s"
          .formatted(outcome.verdict(), query.number(), seconds, query.sql(), outcome.detail())
          .strip();
    }
  }

  private final Cluster cluster;
  private final String profile;
  private final GrammarTables tables;
  private final Path report;
  private final Queue<Query> waiting = new ConcurrentLinkedQueue<>();
  private final List<Finding> findings = new ArrayList<>();
  private final Map<Verdict, Integer> counts = new EnumMap<>(Verdict.class);
  private final long start = System.nanoTime();

  SeededQueries(Cluster cluster, String profile) throws IOException, SQLException {
    this.cluster = cluster;
    this.profile = profile;
    QueryGrammar grammar = new QueryGrammar(QueryGrammar.class.getResource("grammar.txt"), profile);
    tables = new GrammarTables(grammar, profile, cluster.folder());
    report = Path.of("target", "queries-" + profile + ".txt").toAbsolutePath();
    QueryGenerator generator = new QueryGenerator(grammar, SEED);
    for (int i = 0; i < COUNT; i++) {
      String sql = generator.draw("query", DEPTH);
      if (ONLY.isEmpty() || List.of(ONLY.split(",")).contains(String.valueOf(i))) {
        waiting.add(new Query(i, sql));
      }
    }
  }

  void check() throws Exception {
    ExecutorService clients = Executors.newFixedThreadPool(JOBS);
    try {
      Callable<Void> client = this::runWaitingQueries;
      for (Future<Void> done : clients.invokeAll(Collections.nCopies(JOBS, client))) {
        done.get();
      }
    } finally {
      clients.shutdownNow();
    }
    printCounts();
    int valid = findings.size() - counts.getOrDefault(Verdict.BOTH_FAIL, 0);
    int same =
        counts.getOrDefault(Verdict.SAME_ROWS, 0) + counts.getOrDefault(Verdict.BOTH_EMPTY, 0);
    System.out.printf(
        "%s, seed %d: %d of the %d valid queries give the same answer (%.1f%%); details in %s%n",
        profile, SEED, same, valid, 100.0 * same / valid, report);
    assertEquals(0, counts.getOrDefault(Verdict.DIFFERENT, 0), "different answers: see " + report);
    assertTrue(same > 0 && same >= LEAST_SHARE * valid, "too few queries run: see " + report);
  }

  private Void runWaitingQueries() throws Exception {
    while (!waiting.isEmpty()) {
      runUntilOneHangs();
    }
    return null;
  }

  /** Flink's planner works only on the thread that made its environment. */
  private void runUntilOneHangs() throws Exception {
    ExecutorService thread = Executors.newSingleThreadExecutor();
    try (Connection direct = tables.openDirectPath()) {
      QueryTrial trial = thread.submit(() -> trial(direct)).get();
      for (Query query; (query = waiting.poll()) != null; ) {
        String sql = query.sql();
        long begun = System.nanoTime();
        try {
          add(
              query,
              begun,
              thread.submit(() -> trial.run(sql)).get(PATIENCE_SECONDS, TimeUnit.SECONDS));
        } catch (TimeoutException e) {
          add(
              query,
              begun,
              new Outcome(Verdict.DIFFERENT, "no answer in " + PATIENCE_SECONDS + " s"));
          return;
        }
      }
    } finally {
      thread.shutdownNow();
    }
  }

  private QueryTrial trial(Connection direct) {
    TableEnvironment environment = cluster.connect();
    tables.define(environment);
    return new QueryTrial(
        cluster,
        FlinkDialect.of(Patois.named(profile), environment),
        direct,
        !profile.equals("sqlite"));
  }

  /** Keeps the report current, with the shortest query of each verdict first. */
  private synchronized void add(Query query, long begun, Outcome outcome) throws IOException {
    findings.add(new Finding(query, outcome, (System.nanoTime() - begun) / 1e9));
    counts.merge(outcome.verdict(), 1, Integer::sum);
    Files.write(
        report,
        findings.stream()
            .sorted(
                Comparator.comparing((Finding each) -> each.outcome().verdict())
                    .thenComparing(each -> each.query().sql().length()))
            .map(Finding::toString)
            .toList());
    if (findings.size() % 50 == 0 && !waiting.isEmpty()) {
      printCounts();
    }
  }

  private void printCounts() {
    long seconds = Duration.ofNanos(System.nanoTime() - start).toSeconds();
    System.out.printf("%s, %d in %d s: %s%n", profile, findings.size(), seconds, counts);
  }
}
