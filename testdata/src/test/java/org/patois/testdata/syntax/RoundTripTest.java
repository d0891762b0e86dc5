package org.patois.testdata.syntax;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlDialect;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.util.Litmus;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.patois.error.SqlError;
import org.patois.parse.DialectParser;
import org.patois.parse.ParseOptions;
import org.patois.profile.Profile;
import org.patois.syntax.Command;
import org.patois.testdata.LogicScript;
import org.patois.testdata.RealEngines;

/** Every statement under {@code sql/} gives its recorded answer after it is parsed and written. */
class RoundTripTest {
  static List<Arguments> files() throws IOException {
    List<Arguments> cases = new ArrayList<>();
    for (String profile : Profile.builtIn()) {
      try (Stream<Path> files = Files.list(Path.of("sql", profile))) {
        files.sorted().forEach(file -> cases.add(Arguments.of(profile, file)));
      }
    }
    return cases;
  }

  /** Those that a real engine on this machine can run. It has what only Patois refuses. */
  static List<Arguments> recordedFiles() throws IOException {
    return files().stream()
        .filter(file -> List.of("postgresql", "sqlite").contains(file.get()[0]))
        .filter(file -> !((Path) file.get()[1]).endsWith("unsupported.test"))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("files")
  void patoisGivesTheSameAnswers(String profile, Path file) throws IOException, SQLException {
    for (boolean parentheses : List.of(false, true)) {
      try (Connection connection = DriverManager.getConnection("jdbc:patois:" + profile)) {
        replay(profile, file, parentheses, connection);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("recordedFiles")
  void theRealEngineGivesTheSameAnswers(String profile, Path file)
      throws IOException, SQLException {
    try (Connection connection =
        profile.equals("sqlite") ? RealEngines.sqlite() : RealEngines.postgresql()) {
      replay(profile, file, false, connection);
    }
  }

  private static void replay(String profile, Path file, boolean parentheses, Connection connection)
      throws IOException {
    Rewriter rewriter = new Rewriter(Profile.named(profile), parentheses);
    LogicScript script = LogicScript.read(file).rewritten(rewriter::rewrite);
    assertTrue(rewriter.rewritten > 0);
    assertEquals("", String.join("\n", script.run(connection)));
  }

  /** Writes the statements of one session from copies of their trees. */
  private static final class Rewriter {
    private final Profile profile;
    private final boolean parentheses;
    private ParseOptions options;
    private int rewritten;

    Rewriter(Profile profile, boolean parentheses) {
      this.profile = profile;
      this.parentheses = parentheses;
      this.options = ParseOptions.of(profile);
    }

    String rewrite(String sql) {
      SqlNodeList statements;
      try {
        statements = new DialectParser(sql, profile, options).parseSqlStmtList();
      } catch (SqlError e) {
        // The record expects this error, or else its replay fails.
        return sql;
      }
      return statements.stream().map(this::write).collect(Collectors.joining(";\n"));
    }

    private String write(SqlNode tree) {
      if (tree instanceof Command command
          && command.body() instanceof Command.SetSetting set
          && set.name().equals("standard_conforming_strings")) {
        options =
            set.value() == null
                ? ParseOptions.of(profile)
                : new ParseOptions(set.value().equals("off"), false);
      }
      SqlNode copy = Trees.deepCopy(tree);
      assertTrue(copy.equalsDeep(tree, Litmus.THROW));
      assertTrue(tree.equalsDeep(SqlNode.clone(tree), Litmus.THROW));
      rewritten++;
      return copy.toSqlString(SqlDialect.DatabaseProduct.MYSQL.getDialect(), parentheses).getSql();
    }
  }
}
