package org.patois.testdata.standard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableInterpretable;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.linq4j.QueryProvider;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptMaterialization;
import org.apache.calcite.plan.RelOptMaterializations;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptSchema;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.plan.hep.HepProgramBuilder;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.externalize.RelJsonReader;
import org.apache.calcite.rel.externalize.RelJsonWriter;
import org.apache.calcite.rel.rules.CoreRules;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.runtime.Bindable;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.impl.ViewTable;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.sql2rel.RelFieldTrimmer;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.Programs;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.tools.RelRunner;
import org.apache.calcite.tools.ValidationException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.patois.Patois;
import org.patois.error.SqlError;
import org.patois.testdata.Sql;

/** What a host does with the plans of {@code Patois.planner(FrameworkConfig)}. */
class StandardPlannerTest {
  /** Besides the default rules, which the runner applies. They move calls wherever they can. */
  private static final List<RelOptRule> EAGER_RULES =
      List.of(
          CoreRules.FILTER_PROJECT_TRANSPOSE,
          CoreRules.FILTER_MERGE,
          CoreRules.FILTER_INTO_JOIN,
          CoreRules.JOIN_CONDITION_PUSH,
          CoreRules.JOIN_PUSH_TRANSITIVE_PREDICATES,
          CoreRules.FILTER_AGGREGATE_TRANSPOSE,
          CoreRules.FILTER_SET_OP_TRANSPOSE,
          CoreRules.PROJECT_MERGE,
          CoreRules.PROJECT_JOIN_TRANSPOSE,
          CoreRules.PROJECT_FILTER_TRANSPOSE_WHOLE_EXPRESSIONS,
          CoreRules.PROJECT_REDUCE_EXPRESSIONS,
          CoreRules.FILTER_REDUCE_EXPRESSIONS,
          CoreRules.JOIN_REDUCE_EXPRESSIONS,
          CoreRules.PROJECT_VALUES_MERGE,
          CoreRules.AGGREGATE_PROJECT_MERGE,
          CoreRules.AGGREGATE_JOIN_TRANSPOSE_EXTENDED,
          CoreRules.AGGREGATE_UNION_TRANSPOSE,
          CoreRules.AGGREGATE_VALUES,
          CoreRules.SORT_PROJECT_TRANSPOSE,
          CoreRules.SORT_REMOVE_REDUNDANT,
          CoreRules.LIMIT_MERGE);

  private CalciteConnection host;
  private SchemaPlus schema;
  private Planner planner;

  @BeforeEach
  void connect() throws SQLException {
    host = DriverManager.getConnection("jdbc:calcite:lex=JAVA").unwrap(CalciteConnection.class);
    schema = Shop.addTo(host.getRootSchema());
    planner = planner(Patois.POSTGRESQL);
  }

  @AfterEach
  void close() throws SQLException {
    host.close();
  }

  private Planner planner(Patois dialect) {
    return dialect.planner(
        Frameworks.newConfigBuilder()
            .defaultSchema(schema)
            .executor(RexUtil.EXECUTOR)
            .programs(Programs.standard())
            .build());
  }

  private RelRoot root(String sql) throws Exception {
    return planner.rel(planner.validate(planner.parse(sql)));
  }

  private List<String> run(RelNode plan) throws SQLException {
    try (ResultSet rows = host.unwrap(RelRunner.class).prepareStatement(plan).executeQuery()) {
      return Sql.rows(rows);
    }
  }

  /** The rows of our own operators, as Calcite's driver spells them. */
  private String expected(String sql) throws Exception {
    String url = "jdbc:calcite:parserFactory=org.patois.Patois#POSTGRESQL";
    try (Connection direct = DriverManager.getConnection(url)) {
      Shop.addTo(direct.unwrap(CalciteConnection.class).getRootSchema());
      return Shop.outcome(() -> Sql.rows(direct, sql));
    }
  }

  private static RelNode rewritten(RelNode plan, List<RelOptRule> rules) {
    HepProgramBuilder program = HepProgram.builder().addMatchLimit(20);
    rules.forEach(program::addRuleInstance);
    HepPlanner hep = new HepPlanner(program.build());
    hep.setExecutor(RexUtil.EXECUTOR);
    hep.setRoot(plan);
    return hep.findBestExp();
  }

