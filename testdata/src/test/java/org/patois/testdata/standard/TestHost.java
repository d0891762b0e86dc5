package org.patois.testdata.standard;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableRules;
import org.apache.calcite.config.Lex;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.plan.volcano.AbstractConverter;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.metadata.DefaultRelMetadataProvider;
import org.apache.calcite.rel.rel2sql.RelToSqlConverter;
import org.apache.calcite.rel.rules.CoreRules;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.runtime.Hook;
import org.apache.calcite.schema.ProjectableFilterableTable;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.impl.AbstractSchema;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.schema.lookup.LikePattern;
import org.apache.calcite.sql.SqlDialect;
import org.apache.calcite.sql.dialect.PostgresqlSqlDialect;
import org.apache.calcite.sql.dialect.SqliteSqlDialect;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.tools.FrameworkConfig;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;
import org.apache.calcite.tools.RelRunner;
import org.apache.calcite.tools.RuleSet;
import org.apache.calcite.util.Holder;
import org.patois.Patois;
import org.patois.PatoisSchemaFactory;
import org.patois.error.SqlError;
import org.patois.testdata.RealEngines;
import org.patois.testdata.Sql;
import org.patois.testdata.queries.QueryGrammar;

/**
 * A database of ours and a stock Calcite connection that has its tables twice: in the schema {@code
 * stored}, from our factory, and in {@code plain}, where only Calcite's own operators work on their
 * rows.
 */
final class TestHost implements AutoCloseable {
  private static final AtomicInteger DATABASES = new AtomicInteger();

  /** The last digits of a sum of floats depend on the order of its rows. */
  private static final MathContext DIGITS = new MathContext(12);

  final Connection direct;
  final CalciteConnection stock;
  final Patois dialect;

  private static final class Plain extends AbstractTable implements ScannableTable {
    private final ProjectableFilterableTable stored;

    Plain(Table stored) {
      this.stored = (ProjectableFilterableTable) stored;
    }

    @Override
    public RelDataType getRowType(RelDataTypeFactory types) {
      return stored.getRowType(types);
    }

    @Override
    public Enumerable<Object[]> scan(DataContext context) {
      return stored.scan(context, List.of(), null);
    }
  }

  TestHost(String profile, List<String> setup) throws SQLException {
    String database = "host" + DATABASES.incrementAndGet();
    dialect =
        profile.equals("sqlite")
            ? Patois.SQLITE
            : profile.equals("postgresql") ? Patois.POSTGRESQL : Patois.COCKROACHDB;
    direct = DriverManager.getConnection("jdbc:patois:" + profile + ":" + database);
    Sql.execute(direct, setup.toArray(String[]::new));
    stock = DriverManager.getConnection("jdbc:calcite:lex=JAVA").unwrap(CalciteConnection.class);
    SchemaPlus root = stock.getRootSchema();
    SchemaPlus stored =
        root.add(
            "stored",
            new PatoisSchemaFactory()
                .create(root, "stored", Map.of("profile", profile, "database", database)));
    SchemaPlus plain = root.add("plain", new AbstractSchema());
    stored
        .tables()
        .getNames(LikePattern.any())
        .forEach(name -> plain.add(name, new Plain(stored.tables().get(name))));
  }

  /** The grammar of random whole queries, for one profile. */
  static QueryGrammar grammar(String profile) throws IOException {
    return new QueryGrammar(
        QueryGrammar.class.getResource("grammar.txt"),
        profile.equals("sqlite") ? profile : "postgresql");
  }

  /**
   * That grammar's tables, as a host can have them: no views, and one class of values in a column.
   */
  static List<String> grammarTables() throws IOException {
    return grammar("postgresql").productions("setup", false).stream()
        .map(
            sql ->
                sql.replaceFirst(
                    "VIEW (\\w) AS", "TABLE $1 (a int, b int, d numeric, s text); INSERT INTO $1"))
        .map(sql -> sql.replaceAll("numeric(\\(4, 1\\))?", "numeric(6, 1)"))
        .flatMap(sql -> Stream.of(sql.split("; ")))
        .toList();
  }

  private FrameworkConfig config(String schema) {
    return Frameworks.newConfigBuilder()
        .defaultSchema(stock.getRootSchema().subSchemas().get(schema))
        .parserConfig(SqlParser.config().withLex(Lex.JAVA))
        .build();
  }

  /** The dialect's standard plan. */
  RelNode plan(String schema, String sql) throws Exception {
    return plan(dialect.planner(config(schema)), sql);
  }

  /** The plan from Calcite's own parser and converter. */
  RelNode stockPlan(String schema, String sql) throws Exception {
    return plan(Frameworks.getPlanner(config(schema)), sql);
  }

