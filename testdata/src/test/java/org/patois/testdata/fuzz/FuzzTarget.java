package org.patois.testdata.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.primitives.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.patois.testdata.LogicScript;

/**
 * The probes and seeds of one file under {@code fuzz}, and Jazzer's entry points. An input's first
 * byte picks the probe, and the rest is its text or, if the first byte is negative, choices for a
 * {@link Splicer} of its seeds.
 */
public final class FuzzTarget {
  static final Path FOLDER = Path.of("fuzz");

  /** Unicode's picture of NUL, which those of the other control characters follow. */
  private static final char PICTURES = '␀';

  private static FuzzTarget fuzzed;

  final List<Probe> probes = new ArrayList<>();
  final List<byte[]> seeds = new ArrayList<>();

  private final Map<String, Splicer> splicers = new HashMap<>();

  /** Reads groups of lines {@code > profile query}, each followed by the seeds that they share. */
  FuzzTarget(String name) throws IOException {
    int groupStart = 0;
    for (String line : Files.readAllLines(FOLDER.resolve(name + ".txt"))) {
      if (line.isEmpty()) {
        groupStart = probes.size();
      } else if (line.startsWith("> ")) {
        String[] words = line.split(" ", 3);
        probes.add(new Probe(words[1], words[2]));
      } else {
        for (int probe = groupStart; probe < probes.size(); probe++) {
          addSeed(probe, unescape(line));
        }
      }
    }
  }

  private void addSeed(int probe, String text) {
    seeds.add(Bytes.concat(new byte[] {(byte) probe}, text.getBytes(UTF_8)));
  }

  /** Gives the first probe of whole statements for each profile that profile's SQL cases too. */
  void addSqlCases() throws IOException {
    Set<String> profiles = new HashSet<>();
    for (Probe probe : probes) {
      if (probe.takesStatements() && profiles.add(probe.profile)) {
        LogicScript.statements(Path.of("sql", probe.profile))
            .forEach(sql -> addSeed(probes.indexOf(probe), sql));
      }
    }
  }

  private void startSplicers() throws SQLException {
    for (Probe probe : probes) {
      if (probe.takesStatements() && !splicers.containsKey(probe.profile)) {
        List<String> statements =
            seeds.stream()
                .filter(seed -> probe(seed).profile.equals(probe.profile))
                .map(FuzzTarget::text)
                .toList();
        splicers.put(probe.profile, new Splicer(statements, probe));
      }
    }
  }

  private static String text(byte[] input) {
    return new String(input, 1, input.length - 1, UTF_8);
  }

  public static void fuzzerInitialize(String[] arguments) throws IOException, SQLException {
    fuzzed = new FuzzTarget(arguments[0]);
    // Loading classes under the agent is slow, and must not count as an input that hangs.
    for (byte[] seed : fuzzed.seeds) {
      fuzzed.accepts(seed);
    }
    fuzzed.addSqlCases();
    fuzzed.startSplicers();
  }

  public static void fuzzerTestOneInput(byte[] input) throws SQLException {
    if (input.length > 0) {
      fuzzed.accepts(input);
    }
  }

  Probe probe(byte[] input) {
    return probes.get(Byte.toUnsignedInt(input[0]) % probes.size());
  }

  boolean accepts(byte[] input) throws SQLException {
    Probe probe = probe(input);
    Splicer splicer = input[0] < 0 ? splicers.get(probe.profile) : null;
    return probe.accepts(
        splicer == null
            ? text(input)
            : splicer.statement(ByteBuffer.wrap(input, 1, input.length - 1)));
  }

  /** Spells text as a line of a file of seeds. */
  static String escape(String text) {
    StringBuilder line = new StringBuilder();
    text.chars().forEach(c -> line.append((char) (c < ' ' && c != '\t' ? PICTURES + c : c)));
    return line.toString();
  }

  private static String unescape(String line) {
    StringBuilder text = new StringBuilder();
    line.chars()
        .forEach(c -> text.append((char) (c >= PICTURES && c < PICTURES + ' ' ? c - PICTURES : c)));
    return text.toString();
  }
}