  private RelNode throughJson(RelNode plan) throws IOException {
    RelJsonWriter writer = new RelJsonWriter();
    plan.explain(writer);
    RelOptCluster cluster = plan.getCluster();
    SqlOperatorTable operators =
        SqlOperatorTables.chain(
            SqlStdOperatorTable.instance(),
            cluster.getPlanner().getContext().unwrapOrThrow(SqlOperatorTable.class));
    RelOptSchema tables =
        new CalciteCatalogReader(
            CalciteSchema.from(schema), List.of(), cluster.getTypeFactory(), host.config());
    return new RelJsonReader(cluster, tables, schema, json -> json.withOperatorTable(operators))
        .read(writer.asString());
  }

  @ParameterizedTest
  @MethodSource("org.patois.testdata.standard.Shop#queries")
  void noStockRuleChangesAnAnswer(String sql) throws Exception {
    String expected = expected(sql);
    RelNode plan = root(sql).project();
    assertEquals(expected, Shop.outcome(() -> run(plan)), () -> RelOptUtil.toString(plan));
    planner.reset();
    RelNode other = rewritten(throughJson(root(sql).project()), EAGER_RULES);
    assertEquals(expected, Shop.outcome(() -> run(other)), () -> RelOptUtil.toString(other));
  }

  @Test
  void aConditionThatCanFailStaysAboveItsJoin() throws Exception {
    String sql =
        "SELECT i.id FROM items i JOIN shops s ON s.id = shop AND city = 'Oslo' WHERE 60 / stock > 2 ORDER BY 1";
    assertEquals(List.of("2", "4"), run(rewritten(root(sql).rel, EAGER_RULES)));
  }

  @Test
  void plansAreLogicalNodesOverTheHostsTables() throws Exception {
    RelRoot root =
        root(
            "SELECT id AS \"Shop\", (SELECT max(id) FROM items WHERE shop = s.id), id AS \"Shop\" FROM shops s");
    assertEquals(List.of("Shop", "max", "Shop"), root.validatedRowType.getFieldNames());
    assertEquals(List.of("Shop", "max", "Shop0"), root.rel.getRowType().getFieldNames());
    assertTrue(
        RelOptUtil.toString(root.rel).lines().allMatch(line -> line.strip().startsWith("Logical")));
    assertEquals(
        Set.of(List.of("shops"), List.of("items")),
        RelOptUtil.findAllTables(root.rel).stream()
            .map(RelOptTable::getQualifiedName)
            .collect(Collectors.toSet()));
  }

  @Test
  void lineageReachesThroughCallsAndSubQueries() throws Exception {
    RelNode plan =
        root("SELECT city, initcap(city) || id, (SELECT avg(price) FROM items WHERE shop = s.id) FROM shops s ORDER BY city")
            .rel;
    assertEquals(Set.of("shops.city"), origins(plan, 0));
    assertEquals(Set.of("shops.city*", "shops.id*"), origins(plan, 1));
    assertTrue(origins(plan, 2).contains("items.price*"));
  }

  private static Set<String> origins(RelNode plan, int column) {
    return plan.getCluster().getMetadataQuery().getColumnOrigins(plan, column).stream()
        .map(
            origin ->
                origin.getOriginTable().getQualifiedName().get(0)
                    + "."
                    + origin
                        .getOriginTable()
                        .getRowType()
                        .getFieldNames()
                        .get(origin.getOriginColumnOrdinal())
                    + (origin.isDerived() ? "*" : ""))
        .collect(Collectors.toSet());
  }

  @Test
  void fieldsCanBeTrimmed() throws Exception {
    RelNode plan = root("SELECT id, 1 / stock, upper(name) FROM items WHERE id = 1").rel;
    RelBuilder builder = RelFactories.LOGICAL_BUILDER.create(plan.getCluster(), null);
    RelNode trimmed =
        new RelFieldTrimmer(null, builder)
            .trim(builder.push(plan).project(builder.field(2)).build());
    assertFalse(RelOptUtil.toString(trimmed).contains("/#"));
    assertEquals(List.of("PEN"), run(trimmed));
  }

  @Test
  void aMaterializedViewAnswersAQuery() throws Exception {
    RelNode view = root("SELECT id, initcap(city) FROM shops WHERE id > 1").rel;
    RelNode query = root("SELECT initcap(city) FROM shops WHERE id > 2").rel;
    RelNode stored = root("SELECT id, name FROM items").rel;
    List<RelOptMaterialization> views =
        List.of(new RelOptMaterialization(stored, view, null, List.of("items")));
    RelNode other = root("SELECT upper(city) FROM shops WHERE id > 2").rel;
    assertEquals(List.of(), RelOptMaterializations.useMaterializedViews(other, views));
    // The table that stands for the view has other rows, which shows where the answer comes from.
    RelNode matched = RelOptMaterializations.useMaterializedViews(query, views).get(0).left;
    assertEquals(List.of("😀", "ｚ", "Pad", "null"), run(matched));
  }