  /** The plan from Calcite's own validator and converter, with the dialect's four parts. */
  RelNode validatedPlan(String schema, String sql) throws Exception {
    FrameworkConfig parts =
        Frameworks.newConfigBuilder(config(schema))
            .parserConfig(dialect.parserConfig())
            .operatorTable(
                SqlOperatorTables.chain(dialect.operatorTable(), SqlStdOperatorTable.instance()))
            .sqlValidatorConfig(
                SqlValidator.Config.DEFAULT.withTypeCoercionFactory(dialect.typeCoercion()))
            .convertletTable(dialect.convertletTable())
            .build();
    return plan(Frameworks.getPlanner(parts), sql);
  }

  private static RelNode plan(Planner planner, String sql) throws Exception {
    return planner.rel(planner.validate(planner.parse(sql))).project();
  }

  RuleSet rules() {
    return dialect.planner(stock.getRootSchema()).rules();
  }

  static RelNode hep(RelNode plan, Iterable<RelOptRule> rules) {
    HepPlanner planner =
        new HepPlanner(HepProgram.builder().addRuleCollection(Lists.newArrayList(rules)).build());
    planner.setRoot(plan);
    return planner.findBestExp();
  }

  /** Runs the plan that Volcano finds with some rules and those that it cannot do without. */
  String runInVolcano(RelNode plan, Iterable<RelOptRule> rules) throws Exception {
    List<RelOptRule> all = Lists.newArrayList(Iterables.concat(rules, EnumerableRules.rules()));
    all.addAll(
        List.of(
            EnumerableRules.TO_INTERPRETER,
            CoreRules.PROJECT_TO_LOGICAL_PROJECT_AND_WINDOW,
            CoreRules.AGGREGATE_EXPAND_DISTINCT_AGGREGATES,
            CoreRules.AGGREGATE_REDUCE_FUNCTIONS,
            AbstractConverter.ExpandConversionRule.INSTANCE));
    Program program =
        Programs.sequence(
            Programs.subQuery(DefaultRelMetadataProvider.INSTANCE),
            Programs.ofRules(all),
            Programs.calc(DefaultRelMetadataProvider.INSTANCE));
    Hook.Closeable hook = Hook.PROGRAM.addThread((Holder<Program> holder) -> holder.set(program));
    try (hook) {
      return run(plan);
    }
  }

  /** Runs a plan through Calcite's default program. */
  String run(RelNode plan) throws Exception {
    return Shop.outcome(
        () -> {
          try (PreparedStatement statement = stock.unwrap(RelRunner.class).prepareStatement(plan)) {
            return values(statement.executeQuery());
          }
        });
  }

  /** The engine itself; for CockroachDB, of which there is no server here, our own profile. */
  static Connection engine(String profile) throws SQLException {
    return profile.equals("sqlite")
        ? RealEngines.sqlite()
        : profile.equals("postgresql")
            ? RealEngines.postgresql()
            : DriverManager.getConnection("jdbc:patois:" + profile);
  }

  /** The SQL for the dialect's own engine; null if that is refused. */
  String sql(String schema, String query) throws Exception {
    return sql(plan(schema, query), target());
  }

  SqlDialect target() {
    return dialect == Patois.SQLITE ? SqliteSqlDialect.DEFAULT : PostgresqlSqlDialect.DEFAULT;
  }

  /** The SQL that Calcite writes for a plan, without the schema; null if that is refused. */
  static String sql(RelNode plan, SqlDialect target) {
    try {
      return new RelToSqlConverter(target)
          .visitRoot(plan)
          .asStatement()
          .toSqlString(target)
          .getSql()
          .replaceAll("\"(stored|plain)\"\\.(?=\")", "");
    } catch (SqlError e) {
      assertEquals("0A000", e.state());
      return null;
    }
  }

  /** A query's rows, or its SQLSTATE. */
  static String answer(Connection connection, String sql) throws Exception {
    return Shop.outcome(
        () -> {
          try (Statement statement = connection.createStatement()) {

            return values(statement.executeQuery(sql));
          }
        });
  }

  /** The rows in the order of their text. Which of 1 and 1.0 stands for a group is unspecified. */
  private static List<String> values(ResultSet result) throws SQLException {
    List<String> rows = new ArrayList<>();
    while (result.next()) {
      StringJoiner row = new StringJoiner("|");
      for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
        Object value = result.getObject(i);
        row.add(
            value instanceof Number number && Double.isFinite(number.doubleValue())
                ? new BigDecimal(value.toString())
                    .round(DIGITS)
                    .stripTrailingZeros()
                    .toPlainString()
                : value instanceof Boolean || value == null
                    ? String.valueOf(value)
                    : result.getString(i));
      }
      rows.add(row.toString());
    }
    rows.sort(null);
    return rows;
  }

  @Override
  public void close() throws SQLException {
    direct.close();
    stock.close();
  }
}
