package org.patois.testdata.standard;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Iterator;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Measures how many queries of some folders of conformance cases have only Calcite's own nodes
 * above their scans. Each folder must lie in one that is named after its profile.
 */
public final class StandardShares {
  private static final Pattern QUERY = Pattern.compile("(?i)[(\\s]*(select|with|values|table)\\b");
  private static final Pattern WINDOW_OR_RECURSION = Pattern.compile("(?i)\\b(over|recursive)\\b");
  private static final Pattern STANDARD_NODE =
      Pattern.compile("\\s*(Enumerable|PatoisTableScan|PatoisToEnumerableConverter)");
  private static final int SECONDS = 10;

  private final ObjectMapper json = new ObjectMapper();

  /** Whether each query was standard. */
  private final Multiset<Boolean> plain = HashMultiset.create();

  private final Multiset<Boolean> rest = HashMultiset.create();

  private StandardShares() {}

  public static void main(String[] folders) throws IOException, SQLException {
    StandardShares shares = new StandardShares();
    for (String name : folders) {
      Path folder = Path.of(name).toAbsolutePath().normalize();
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.sorted().toList()) {
          shares.read(
              file, "jdbc:patois:" + folder.getParent().getFileName() + ";backend=enumerable");
        }
      }
    }
    print("Without a window or recursion", shares.plain);
    print("With one", shares.rest);
  }

  private static void print(String label, Multiset<Boolean> queries) {
    int standard = queries.count(true);
    System.out.printf(
        Locale.ROOT,
        "%s: %,d of %,d (%.1f%%)%n",
        label,
        standard,
        queries.size(),
        100.0 * standard / queries.size());
  }

  /** Each reset starts an empty database. */
  private void read(Path file, String url) throws IOException, SQLException {
    Iterator<String> lines = Files.readAllLines(file).iterator();
    while (lines.hasNext()) {
      try (Connection connection = DriverManager.getConnection(url);
          Statement statement = connection.createStatement()) {
        statement.setEscapeProcessing(false);
        statement.setQueryTimeout(SECONDS);
        while (lines.hasNext()) {
          JsonNode line = json.readTree(lines.next());
          if (line.has("reset")) {
            break;
          } else if (line.has("sql")) {
            take(line, statement);
          }
        }
      }
    }
  }

  private void take(JsonNode line, Statement statement) {
    String sql = line.get("sql").asText();
    if (line.has("rows") && !line.has("params") && QUERY.matcher(sql).lookingAt()) {
      count(sql, statement);
      return;
    }
    try {
      statement.execute(sql);
    } catch (SQLException expected) {
      // Many cases are errors. After any other, the queries that needed it count as not standard.
    }
  }

  private void count(String sql, Statement statement) {
    boolean isPlain = !WINDOW_OR_RECURSION.matcher(sql).find();
    boolean isStandard = true;
    try (ResultSet nodes = statement.executeQuery("EXPLAIN " + sql)) {
      while (nodes.next()) {
        // SQLite does not need the word RECURSIVE.
        isPlain &= !nodes.getString(1).strip().startsWith("PatoisRecursion");
        isStandard &= STANDARD_NODE.matcher(nodes.getString(1)).lookingAt();
      }
    } catch (SQLException e) {
      isStandard = false;
    }
    (isPlain ? plain : rest).add(isStandard);
  }
}