  @Test
  void aJoinOfOneJdbcSchemaIsOneStatement(@TempDir Path folder) throws Exception {
    String url = "jdbc:sqlite:" + folder.resolve("db");
    try (Connection source = DriverManager.getConnection(url)) {
      Sql.execute(
          source,
          "CREATE TABLE a (k int, s varchar(9))",
          "CREATE TABLE b (k int, n int)",
          "INSERT INTO a VALUES (1, 'ab'), (2, 'cd'), (3, 'ef')",
          "INSERT INTO b VALUES (1, 5), (2, 7), (3, 9)");
    }
    schema.add(
        "db",
        JdbcSchema.create(schema, "db", JdbcSchema.dataSource(url, null, null, null), null, null));
    String sql = "SELECT reverse(s), n / 2 FROM db.a JOIN db.b USING (k) WHERE n > 5 AND s ~ '^c'";
    assertEquals(List.of("dc|3"), run(root(sql).rel));
    planner.reset();
    RelNode plan = root("SELECT reverse(s) FROM db.a JOIN db.b USING (k) WHERE n > 5").rel;
    String physical =
        RelOptUtil.toString(
            planner.transform(0, plan.getTraitSet().replace(EnumerableConvention.INSTANCE), plan));
    assertTrue(physical.contains("JdbcJoin") && physical.contains("JdbcFilter"), physical);
  }

  @Test
  void aHostsViewKeepsItsMeaning() throws Exception {
    schema.add(
        "halves",
        ViewTable.viewMacro(
            schema,
            "SELECT \"id\", \"id\" / 2e0 AS \"half\" FROM \"shops\"",
            List.of(),
            List.of("halves"),
            false));
    assertEquals(List.of("1.5"), run(root("SELECT half::text FROM halves WHERE id = 3").rel));
  }

  @Test
  void parametersAreCalcitesOwn() throws Exception {
    RelNode plan =
        root("SELECT id FROM items WHERE id > $1 AND added < $2 ORDER BY id LIMIT $3").rel;
    assertEquals(
        "RecordType(INTEGER ?0, DATE ?1, BIGINT ?2)", planner.getParameterRowType().toString());
    Map<String, Object> values = new HashMap<>(Map.of("?0", 1, "?1", 19795, "?2", 2L));
    RelNode physical =
        planner.transform(0, plan.getTraitSet().replace(EnumerableConvention.INSTANCE), plan);
    Bindable<?> code =
        EnumerableInterpretable.toBindable(
            values, null, (EnumerableRel) physical, EnumerableRel.Prefer.ARRAY);
    DataContext context = org.apache.calcite.DataContexts.of(host, schema);
    assertEquals(List.of(2, 5), code.bind(withValues(context, values)).toList());
  }

  private static DataContext withValues(DataContext base, Map<String, Object> values) {
    return new DataContext() {
      @Override
      public SchemaPlus getRootSchema() {
        return base.getRootSchema();
      }

      @Override
      public JavaTypeFactory getTypeFactory() {
        return base.getTypeFactory();
      }

      @Override
      public QueryProvider getQueryProvider() {
        return base.getQueryProvider();
      }

      @Override
      public Object get(String name) {
        return values.get(name);
      }
    };
  }

  @Test
  void eachDialectKeepsItsMeaning() throws Exception {
    String sql = "SELECT id / 2 FROM items WHERE name LIKE 'p%' ORDER BY id";
    planner = planner(Patois.SQLITE);
    assertEquals(List.of("0", "2"), run(root(sql).rel));
    planner = planner(Patois.COCKROACHDB);
    assertEquals(List.of("0.5"), run(root(sql).rel));
  }

  @Test
  void aPreparedPlanOutlivesItsPlanner() throws Exception {
    java.sql.PreparedStatement prepared =
        host.unwrap(RelRunner.class)
            .prepareStatement(root("SELECT price / 4 FROM items WHERE id = 1").rel);
    planner.close();
    System.gc();
    assertEquals(List.of("0.37500000000000000000"), Sql.rows(prepared.executeQuery()));
  }

  @Test
  void errorsKeepTheirState() {
    assertEquals(
        "42601", state(assertThrows(SqlParseException.class, () -> root("SELECT FROM FROM"))));
    assertEquals(
        "42703", state(assertThrows(ValidationException.class, () -> root("SELECT x FROM shops"))));
    assertEquals(
        "0A000", state(assertThrows(ValidationException.class, () -> root("DELETE FROM shops"))));
  }

  private static String state(Exception thrown) {
    return ((SqlError) thrown.getCause()).state();
  }
}
