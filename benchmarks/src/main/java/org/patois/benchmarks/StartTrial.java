package org.patois.benchmarks;

import com.google.common.collect.Table;
import com.google.common.collect.Tables;
import com.google.common.math.Quantiles;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;

/**
 * Times {@link FirstResult} from the start of its process to its first line. Each engine has only
 * its own jar, and the JVM has no flags.
 */
final class StartTrial {
  private static final List<Peer> PEERS =
      List.of(Peer.PATOIS_POSTGRESQL, Peer.PATOIS_SQLITE, Peer.H2);

  private static final int ROUNDS = 15;

  private record Program(String name, String answer, List<String> statements) {}

  private static final List<Program> PROGRAMS =
      List.of(
          new Program("A query", "2", List.of("SELECT 1 + 1")),
          new Program(
              "CREATE, INSERT and a query",
              "13",
              List.of(
                  "CREATE TABLE items (id INTEGER PRIMARY KEY, name VARCHAR(20) NOT NULL, price INTEGER)",
                  "INSERT INTO items VALUES (1, 'tea', 3), (2, 'cake', 5), (3, 'jam', 8)",
                  "SELECT sum(price), count(*) FROM items WHERE price > 3 AND name <> 'x'")));

  private StartTrial() {}

  /** The median milliseconds by program. The engines take turns. */
  static Table<String, Peer, String> run() throws IOException, SQLException, URISyntaxException {
    Table<String, Peer, String> medians =
        Tables.newCustomTable(new LinkedHashMap<>(), LinkedHashMap::new);
    for (Program program : PROGRAMS) {
      double[][] millis = new double[PEERS.size()][ROUNDS];
      for (int round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < PEERS.size(); i++) {
          millis[i][round] = time(program, PEERS.get(i));
        }
      }
      for (int i = 0; i < PEERS.size(); i++) {
        medians.put(
            program.name, PEERS.get(i), Double.toString(Quantiles.median().compute(millis[i])));
      }
    }
    return medians;
  }

  private static double time(Program program, Peer peer)
      throws IOException, SQLException, URISyntaxException {
    String jar =
        peer == Peer.H2
            ? home(DriverManager.getDriver(peer.url).getClass())
            : "shell/target/patois.jar";
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                jar + File.pathSeparator + home(FirstResult.class),
                FirstResult.class.getName(),
                peer.url));
    command.addAll(program.statements);
    long start = System.nanoTime();
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String answer = process.inputReader(StandardCharsets.UTF_8).readLine();
    double millis = (System.nanoTime() - start) / 1e6;
    if (process.onExit().join().exitValue() != 0 || !program.answer.equals(answer)) {
      throw new IOException(peer + " answers " + program.statements + " with " + answer);
    }
    return millis;
  }

  private static String home(Class<?> type) throws URISyntaxException {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
  }
}
