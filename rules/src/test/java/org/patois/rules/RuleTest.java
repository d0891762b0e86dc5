package org.patois.rules;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.io.Resources;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.SqlNode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.patois.catalog.Catalog;
import org.patois.catalog.HostTable;
import org.patois.catalog.Namespace;
import org.patois.parse.DialectParser;
import org.patois.parse.ParseOptions;
import org.patois.session.Session;
import org.patois.syntax.Command;
import org.patois.syntax.Definition;
import org.patois.typing.Dialect;
import org.patois.typing.Environment;
import org.patois.typing.Parameters;
import org.patois.validate.DialectValidator;

/**
 * Runs each rule alone in a HepPlanner, on the cases in the resource of its name. A case is a
 * query, perhaps the rules that prepare its plan, the plan before, and the plan after or
 * "unchanged".
 */
class RuleTest {
  private static final List<String> TABLES =
      List.of(
          "CREATE TABLE t (id int PRIMARY KEY, a int, s text, d numeric)",
          "CREATE TABLE u (id int, b int)");
  static final Dialect DIALECT = Dialect.named("postgresql");
  static final Session SESSION = DIALECT.newSession();
  private static final Map<String, RelOptRule> RULES =
      Maps.uniqueIndex(DialectRules.all(DIALECT, SESSION), RelOptRule::toString);
  private static final String UNCHANGED = "unchanged\n";

  static Set<String> rules() {
    return RULES.keySet();
  }

  @ParameterizedTest
  @MethodSource("rules")
  void rewritesWhereItMayAndNowhereElse(String rule) throws IOException {
    String expected =
        Resources.toString(Resources.getResource(rule + ".txt"), StandardCharsets.UTF_8);
    List<String> cases =
        Arrays.stream(expected.split("\n\n")).map(text -> run(rule, text)).toList();
    assertEquals(expected, String.join("\n", cases));
    assertTrue(
        cases.stream().anyMatch(text -> text.endsWith(UNCHANGED)), "a case where it must not fire");
    assertTrue(cases.stream().anyMatch(text -> !text.endsWith(UNCHANGED)), "a case where it fires");
  }

  private static String run(String rule, String text) {
    List<String> head = text.lines().takeWhile(line -> !line.equals("--- before")).toList();
    RelNode before = null;
    for (String line : head) {
      if (line.startsWith("first ")) {
        before = apply(before, Splitter.on(", ").splitToList(line.substring("first ".length())));
      } else if (!line.startsWith("#")) {
        before = plan(line);
      }
    }
    String shown = RelOptUtil.toString(before);
    String after = RelOptUtil.toString(apply(before, List.of(rule)));
    return String.join("\n", head)
        + "\n--- before\n"
        + shown
        + "--- after\n"
        + (after.equals(shown) ? UNCHANGED : after);
  }

  private static RelNode apply(RelNode plan, List<String> rules) {
    HepPlanner planner =
        new HepPlanner(
            HepProgram.builder().addRuleCollection(Lists.transform(rules, RULES::get)).build());
    planner.setRoot(plan);
    return planner.findBestExp();
  }

  private static SqlNode parse(String sql) {
    return new DialectParser(sql, DIALECT.profile(), ParseOptions.of(DIALECT.profile()))
        .parseSqlStmtEof();
  }

  private static Environment environment(Catalog catalog) {
    return new Environment(
        SESSION,
        new Namespace(catalog, DIALECT.profile(), "temp", HostTable.Finder.NONE),
        Parameters.unknown(0));
  }

  static RelNode plan(String sql) {
    DialectValidator validator = new DialectValidator(DIALECT, () -> environment(Catalog.EMPTY));
    Catalog catalog = Catalog.EMPTY;
    for (String table : TABLES) {
      catalog =
          validator
              .analyzer
              .define((Definition) ((Command) parse(table)).body(), environment(catalog))
              .catalog();
    }
    return validator.analyze(parse(sql), environment(catalog)).plan();
  }
}
