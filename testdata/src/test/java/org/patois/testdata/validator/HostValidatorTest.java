package org.patois.testdata.validator;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.io.Resources;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.calcite.DataContexts;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableInterpretable;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.java.ReflectiveSchema;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.plan.ConventionTraitDef;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.volcano.VolcanoPlanner;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelCollationTraitDef;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.impl.AggregateFunctionImpl;
import org.apache.calcite.schema.impl.ScalarFunctionImpl;
import org.apache.calcite.schema.impl.TableFunctionImpl;
import org.apache.calcite.schema.impl.ViewTable;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorImpl;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.Programs;
import org.apache.calcite.tools.ValidationException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.Patois;
import org.patois.PatoisSchemaFactory;
import org.patois.testdata.Sql;

/** Runs a dialect's queries through Calcite's own validator and converter. */
class HostValidatorTest {
  private Connection direct;
  private StockHost host;

  /** Gives the host the tables that a connection of our own driver has. */
  private void open(String profile) throws IOException, SQLException {
    String database = "host_validator_" + profile;
    direct = DriverManager.getConnection("jdbc:patois:" + profile + ":" + database);
    Sql.execute(direct, statements("tables").toArray(String[]::new));
    host = new StockHost(Patois.named(profile));
    Schema stored =
        new PatoisSchemaFactory()
            .create(host.schema, "", Map.of("profile", profile, "database", database));
    for (String name : List.of("shops", "items")) {
      host.schema.add(name, stored.tables().get(name));
    }
  }

  @AfterEach
  void close() throws SQLException {
    Sql.execute(direct, "DROP TABLE shops", "DROP TABLE items");
    direct.close();
    host.close();
  }

  private static List<String> statements(String file) throws IOException {
    return Resources.readLines(
            HostValidatorTest.class.getResource(file + ".sql"), StandardCharsets.UTF_8)
        .stream()
        .filter(line -> !line.startsWith("--"))
        .toList();
  }

  private String rows(String sql) throws Exception {
    return String.join(" ", Sql.rows(host.query(sql)));
  }

