package org.patois.testdata.host;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Throwables;
import com.google.common.collect.Lists;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.impl.ViewTable;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.RelRunners;
import org.apache.calcite.tools.ValidationException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.DialectPlanner;
import org.patois.Patois;
import org.patois.testdata.Sql;

/** The pipeline and its parts, over a host's schema. */
class HostSchemaTest {
  private final SchemaPlus root = Frameworks.createRootSchema(false);
  private final HostTables.Staff staff = new HostTables.Staff();

  @BeforeEach
  void addTables() {
    root.add("STAFF", staff);
    root.add("EVERYTHING", new HostTables.Everything());
  }

  private List<Object[]> rows(Patois dialect, String sql) {
    DialectPlanner planner = dialect.planner(root);
    return planner.rows(planner.rel(planner.parse(sql))).toList();
  }

  private String text(Patois dialect, String sql) {
    return Arrays.deepToString(rows(dialect, sql).toArray());
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite", "cockroachdb"})
  void standardTypesGoBothWaysWithoutLoss(String profile) {
    DialectPlanner planner = Patois.named(profile).planner(root);
    RelRoot plan = planner.rel(planner.parse("SELECT * FROM everything"));
    List<Object[]> rows = planner.rows(plan).toList();
    // SQLite has only text for the last four.
    int width = HostTables.Everything.ROW.length - (profile.equals("sqlite") ? 4 : 0);
    assertEquals(
        Arrays.asList(HostTables.Everything.ROW).subList(0, width),
        Arrays.asList(rows.get(0)).subList(0, width));
    assertArrayEquals(new Object[HostTables.Everything.ROW.length], rows.get(1));
    assertEquals(
        RelOptUtil.getFieldTypeList(
                new HostTables.Everything().getRowType(new JavaTypeFactoryImpl()))
            .subList(0, width),
        RelOptUtil.getFieldTypeList(planner.rowType(plan)).subList(0, width));
  }

  @Test
  void aModelFileOpensUnderAProfile(@TempDir Path folder) throws IOException, SQLException {
    Path model = Files.writeString(folder.resolve("model.json"), HostTables.MODEL);
    try (Connection connection =
        DriverManager.getConnection("jdbc:patois:postgresql;model=" + model)) {
      assertEquals(
          "t|-128|300|-2147483648|9223372036854775807|0.1|0.1|1234567.50|ab |naïve 😀|\\x00ff|0874-11-02|23:59:59.999"
              + "|2020-09-13 12:26:40.123|1969-12-31 23:59:59.999+00|00000000-0000-0001-0000-000000000002"
              + "|1 year 2 mons|-25:01:01.001|{1,NULL}|{k=1}",
          Sql.text(connection, "SELECT * FROM everything WHERE c_char = 'ab'"));
      Sql.execute(connection, "CREATE TABLE copy AS SELECT * FROM senior WHERE \"NAME\" <> 'bob'");
      assertEquals(
          "1|Ada|10.5",
          Sql.text(connection, "SELECT id, copy.name, pay FROM copy JOIN hr.staff USING (id)"));
      assertEquals("0A000", Sql.state(connection, "DELETE FROM staff"));
    }
    SQLException missing =
        assertThrows(
            SQLException.class,
            () ->
                DriverManager.getConnection(
                    "jdbc:patois:sqlite;model=" + folder.resolve("none.json")));
    assertEquals("08001", missing.getSQLState());
  }

  @Test
  void aTableReceivesTheFiltersThatMeanTheSame() {
    assertEquals(
        "[[Ada]]",
        text(
            Patois.POSTGRESQL,
            "SELECT name FROM staff WHERE id < 5 AND name LIKE 'A%' AND id % 2 = 1"));
    assertEquals("[[7]]", text(Patois.POSTGRESQL, "SELECT id FROM staff WHERE pay > 100"));
    assertEquals(
        "[[1]]",
        text(Patois.SQLITE, "SELECT id FROM staff WHERE id IN ('1', 2) AND name LIKE 'a%'"));
    assertEquals(
        List.of(
            "[<($0, 5), LIKE($1, 'A%':VARCHAR)] [0, 1]",
            "[] [0, 2]", "[OR(=($0, 1), =($0, 2))] [0, 1]"),
        staff.requests);
  }

  @Test
  void textFiltersReachATableThroughAView() {
    root.add("NAMES", ViewTable.viewMacro(root, "SELECT name FROM staff", List.of(), null, false));
    assertEquals(
        "[[bob], [Cy]]", text(Patois.POSTGRESQL, "SELECT * FROM names WHERE name <> 'Ada'"));
    assertEquals(List.of("[<>($1, 'Ada')] [1]"), staff.requests);
  }

  @Test
  void eachStageIsOneOfCalcitesInterfaces() throws SqlParseException {
    DialectPlanner planner = Patois.POSTGRESQL.planner(root);
    SqlNode query =
        SqlParser.create(
                "SELECT id::text AS t FROM staff WHERE id > 2 ^ 2",
                Patois.POSTGRESQL.parserConfig())
            .parseQuery();
    SqlValidator validator = planner.validator();
    assertEquals(
        List.of("t"), validator.getValidatedNodeType(validator.validate(query)).getFieldNames());
    RelRoot plan = planner.rel(query);
    HepPlanner hep =
        new HepPlanner(
            HepProgram.builder().addRuleCollection(Lists.newArrayList(planner.rules())).build());
    hep.setRoot(plan.rel);
    RelNode byProgram =
        planner.program().run(hep, plan.rel, plan.rel.getTraitSet(), List.of(), List.of());
    assertEquals(
        "TableRead(table=[STAFF], filters=[[>(float8($0), 4.0)]], projections=[[$convert($0)]])\n",
        RelOptUtil.toString(byProgram));
    assertEquals(RelOptUtil.toString(byProgram), RelOptUtil.toString(hep.findBestExp()));
    assertEquals("7", planner.rows(plan.withRel(byProgram)).single()[0]);
  }

  private String inStockPlanner(Patois dialect, String sql) throws Exception {
    try (Planner planner =
        Frameworks.getPlanner(
            Frameworks.newConfigBuilder()
                .defaultSchema(root)
                .operatorTable(
                    SqlOperatorTables.chain(
                        dialect.operatorTable(), SqlStdOperatorTable.instance()))
                .sqlValidatorConfig(
                    SqlValidator.Config.DEFAULT.withTypeCoercionFactory(dialect.typeCoercion()))
                .build())) {
      RelNode plan = planner.rel(planner.validate(planner.parse(sql))).project();
      return String.join(" ", Sql.rows(RelRunners.run(plan).executeQuery()));
    }
  }

  @Test
  void functionsAndCoercionWorkInAStockPlanner() throws Exception {
    String from = " FROM (VALUES (7, 'a,b')) AS t (n, s)";
    assertEquals(
        "b|007|7|A,B",
        inStockPlanner(
            Patois.POSTGRESQL,
            "SELECT split_part(s, ',', 2), to_char(n, 'FM000'), gcd(n, '21'), upper(s)" + from));
    assertEquals(
        "  7|2", inStockPlanner(Patois.SQLITE, "SELECT printf('%3d', n), instr(s, ',')" + from));
    assertEquals("true", inStockPlanner(Patois.POSTGRESQL, "SELECT n = '7'" + from));
    assertThrows(
        ValidationException.class,
        () -> inStockPlanner(Patois.POSTGRESQL, "SELECT coalesce(n, CAST(s AS VARCHAR))" + from));
    assertThrows(
        ValidationException.class,
        () -> inStockPlanner(Patois.POSTGRESQL, "SELECT n + CAST(s AS VARCHAR)" + from));
    assertThrows(
        ValidationException.class,
        () -> inStockPlanner(Patois.POSTGRESQL, "SELECT gcd(n, 1e0)" + from));
  }

  @Test
  void aStockModelReadsOurTables() throws SQLException {
    Properties properties = new Properties();
    properties.setProperty(
        "model",
        """
        inline:{"version": "1.0", "defaultSchema": "shop", "schemas": [{"name": "shop", "type": "custom",
          "factory": "org.patois.PatoisSchemaFactory", "operand": {"profile": "postgresql", "database": "offered"}}]}""");
    try (Connection ours = DriverManager.getConnection("jdbc:patois:postgresql:offered");
        Connection stock = DriverManager.getConnection("jdbc:calcite:lex=JAVA", properties)) {
      Sql.execute(
          ours,
          "CREATE TABLE items (id int, price numeric(6,2), made date, tags text[], ratio numeric)",
          "INSERT INTO items VALUES (1, 9.99, '2020-02-29', '{a,b}', 1.0 / 3), (2, NULL, NULL, NULL, 0.5)");
      assertEquals(
          "19.98|2020-02-29|{a,b}",
          Sql.text(stock, "SELECT price * 2, made, tags FROM items WHERE id = 1"));
      Exception inexact =
          assertThrows(Exception.class, () -> Sql.text(stock, "SELECT ratio FROM items"));
      assertTrue(
          Throwables.getRootCause(inexact).getMessage().contains("cannot hold the value 0.333"));
    }
  }
}
