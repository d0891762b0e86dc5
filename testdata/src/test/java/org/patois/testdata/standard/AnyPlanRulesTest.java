package org.patois.testdata.standard;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.rules.CoreRules;
import org.apache.calcite.rel.rules.PruneEmptyRules;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.FilterableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.tools.RelBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.queries.QueryGenerator;

/**
 * Our rules push work down in plans of Calcite's own nodes, and neither they nor Calcite's change
 * an answer. The properties {@code ruled} and {@code seed} make a longer run.
 */
class AnyPlanRulesTest {
  private static final int COUNT = Integer.getInteger("ruled", 8);
  private static final long SEED = Long.getLong("seed", 1);

  private static final List<RelOptRule> STOCK =
      List.of(
          CoreRules.FILTER_MERGE,
          CoreRules.FILTER_INTO_JOIN,
          CoreRules.JOIN_CONDITION_PUSH,
          CoreRules.FILTER_PROJECT_TRANSPOSE,
          CoreRules.FILTER_AGGREGATE_TRANSPOSE,
          CoreRules.FILTER_SET_OP_TRANSPOSE,
          CoreRules.PROJECT_MERGE,
          CoreRules.PROJECT_REMOVE,
          CoreRules.PROJECT_JOIN_TRANSPOSE,
          CoreRules.PROJECT_SET_OP_TRANSPOSE,
          CoreRules.FILTER_REDUCE_EXPRESSIONS,
          CoreRules.PROJECT_REDUCE_EXPRESSIONS,
          CoreRules.JOIN_REDUCE_EXPRESSIONS,
          CoreRules.JOIN_PUSH_TRANSITIVE_PREDICATES,
          CoreRules.JOIN_PUSH_EXPRESSIONS,
          CoreRules.AGGREGATE_PROJECT_MERGE,
          CoreRules.AGGREGATE_PROJECT_PULL_UP_CONSTANTS,
          CoreRules.AGGREGATE_REMOVE,
          CoreRules.AGGREGATE_MERGE,
          CoreRules.AGGREGATE_JOIN_TRANSPOSE_EXTENDED,
          CoreRules.AGGREGATE_UNION_TRANSPOSE,
          CoreRules.AGGREGATE_JOIN_REMOVE,
          CoreRules.PROJECT_JOIN_REMOVE,
          CoreRules.AGGREGATE_REDUCE_FUNCTIONS,
          CoreRules.AGGREGATE_CASE_TO_FILTER,
          CoreRules.AGGREGATE_VALUES,
          CoreRules.PROJECT_AGGREGATE_MERGE,
          CoreRules.UNION_MERGE,
          CoreRules.UNION_PULL_UP_CONSTANTS,
          CoreRules.INTERSECT_TO_DISTINCT,
          CoreRules.MINUS_TO_DISTINCT,
          CoreRules.SORT_REMOVE,
          CoreRules.SORT_REMOVE_CONSTANT_KEYS,
          CoreRules.SORT_REMOVE_REDUNDANT,
          CoreRules.SORT_PROJECT_TRANSPOSE,
          CoreRules.SORT_JOIN_TRANSPOSE,
          CoreRules.SORT_UNION_TRANSPOSE,
          CoreRules.LIMIT_MERGE,
          CoreRules.PROJECT_TO_SEMI_JOIN,
          CoreRules.JOIN_TO_SEMI_JOIN,
          CoreRules.FILTER_VALUES_MERGE,
          PruneEmptyRules.FILTER_INSTANCE,
          PruneEmptyRules.PROJECT_INSTANCE,
          PruneEmptyRules.JOIN_LEFT_INSTANCE,
          PruneEmptyRules.JOIN_RIGHT_INSTANCE,
          PruneEmptyRules.UNION_INSTANCE,
          PruneEmptyRules.AGGREGATE_INSTANCE,
          PruneEmptyRules.SORT_INSTANCE);

  private static final List<String> VALUES =
      List.of(
          "CREATE TABLE t (a int, n int, d numeric, x float8, s text)",
          "INSERT INTO t VALUES (1, 0, 1.0, 0, 'x'), (2, 5, 1.00, '-0', '7'), (3, 2, 2, 'NaN', '8'), (4, NULL, NULL, 1, NULL)",
          "CREATE TABLE u (a int, b int)",
          "INSERT INTO u VALUES (2, 1), (3, 0), (3, 2), (9, 9)");

  /** Some of the stock rules undo each other, so there is a limit. */
  private static RelNode underStockRules(RelNode plan) {
    HepPlanner planner =
        new HepPlanner(HepProgram.builder().addMatchLimit(300).addRuleCollection(STOCK).build());
    planner.setRoot(plan);
    return planner.findBestExp();
  }