  /** Some rows with Calcite's words for truth, or else the SQLSTATE with which they fail. */
  private static String outcome(Callable<String> rows) throws Exception {
    try {
      return rows.call().replaceAll("\\bt\\b", "true").replaceAll("\\bf\\b", "false");
    } catch (Exception e) {
      if (StockHost.state(e) == null) {
        throw e;
      }
      return StockHost.state(e);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite", "cockroachdb"})
  void queriesMeanWhatTheyDoOnOurDriver(String profile) throws Exception {
    open(profile);
    List<String> expected = new ArrayList<>();
    List<String> actual = new ArrayList<>();
    for (String sql : statements(profile)) {
      expected.add(sql + "\n" + outcome(() -> Sql.text(direct, sql)));
      actual.add(sql + "\n" + outcome(() -> rows(sql)));
    }
    assertTrue(expected.size() > 1);
    assertEquals(String.join("\n", expected), String.join("\n", actual));
  }

  @Test
  void theHostMakesItsOwnNodesWithStandardOperators() throws Exception {
    open("postgresql");
    String plan =
        RelOptUtil.toString(
            StockHost.plan(
                host.planner(),
                "SELECT shop, count(*) FROM items JOIN shops s ON s.id = shop WHERE city = 'Oslo'"
                    + " AND shop IN (SELECT id FROM shops) GROUP BY shop ORDER BY shop LIMIT 2"));
    for (String part :
        List.of(
            "LogicalSort(sort0=[$0], dir0=[ASC], fetch=[2])",
            "LogicalAggregate(group=[{0}], count=[COUNT()])",
            "LogicalJoin(condition=[=($7, $1)], joinType=[inner])",
            "=($8, 'Oslo')",
            "IN($1, {")) {
      assertTrue(plan.contains(part), part + " in " + plan);
    }
    assertFalse(plan.contains("#"), plan);
  }

  @Test
  void aValidatorAndConverterBuiltByHandServeToo() throws Exception {
    open("postgresql");
    JavaTypeFactoryImpl types = new JavaTypeFactoryImpl();
    CalciteCatalogReader catalog =
        new CalciteCatalogReader(
            CalciteSchema.from(host.schema), List.of(), types, CalciteConnectionConfig.DEFAULT);
    List<String> seen = new ArrayList<>();
    SqlValidator validator =
        new SqlValidatorImpl(host.operators(), catalog, types, host.validatorConfig()) {
          @Override
          protected void validateJoin(SqlJoin join, SqlValidatorScope scope) {
            seen.add(join.getJoinType().name());
            super.validateJoin(join, scope);
          }
        };
    VolcanoPlanner planner = new VolcanoPlanner();
    planner.addRelTraitDef(ConventionTraitDef.INSTANCE);
    planner.addRelTraitDef(RelCollationTraitDef.INSTANCE);
    RelOptUtil.registerDefaultRules(planner, false, false);
    RelOptCluster cluster = RelOptCluster.create(planner, new RexBuilder(types));
    String sql =
        "SELECT city, id::numeric / 2, sum(n) FROM shops LEFT JOIN (SELECT shop, stock / 4 AS n"
            + " FROM items) i ON shop = id WHERE id IN (SELECT shop FROM items) GROUP BY city, id"
            + " ORDER BY id DESC";
    for (boolean expands : List.of(false, true)) {
      SqlNode parsed = SqlParser.create(sql, host.dialect.parserConfig()).parseQuery();
      SqlNode query = validator.validate(parsed);
      assertEquals(
          List.of("city", "?column?", "sum"),
          validator.getValidatedNodeType(parsed).getFieldNames());
      SqlToRelConverter converter =
          new SqlToRelConverter(
              null,
              validator,
              catalog,
              cluster,
              host.dialect.convertletTable(),
              SqlToRelConverter.config().withExpand(expands));
      RelNode plan = converter.convertQuery(query, false, true).project();
      assertEquals(Sql.rows(direct, sql), Sql.rows(host.run(plan)));
      assertEquals(List.of("shops", "city"), validator.getFieldOrigins(query).get(0));
    }
    assertEquals(List.of("LEFT", "LEFT"), seen);
    SqlNode alone = SqlParser.create("7 / 2", host.dialect.parserConfig()).parseExpression();
    assertEquals("0A000", outcome(() -> validator.validate(alone).toString()));
  }

  @Test
  void parametersAreCalcitesInTheOrderOfTheirNumbers() throws Exception {
    open("postgresql");
    Planner planner = Frameworks.getPlanner(host.config().programs(Programs.standard()).build());
    RelNode plan =
        StockHost.plan(
            planner,
            "SELECT $3 || n FROM generate_series(1, 9) n WHERE n / $2::numeric > $1 + 0 AND n <> $1"
                + " LIMIT $4");
    assertEquals(
        "RecordType(INTEGER ?0, DECIMAL(19, 0) ?1, VARCHAR ?2, INTEGER ?3)",
        planner.getParameterRowType().toString());
    RelNode physical =
        planner.transform(0, plan.getTraitSet().replace(EnumerableConvention.INSTANCE), plan);
    assertEquals(
        List.of("n6", "n7"),
        EnumerableInterpretable.toBindable(
                new HashMap<>(), null, (EnumerableRel) physical, EnumerableRel.Prefer.ARRAY)
            .bind(DataContexts.of(Map.of("?0", 2, "?1", 2.5, "?2", "n", "?3", 2)))
            .toList());
  }

  /** A host's functions, schema and aggregate. */
  public static final class Own {
    public final Person[] staff = {new Person()};

    public static String shout(String text, Integer times) {
      return text == null ? null : text + "!".repeat(times);
    }

    public static ScannableTable nothing() {
      throw new AssertionError("never called");
    }

    public static long init() {
      return 1;
    }

    public static long add(long product, int factor) {
      return product * factor;
    }

    public static long result(long product) {
      return product;
    }
  }

  /** A row of {@link Own}. */
  public static final class Person {
    public final int id = 7;
    public final java.sql.Date born = java.sql.Date.valueOf("1815-12-10");
  }

  @Test
  void theHostsOwnFunctionsAndNamesAreFound() throws Exception {
    open("postgresql");
    host.schema.add("SHOUT", ScalarFunctionImpl.create(Own.class, "shout"));
    host.schema.add("product", AggregateFunctionImpl.create(Own.class));
    host.schema.add("OFFICE", new ReflectiveSchema(new Own()));
    assertEquals(
        "OSLO!1|1 ROME0|0",
        rows(
            "SELECT upper(shout(city, id / 2)) || id / 2, id / 2 FROM shops WHERE id < 3"
                + " AND shout('a', 1) = 'a!' ORDER BY shout(city, 1)"));
    assertEquals(
        "3|ink!",
        rows(
            "SELECT product(id) FILTER (WHERE id > 1) / 2, shout(min(name), 1) FROM items WHERE id < 4"));
    assertEquals("3|1815-12-11", rows("SELECT id / 2, born + 1 FROM office.staff"));
    assertEquals("42883", outcome(() -> rows("SELECT shout(1, 2, 3)")));
  }

  @Test
  void aViewAndATableFunctionOfTheHosts() throws Exception {
    open("postgresql");
    String view = "SELECT \"id\" * 2 AS twice, \"city\" FROM \"shops\"";
    host.schema.add("V", ViewTable.viewMacro(host.schema, view, List.of(), List.of("V"), false));
    assertEquals("Oslo2", rows("SELECT city || twice / 3 FROM v WHERE twice = '6'"));
    host.schema.add("nothing", TableFunctionImpl.create(Own.class, "nothing"));
    assertEquals("0A000", outcome(() -> rows("SELECT * FROM nothing()")));
  }

  @Test
  void aDatabaseDoesNotCompareTextInItsOwnWay() throws Exception {
    open("postgresql");
    String url = "jdbc:h2:mem:host_validator";
    try (Connection source = DriverManager.getConnection(url)) {
      Sql.execute(
          source,
          "CREATE TABLE words (word VARCHAR_IGNORECASE(5))",
          "INSERT INTO words VALUES ('a'), ('A'), ('b')");
      host.schema.add(
          "h2",
          JdbcSchema.create(
              host.schema, "h2", JdbcSchema.dataSource(url, null, "", ""), null, "PUBLIC"));
      assertEquals("A b", rows("SELECT DISTINCT word FROM h2.words WHERE word <> 'a' ORDER BY 1"));
    }
  }

  @Test
  void aHostMayChangeTheTreeFirst() throws Exception {
    open("sqlite");
    Planner planner = host.planner();
    SqlSelect query = (SqlSelect) planner.parse("SELECT id / 2 FROM shops");
    SqlParserPos pos = SqlParserPos.ZERO;
    query.setWhere(SqlStdOperatorTable.IS_NULL.createCall(pos, new SqlIdentifier("city", pos)));
    RelNode plan = planner.rel(planner.validate(query)).project();
    assertEquals(List.of("id / 2"), plan.getRowType().getFieldNames());
    assertEquals(List.of("2"), Sql.rows(host.run(plan)));
  }

  @Test
  void theDialectsOperatorsAreEnoughAndAreNeeded() throws Exception {
    open("postgresql");
    String sql = "SELECT count(*) FROM shops WHERE id > 1 AND id < 4 ORDER BY 1 DESC";
    Planner alone =
        Frameworks.getPlanner(host.config().operatorTable(host.dialect.operatorTable()).build());
    assertEquals(List.of("2"), Sql.rows(host.run(StockHost.plan(alone, sql))));
    Planner without =
        Frameworks.getPlanner(host.config().operatorTable(SqlStdOperatorTable.instance()).build());
    assertEquals(
        "0A000",
        StockHost.state(
            assertThrows(ValidationException.class, () -> StockHost.plan(without, sql))));
  }

  @Test
  void aValidatorThatDoesNotRewriteCallsIsRefused() throws Exception {
    open("sqlite");
    for (String sql :
        List.of(
            "SELECT id / 2 FROM shops",
            "SELECT * FROM shops s",
            "SELECT avg(id) FROM shops ORDER BY 1",
            "SELECT 1 UNION SELECT 2",
            "VALUES (1)",
            "SELECT city FROM shops ORDER BY city")) {
      Planner planner =
          Frameworks.getPlanner(
              host.config()
                  .sqlValidatorConfig(host.validatorConfig().withCallRewrite(false))
                  .build());
      assertEquals("0A000", outcome(() -> StockHost.plan(planner, sql).explain()), sql);
    }
  }

  @Test
  void aVolatileCallIsMadeForEachRowAndPlace() throws Exception {
    open("postgresql");
    List<String> rows =
        Sql.rows(host.query("SELECT random(), random() FROM shops ORDER BY -random()"));
    assertEquals(
        8, rows.stream().flatMap(row -> List.of(row.split("\\|")).stream()).distinct().count());
  }

  @Test
  void whatTheHostCannotDoExactlyIsRefused() throws Exception {
    open("postgresql");
    for (String sql :
        List.of(
            "SELECT shop FROM items GROUP BY ROLLUP (shop)",
            "SELECT sum(id) OVER (ORDER BY id) FROM items",
            "WITH RECURSIVE r(n) AS (SELECT 1 UNION SELECT n FROM r) SELECT * FROM r",
            "SELECT id FROM items ORDER BY shop FETCH FIRST 1 ROW WITH TIES",
            "SELECT id FROM items LIMIT (SELECT 1)",
            "SELECT r = r FROM (SELECT random() AS r FROM items) i",
            "SELECT random() AS r FROM items WHERE random() < 0.5",
            "SELECT id FROM items FOR UPDATE",
            "UPDATE items SET id = 1",
            "WITH gone AS (DELETE FROM items RETURNING id) SELECT * FROM gone",
            "CREATE TABLE more (id int)",
            "SET TIME ZONE 'UTC'")) {
      Throwable failure =
          assertThrows(ValidationException.class, () -> StockHost.plan(host.planner(), sql), sql);
      assertEquals("0A000", StockHost.state(failure), sql);
    }
    assertEquals("0A000", outcome(() -> rows("SELECT 'NaN'::numeric")));
    assertEquals("42703", outcome(() -> rows("SELECT nothing FROM items")));
  }
}
