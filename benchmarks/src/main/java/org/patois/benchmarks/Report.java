package org.patois.benchmarks;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Joiner;
import com.google.common.base.Splitter;
import com.google.common.collect.Table;
import com.google.common.collect.Tables;
import com.google.common.math.Quantiles;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs the trials one after another, checks their answers, and prints tables in Markdown. */
public final class Report {
  private static final List<String> PARTS =
      List.of(
          "scans",
          "tpch",
          "tpch-sqlite",
          "growth",
          "wide-join",
          "hosted",
          "small",
          "insert",
          "start",
          "scale",
          "keyed",
          "transfers",
          "churn");
  private static final List<Peer> OURS = List.of(Peer.PATOIS_POSTGRESQL, Peer.PATOIS_SQLITE);
  private static final int STARTS = 7;

  private Report() {}

  public static void main(String[] arguments) throws IOException, SQLException, URISyntaxException {
    for (String part : arguments.length == 0 ? PARTS : List.of(arguments)) {
      switch (part) {
        case "scans" ->
            scans(
                "Scans, ms",
                trials(part, withOurs(Peer.DUCKDB, Peer.CALCITE, Peer.SQLITE, Peer.H2)),
                Peer.DUCKDB);
        case "wide-join" -> table("A join of 64 tables, ms", trials(part, OURS), 1);
        case "tpch", "tpch-sqlite", "growth" ->
            output(trialCommand(part, Peer.SQLITE, "-Xms8g", "-Xmx8g", "-XX:+AlwaysPreTouch"))
                .forEach(System.out::println);
        case "hosted" -> scans("Scans of a host's table, ms", inTurns(part), Peer.CALCITE);
        case "small" ->
            table("Small queries, µs", trials(part, withOurs(Peer.CALCITE, Peer.SQLITE)), 1000);
        case "insert" -> table("Batch insert, ms", trials(part, withOurs(Peer.SQLITE)), 1);
        case "start" -> {
          table("A plain JDBC program's first result, ms", StartTrial.run(), 1);
          start();
        }
        case "scale" -> scale();
        case "keyed" -> keyed();
        case "transfers" ->
            table("Transfers a second", trials(part, List.of(Peer.PATOIS_POSTGRESQL, Peer.H2)), 1);
        case "churn" -> table("Heap around 10,000,000 updates", trials(part, OURS), 1);
        default -> throw new IllegalArgumentException("the parts are " + PARTS);
      }
    }
  }

  private static List<String> trialCommand(String part, Peer peer, String... jvmOptions) {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    command.addAll(List.of(jvmOptions));
    command.addAll(
        List.of(
            "-cp",
            System.getProperty("java.class.path"),
            Trial.class.getName(),
            part,
            peer.name()));
    return command;
  }