  /**
   * The nodes of a plan from the top, each with its expressions if it is not a projection of
   * fields.
   */
  private static String shape(RelNode plan) {
    return RelOptUtil.toString(plan)
        .lines()
        .map(String::strip)
        .filter(node -> !node.matches("LogicalProject\\((\\S+=\\[\\$\\d+](, )?)+\\)"))
        .map(
            node ->
                node.replaceAll(
                    "Logical|condition=|\\(table=.*|, joinType[^)]*|\\(group.*|\\(all.*|[\\w$]+=(?=\\[)|[\\[\\]]",
                    ""))
        .collect(Collectors.joining(" "));
  }

  @Test
  void conditionsAndExpressionsGoDown() throws Exception {
    Map<String, String> shapes =
        Map.of(
            "SELECT t.a FROM t, (SELECT a, count(*) AS c FROM (SELECT a FROM u UNION ALL SELECT b FROM u) GROUP BY a) g WHERE t.a = g.a AND g.a > 1 AND t.s <> 'x' AND c > 1",
                "Join(=($0, $1)) Filter(<>($4, 'x')) TableScan Filter(>($1, 1)) Aggregate Union Filter(>($0, 1)) TableScan Filter(>($1, 1)) TableScan",
            "SELECT upper(s), b FROM t LEFT JOIN u ON t.a = u.a AND b > 0 AND n > 0 WHERE t.a < 4",
                "Join(AND(=($0, $3), $2)) Project($0, UPPER($4), >($1, 0)) Filter(<($0, 4)) TableScan Filter(>($1, 0)) TableScan",
            "SELECT x * 2 FROM (SELECT x FROM t UNION ALL SELECT x FROM t)",
                "Union Project(*($3, 2)) TableScan Project(*($3, 2)) TableScan",
            "SELECT * FROM (SELECT a, n, rank() OVER (PARTITION BY a ORDER BY n) AS r FROM t) WHERE a > 1 AND n > 1",
                "Filter(>($1, 1)) Project($0, $1, RANK() OVER (PARTITION BY $0 ORDER BY $1)) Filter(>($0, 1)) TableScan",
            "SELECT * FROM (SELECT a FROM t ORDER BY a LIMIT 2) WHERE a > 1",
                "Filter(>($0, 1)) Sort($0, ASC, 2) TableScan");
    try (TestHost host = new TestHost("postgresql", VALUES)) {
      for (Map.Entry<String, String> query : shapes.entrySet()) {
        RelNode plan = host.stockPlan("plain", query.getKey());
        RelNode pushed =
            host.dialect
                .planner(host.stock.getRootSchema())
                .program()
                .run(
                    plan.getCluster().getPlanner(), plan, plan.getTraitSet(), List.of(), List.of());
        assertEquals(query.getValue(), shape(pushed));
        assertEquals(
            TestHost.answer(host.direct, query.getKey()), host.run(pushed), query.getKey());
      }
    }
  }

  @Test
  void aFilterThatAHostAddsReachesItsTable() throws Exception {
    List<RexNode> received = new ArrayList<>();
    class Watched extends AbstractTable implements FilterableTable {
      @Override
      public RelDataType getRowType(RelDataTypeFactory types) {
        return types.builder().add("a", SqlTypeName.INTEGER).build();
      }

      @Override
      public Enumerable<Object[]> scan(DataContext context, List<RexNode> filters) {
        received.addAll(filters);
        return Linq4j.asEnumerable(new Object[][] {{0}, {1}, {2}});
      }
    }
    try (TestHost host = new TestHost("postgresql", VALUES)) {
      host.stock.getRootSchema().subSchemas().get("plain").add("w", new Watched());
      RelNode plan = host.plan("plain", "SELECT w.a, 6 / w.a FROM w JOIN u ON u.a = w.a");
      RelBuilder builder = RelFactories.LOGICAL_BUILDER.create(plan.getCluster(), null).push(plan);
      RelNode pushed =
          TestHost.hep(
              builder.filter(builder.lessThan(builder.field(0), builder.literal(7))).build(),
              host.rules());
      assertTrue(
          RelOptUtil.toString(pushed).contains("filters=[[<($0, 7)]]"),
          RelOptUtil.toString(pushed));
      assertEquals("[2|3]", host.run(pushed));
      assertEquals("[<($0, 7)]", received.toString());
    }
  }

