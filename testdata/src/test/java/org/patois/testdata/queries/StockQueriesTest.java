package org.patois.testdata.queries;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.patois.testdata.RealEngines;
import org.patois.testdata.Sql;

/**
 * Runs random queries over a JDBC schema twice: on a stock connection, where Calcite's rules and
 * its JDBC adapter have the plan, and on our own. The properties {@code stockQueries} and {@code
 * seed} choose the run.
 */
class StockQueriesTest {
  private static final int COUNT = Integer.getInteger("stockQueries", 12);
  private static final long SEED = Long.getLong("seed", 1);

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "postgresql, postgresql, grammar", "sqlite, h2, grammar", "sqlite, sqlite, grammar",
    "postgresql, postgresql, standard", "postgresql, h2, standard", "sqlite, sqlite, standard"
  })
  void calcitesPlannerChangesNoAnswer(String profile, String engine, String grammar)
      throws IOException, SQLException {
    Properties properties = new Properties();
    properties.setProperty("model", model(engine));
    QueryGenerator generator =
        new QueryGenerator(
            new QueryGrammar(getClass().getResource(grammar + ".txt"), profile), SEED);
    List<String> findings = new ArrayList<>();
    int withRows = 0;
    try (Connection ours = DriverManager.getConnection("jdbc:patois:" + profile, properties);
        Connection stock =
            DriverManager.getConnection(
                "jdbc:calcite:parserFactory=org.patois.Patois#" + profile.toUpperCase(Locale.ROOT),
                properties)) {
      for (int i = 0; i < COUNT; i++) {
        String sql = generator.draw("query", 1 + i % 3);
        Answer expected = Answer.of(ours, sql, false);
        if (!expected.failed()) {
          Answer actual = Answer.of(stock, sql, false);
          withRows += expected.rows().isEmpty() ? 0 : 1;
          if (!expected.equals(actual)) {
            findings.add("%s%n  ours:  %s%n  stock: %s".formatted(sql, expected, actual));
          }
        }
      }
    }
    findings.sort(Comparator.comparing(finding -> finding.indexOf('\n')));
    Path report =
        Files.write(
            Path.of(
                "target", String.join("-", "stock-differences", profile, engine, grammar) + ".txt"),
            findings);
    System.out.printf(
        "%s over %s, %s, seed %d: %d with rows, %d differ%n",
        profile, engine, grammar, SEED, withRows, findings.size());
    assertTrue(withRows > COUNT / 4, "many queries must have rows");
    assertEquals(0, findings.size(), "see " + report);
  }

  private String model(String engine) throws IOException, SQLException {
    boolean isSqlite = engine.equals("sqlite");
    String url =
        switch (engine) {
          case "postgresql" -> RealEngines.postgresqlUrl();
          case "sqlite" -> "jdbc:sqlite:" + folder.resolve("source.db");
          default -> "jdbc:h2:" + folder.resolve("source");
        };
    QueryGrammar tables =
        new QueryGrammar(getClass().getResource("grammar.txt"), isSqlite ? "sqlite" : "postgresql");
    try (Connection source = DriverManager.getConnection(url)) {
      for (String sql : tables.productions("setup", false)) {
        // A declared scale, and a length, let Calcite's adapter read these columns.
        Sql.execute(
            source,
            isSqlite
                ? sql
                : sql.replace("numeric,", "numeric(4, 1),").replace("s text", "s varchar(9)"));
      }
    }
    return "inline:{version: '1.0', defaultSchema: 'db', schemas: [{name: 'db', type: 'jdbc', jdbcUrl: '%s'%s}]}"
        .formatted(
            url,
            isSqlite ? "" : ", jdbcSchema: '" + (engine.equals("h2") ? "PUBLIC" : "public") + "'");
  }
}
