package org.patois.flink.cluster;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.trino.tpch.TpchEntity;
import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.api.TableEnvironment;
import org.junit.jupiter.api.function.Executable;
import org.patois.Patois;
import org.patois.flink.FlinkDialect;
import org.patois.testdata.Sql;
import org.patois.testdata.Tpch;

/** Checks the answers to TPC-H, and times it beside Flink's own SQL. */
final class TpchRace {
  private static final double SCALE = Double.parseDouble(System.getProperty("scale", "0.1"));
  private static final int ROUNDS = Integer.getInteger("rounds", 1);
  private static final String ONLY = System.getProperty("only", "");
  private static final int FILES = 2;

  /** By default each output of a task takes 16 MB of buffers, and a shared scan has many. */
  static final Map<String, String> SETTINGS =
      Map.of(
          "execution.runtime-mode", "batch",
          "taskmanager.network.sort-shuffle.min-buffers", "128");

  private record Run(List<String> rows, double seconds) {}

  private record Times(double patois, double flink) {}

  private final Cluster cluster;
  private final TableEnvironment own;
  private final FlinkDialect dialect;
  private final TableEnvironment ours;
  private final List<Times> times = new ArrayList<>();

  /** Each side has its environment, so that neither runs under the other's settings. */
  TpchRace(Cluster cluster) {
    this.cluster = cluster;
    own = cluster.connect();
    ours = cluster.connect();
    dialect = FlinkDialect.of(Patois.POSTGRESQL, ours);
  }

  void check() throws Exception {
    try (Connection direct = DriverManager.getConnection("jdbc:patois:postgresql")) {
      for (TpchTable<?> table : TpchTable.getTables()) {
        Tpch.load(direct, table, SCALE);
        String create =
            Tpch.definition(table).replace("varchar", "string")
                + " WITH ('connector' = 'filesystem', 'format' = 'csv', 'csv.field-delimiter' = '|', 'path' = '%s')"
                    .formatted(write(table).toUri());
        own.executeSql(create);
        ours.executeSql(create);
      }
      warmUp();
      System.out.printf("%-6s %9s %9s %6s%n", "Query", "Patois, s", "Flink, s", "Ratio");
      assertAll(numbers().mapToObj(number -> (Executable) () -> race(direct, number)));
    } finally {
      summarize();
    }
  }

  private static IntStream numbers() {
    return ONLY.isEmpty()
        ? IntStream.rangeClosed(1, 22)
        : Arrays.stream(ONLY.split(",")).mapToInt(Integer::parseInt);
  }

  private Path write(TpchTable<?> table) throws IOException {
    Path folder = Files.createDirectories(cluster.folder().resolve(table.getTableName()));
    for (int part = 1; part <= FILES; part++) {
      try (Writer file = Files.newBufferedWriter(folder.resolve(part + ".csv"))) {
        for (TpchEntity row : table.createGenerator(SCALE, part, FILES)) {
          // The generator ends each line with a delimiter.
          String line = row.toLine();
          file.append(line, 0, line.length() - 1).append('\n');
        }
      }
    }
    return folder;
  }

  /** Otherwise the side that goes first would pay for loading and compiling Flink. */
  private void warmUp() throws Exception {
    String sql = query(3);
    run(() -> own.sqlQuery(inFlinksSql(sql)));
    run(() -> dialect.sqlQuery(sql));
  }

  /** The view that one query needs becomes its WITH item. */
  private static String query(int number) throws IOException {
    List<String> statements = Tpch.statements(number);
    return statements.size() == 1
        ? statements.get(0)
        : statements
                .get(0)
                .replaceFirst("(?s)CREATE OR REPLACE VIEW (\\w+) AS(.*)", "WITH $1 AS ($2) ")
            + statements.get(1);
  }

  /** Flink spells two kinds of literal otherwise, and reserves a word. */
  private static String inFlinksSql(String sql) {
    return sql.replaceAll("decimal '([.\\d]+)'", "$1")
        .replaceAll("date\\(('[-\\d]+')\\)", "DATE $1")
        .replaceAll("\\bvalue\\b", "`value`");
  }

  private void race(Connection direct, int number) throws Exception {
    String sql = query(number);
    List<String> expected = Sql.rows(direct, sql);
    double patois = Double.MAX_VALUE;
    double flink = Double.MAX_VALUE;
    for (int turn = 0; turn < 2 * ROUNDS; turn++) {
      if ((number + turn) % 2 == 0) {
        Run run = run(() -> dialect.sqlQuery(sql));
        assertEquals(expected, run.rows(), "query " + number);
        patois = Math.min(patois, run.seconds());
      } else {
        Run run = run(() -> own.sqlQuery(inFlinksSql(sql)));
        // Its decimals have other scales, so only the count can be compared.
        assertEquals(expected.size(), run.rows().size(), "query " + number + " in Flink's SQL");
        flink = Math.min(flink, run.seconds());
      }
    }
    times.add(new Times(patois, flink));
    print(String.valueOf(number), patois, flink);
  }

  /** The time runs from the text to the last row. */
  private static Run run(Supplier<Table> query) throws Exception {
    long start = System.nanoTime();
    List<String> rows = Rows.collect(query.get().execute()).stream().map(Rows::text).toList();
    return new Run(rows, (System.nanoTime() - start) / 1e9);
  }

  private void summarize() {
    print(
        "Total",
        times.stream().mapToDouble(Times::patois).sum(),
        times.stream().mapToDouble(Times::flink).sum());
    double logarithms = times.stream().mapToDouble(t -> Math.log(t.patois() / t.flink())).sum();
    System.out.printf(
        "Geometric mean of %d ratios: %.2f%n", times.size(), Math.exp(logarithms / times.size()));
  }

  private static void print(String label, double patois, double flink) {
    System.out.printf("%-6s %9.2f %9.2f %6.2f%n", label, patois, flink, patois / flink);
  }
}