  /** Calcite's own rules would take each of these calls to the row on which it fails. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT t.a FROM t JOIN u ON t.a = u.a WHERE 10 / n > 2 AND b > 0",
        "SELECT CAST(s AS int) FROM t JOIN u ON t.a = u.a",
        "SELECT q FROM (SELECT MOD(7, n) AS q FROM t JOIN u ON t.a = u.a) WHERE q = 1",
        "SELECT n FROM t GROUP BY n HAVING min(a) > 1 AND CASE WHEN min(a) > 1 THEN 10 / n > 2 END",
        "SELECT * FROM (SELECT n FROM t WHERE n <> 0 UNION ALL SELECT a FROM u) WHERE 10 / n > 2",
        "SELECT * FROM (SELECT n FROM t EXCEPT SELECT b FROM u) WHERE 10 / n > 1"
      })
  void calcitesOwnCallsStayBehindTheirGuards(String sql) throws Exception {
    try (TestHost host = new TestHost("postgresql", VALUES)) {
      String expected = TestHost.answer(host.direct, sql);
      assertTrue(expected.length() > "[]".length() && expected.startsWith("["), expected);
      for (String schema : List.of("plain", "stored")) {
        assertEquals(
            expected,
            host.runInVolcano(TestHost.hep(host.stockPlan(schema, sql), host.rules()), List.of()));
        assertEquals(expected, host.runInVolcano(host.stockPlan(schema, sql), host.rules()));
      }
    }
  }

  @Test
  void noRuleTellsEqualValuesApartOrExposesACall() throws Exception {
    try (TestHost host = new TestHost("postgresql", VALUES)) {
      for (String sql :
          List.of(
              "SELECT c FROM (SELECT d, count(*) AS c FROM t GROUP BY d) g WHERE d::text = '1.0'",
              "SELECT c FROM (SELECT x, count(*) AS c FROM t GROUP BY x) g WHERE x::text = '0'",
              "SELECT * FROM (SELECT d FROM t WHERE a = 1 INTERSECT SELECT d FROM t WHERE a = 2) g WHERE scale(d) = 1",
              "SELECT t.a, row_number() OVER (ORDER BY t.a) FROM t, u",
              "SELECT d::text, (SELECT count(*) FROM u WHERE u.a > g.d) FROM (SELECT d FROM t GROUP BY d) g",
              "SELECT rank() OVER (ORDER BY a) FROM (SELECT a FROM t UNION ALL SELECT a FROM u) w",
              "SELECT * FROM (SELECT a, lag(s) OVER (ORDER BY a) FROM t) w WHERE a = 2",
              "SELECT q FROM (SELECT a, 10 / n AS q FROM t WHERE n <> 0) w JOIN u ON u.a = w.a AND q > 2",
              "SELECT sum(s::int) FROM t WHERE s ~ '^\\d' AND s::int > 7",
              "SELECT a, CASE WHEN n <> 0 THEN 10 / n IN (SELECT a FROM u) END FROM t")) {
        assertEquals(List.of(), differences(host, "stored", sql), sql);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite"})
  void randomQueriesKeepTheirAnswers(String profile) throws Exception {
    QueryGenerator generator = new QueryGenerator(TestHost.grammar(profile), SEED);
    try (TestHost host = new TestHost(profile, TestHost.grammarTables())) {
      for (int i = 0; i < COUNT; i++) {
        String sql = generator.draw("query", i % 2);
        if (TestHost.answer(host.direct, sql).startsWith("[") && !sql.contains("COLLATE")) {
          assertEquals(List.of(), differences(host, i % 4 < 2 ? "plain" : "stored", sql), sql);
        }
      }
    }
  }

  /** The ways of planning a query that do not give the direct path's answer. */
  private static List<String> differences(TestHost host, String schema, String sql)
      throws Exception {
    String expected = TestHost.answer(host.direct, sql);
    Map<String, Callable<String>> ways =
        Map.of(
            "ours in Hep", () -> host.run(TestHost.hep(host.plan(schema, sql), host.rules())),
            "ours in Volcano", () -> host.runInVolcano(host.plan(schema, sql), host.rules()),
            "Calcite's in Hep", () -> host.run(underStockRules(host.plan(schema, sql))));
    List<String> differences = new ArrayList<>();
    for (Map.Entry<String, Callable<String>> way : ways.entrySet()) {
      String actual = assertDoesNotThrow(way.getValue()::call, way.getKey() + ": " + sql);
      if (!actual.equals(expected)) {
        differences.add(way.getKey() + ": " + actual + " for " + expected);
      }
    }
    return differences;
  }
}