  private static List<String> output(List<String> command) throws IOException {
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    List<String> lines = process.inputReader(StandardCharsets.UTF_8).lines().toList();
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(
          "failed: " + command.subList(Math.max(0, command.size() - 2), command.size()));
    }
    return lines;
  }

  private static List<Peer> withOurs(Peer... peers) {
    return Stream.concat(OURS.stream(), Stream.of(peers)).toList();
  }

  /** The values by name. */
  private static Table<String, Peer, String> trials(String part, List<Peer> peers)
      throws IOException {
    Table<String, Peer, String> values =
        Tables.newCustomTable(new LinkedHashMap<>(), LinkedHashMap::new);
    for (Peer peer : peers) {
      for (String line :
          output(trialCommand(part, peer, "-Xms4g", "-Xmx4g", "-XX:+AlwaysPreTouch"))) {
        values.put(
            line.substring(0, line.indexOf('\t')), peer, line.substring(line.indexOf('\t') + 1));
      }
    }
    return values;
  }

  /** The same, for a part whose engines share a JVM. */
  private static Table<String, Peer, String> inTurns(String part) throws IOException {
    Table<String, Peer, String> values =
        Tables.newCustomTable(new LinkedHashMap<>(), LinkedHashMap::new);
    for (String line :
        output(trialCommand(part, Peer.SQLITE, "-Xms8g", "-Xmx8g", "-XX:+AlwaysPreTouch"))) {
      List<String> fields = Splitter.on('\t').limit(3).splitToList(line);
      values.put(fields.get(1), Peer.valueOf(fields.get(0)), fields.get(2));
    }
    return values;
  }

  private static void table(String title, Table<String, Peer, String> values, double factor) {
    System.out.printf(
        "%n| %s | %s |%n|---%s|%n",
        title,
        Joiner.on(" | ").join(values.columnKeySet()),
        "|---:".repeat(values.columnKeySet().size()));
    values
        .rowMap()
        .forEach(
            (name, row) ->
                System.out.printf(
                    "| %s | %s |%n",
                    name,
                    row.values().stream()
                        .map(value -> rounded(factor * Double.parseDouble(value)))
                        .collect(Collectors.joining(" | "))));
  }

  static String rounded(double value) {
    return new BigDecimal(value, new MathContext(3)).toPlainString();
  }

  private static double number(Table<String, Peer, String> values, String name, Peer peer) {
    return Double.parseDouble(requireNonNull(values.get(name, peer)));
  }

  /** Takes the peer whose answers all must agree with. */
  private static void scans(String title, Table<String, Peer, String> values, Peer judge) {
    List<Peer> peers = List.copyOf(values.columnKeySet());
    for (Scan scan : Scan.values()) {
      Map<Peer, String> answers = values.row(Trial.ANSWER + scan);
      List<String> expected = List.of(requireNonNull(answers.get(judge)).split(" "));
      answers.forEach(
          (peer, answer) -> {
            if (!Answers.agree(expected, List.of(answer.split(" ")))) {
              throw new IllegalStateException(
                  peer
                      + " answers "
                      + scan
                      + " with "
                      + answer
                      + ", and "
                      + judge
                      + " with "
                      + expected);
            }
          });
      answers.clear();
    }
    for (Peer peer : peers) {
      double mean =
          Arrays.stream(Scan.values())
              .mapToDouble(scan -> Math.log(number(values, scan.name(), peer)))
              .average()
              .orElseThrow();
      values.put("Geometric mean", peer, Double.toString(Math.exp(mean)));
    }
    table(title, values, 1);
  }

  private static void keyed() throws IOException {
    Table<String, Peer, String> values = inTurns("keyed");
    values
        .rowMap()
        .forEach(
            (name, answers) -> {
              if (name.startsWith(Trial.ANSWER) && Set.copyOf(answers.values()).size() > 1) {
                throw new IllegalStateException(
                    "the engines differ in their " + name + ": " + answers);
              }
            });
    List<Peer> all = List.copyOf(values.columnKeySet());
    for (int size : KeyedTrial.SIZES) {
      keyedTable(
          size + " rows, µs",
          all,
          (kind, peer) -> number(values, KeyedTrial.name(kind, size), peer));
      keyedTable(
          size + " rows, over SQLite's time",
          OURS,
          (kind, peer) ->
              number(values, KeyedTrial.name(kind, size), peer)
                  / number(values, KeyedTrial.name(kind, size), Peer.SQLITE));
    }
    keyedTable(
        "Ten times the rows, ratios",
        all,
        (kind, peer) ->
            number(values, KeyedTrial.name(kind, KeyedTrial.SIZES.get(1)), peer)
                / number(values, KeyedTrial.name(kind, KeyedTrial.SIZES.get(0)), peer));
  }

  private static void keyedTable(
      String title, List<Peer> peers, ToDoubleBiFunction<Keyed, Peer> figure) {
    Table<String, Peer, String> figures =
        Tables.newCustomTable(new LinkedHashMap<>(), LinkedHashMap::new);
    for (Peer peer : peers) {
      double logarithms = 0;
      for (Keyed kind : Keyed.values()) {
        double value = figure.applyAsDouble(kind, peer);
        figures.put(kind.name(), peer, Double.toString(value));
        logarithms += Math.log(value);
      }
      figures.put(
          "Geometric mean", peer, Double.toString(Math.exp(logarithms / Keyed.values().length)));
    }
    table("Keyed statements: " + title, figures, 1);
  }

  private static void start() throws IOException {
    Table<String, Peer, String> values =
        Tables.newCustomTable(new LinkedHashMap<>(), LinkedHashMap::new);
    for (Peer peer : List.of(Peer.PATOIS_POSTGRESQL, Peer.PATOIS_SQLITE, Peer.CALCITE)) {
      List<String> command =
          peer == Peer.CALCITE
              ? trialCommand("start", peer)
              : List.of(
                  "./patois",
                  "-d",
                  peer.isDynamic() ? "sqlite" : "postgresql",
                  "-c",
                  "SELECT 1 + 1");
      double[] times = new double[STARTS];
      for (int i = 0; i < STARTS; i++) {
        long start = System.nanoTime();
        output(command);
        times[i] = (System.nanoTime() - start) / 1e6;
      }
      values.put("median", peer, Double.toString(Quantiles.median().compute(times)));
    }
    table("Start to first result, ms", values, 1);
  }

  private static void scale() throws IOException {
    Table<String, Peer, String> values = trials("scale", OURS);
    Table<String, Peer, String> ratios =
        Tables.newCustomTable(new LinkedHashMap<>(), LinkedHashMap::new);
    for (Peer peer : OURS) {
      ratios.put(
          "Heap over raw size",
          peer,
          Double.toString(
              number(values, "heap " + Dataset.ROWS, peer)
                  / Dataset.ROWS
                  / Dataset.NUMBERS_ROW_BYTES));
      for (String measure : List.of("heap ", "time ")) {
        ratios.put(
            "Ten times the rows: " + measure,
            peer,
            Double.toString(
                number(values, measure + 10 * Dataset.ROWS, peer)
                    / number(values, measure + Dataset.ROWS, peer)));
      }
    }
    table("Scale, ratios", ratios, 1);
  }
}
