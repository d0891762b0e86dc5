package org.patois.testdata.stock;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.Date;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.linq4j.tree.Types;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.schema.impl.AbstractSchema;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.schema.impl.AggregateFunctionImpl;
import org.apache.calcite.schema.impl.ScalarFunctionImpl;
import org.apache.calcite.schema.impl.TableFunctionImpl;
import org.apache.calcite.schema.impl.TableMacroImpl;
import org.apache.calcite.schema.impl.ViewTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.RelRunners;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.Patois;
import org.patois.testdata.Sql;

/** The functions that a host's schemas declare, called from a dialect. */
public class HostFunctionsTest {
  private static final AtomicInteger TICKS = new AtomicInteger();

  public static int twice(int n) {
    return 2 * n;
  }

  public static String shout(String text) {
    return text == null ? "nothing" : text + "!";
  }

  public static String describe(Object value) {
    return value.getClass().getSimpleName();
  }

  public static BigDecimal half(BigDecimal number) {
    return number.divide(new BigDecimal(2));
  }

  public static Date later(Date day, int days) {
    return Date.valueOf(day.toLocalDate().plusDays(days));
  }

  public static int tick() {
    return TICKS.incrementAndGet();
  }

  public static int refuse(int n) {
    throw new IllegalArgumentException("no " + n);
  }

  public static ScannableTable squares(int count) {
    return new Squares(count);
  }

  public static TranslatableTable greeting(String name) {
    return new ViewTable(
        Object[].class,
        types -> types.builder().add("WORDS", SqlTypeName.VARCHAR).build(),
        "VALUES ('hello " + name + "')",
        List.of(),
        List.of("greeting"));
  }

  private static final class Squares extends AbstractTable implements ScannableTable {
    private final int count;

    Squares(int count) {
      this.count = count;
    }

    @Override
    public RelDataType getRowType(RelDataTypeFactory types) {
      return types
          .builder()
          .add("N", SqlTypeName.INTEGER)
          .add("SQUARE", SqlTypeName.BIGINT)
          .build();
    }

    @Override
    public Enumerable<Object[]> scan(DataContext context) {
      return Linq4j.asEnumerable(
          IntStream.rangeClosed(1, count).mapToObj(n -> new Object[] {n, (long) n * n}).toList());
    }
  }

  /** An aggregate. */
  public static final class Product {
    public static long init() {
      return 1;
    }

    public static long add(long product, int n) {
      return product * n;
    }

    public static long result(long product) {
      return product;
    }
  }

  private static Connection open(String dialect) throws SQLException {
    CalciteConnection connection = Stock.open(dialect);
    SchemaPlus root = connection.getRootSchema();
    for (String name : List.of("twice", "shout", "describe", "half", "later", "tick", "refuse")) {
      root.add(
          name.toUpperCase(Locale.ROOT), ScalarFunctionImpl.create(HostFunctionsTest.class, name));
    }
    root.add("UPPER", ScalarFunctionImpl.create(HostFunctionsTest.class, "shout"));
    root.add("PRODUCT", AggregateFunctionImpl.create(Product.class));
    root.add("SQUARES", TableFunctionImpl.create(HostFunctionsTest.class, "squares"));
    root.add(
        "GREETING",
        TableMacroImpl.create(
            Types.lookupMethod(HostFunctionsTest.class, "greeting", String.class)));
    root.add("LIB", new AbstractSchema())
        .add("DOUBLED", ScalarFunctionImpl.create(HostFunctionsTest.class, "twice"));
    return connection;
  }

  @ParameterizedTest
  @ValueSource(strings = {"POSTGRESQL", "SQLITE", "COCKROACHDB"})
  void scalarFunctionsMixWithTheDialects(String dialect) throws SQLException {
    try (Connection connection = open(dialect)) {
      assertEquals(
          "14|4|é😀!|nothing|null|A",
          Sql.text(
              connection,
              "SELECT twice(7), twice(length('ab')), shout('é😀'), shout(NULL), twice(NULL), upper('a')"));
      assertEquals(
          "0.625|2024-03-01|String",
          Sql.text(connection, "SELECT half(1.25), later('2024-02-28', 2), describe('x')"));
      assertEquals(
          "0|1 2|2",
          Sql.text(
              connection,
              "SELECT twice(n % 2), count(*) FROM squares(3) GROUP BY twice(n % 2) ORDER BY 1"));
      assertEquals("3", Sql.text(connection, "SELECT count(DISTINCT tick()) FROM squares(3)"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"POSTGRESQL", "SQLITE", "COCKROACHDB"})
  void aggregatesTakeEveryClause(String dialect) throws SQLException {
    try (Connection connection = open(dialect)) {
      assertEquals(
          "24|2|12",
          Sql.text(
              connection,
              "SELECT product(n), product(DISTINCT 2), product(n) FILTER (WHERE n > 2) FROM squares(4)"));
      assertEquals(
          "1 2 6",
          Sql.text(connection, "SELECT product(n) OVER (ORDER BY n) FROM squares(3) ORDER BY n"));
      assertEquals("1", Sql.text(connection, "SELECT product(n) FROM squares(0)"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"POSTGRESQL", "SQLITE", "COCKROACHDB"})
  void tableFunctionsAndMacrosStandInFrom(String dialect) throws SQLException {
    try (Connection connection = open(dialect)) {
      assertEquals(
          "2|4 3|9", Sql.text(connection, "SELECT * FROM squares(1 + 2) WHERE square > 1"));
      assertEquals(
          "1|1 2|1 2|4",
          Sql.text(
              connection, "SELECT a.n, b.square FROM squares(2) a, squares(a.n) b ORDER BY 1, 2"));
      assertEquals("hello you", Sql.text(connection, "SELECT words FROM greeting('you')"));
      assertEquals(
          "0A000",
          Stock.state(connection, "SELECT words FROM squares(1) s, greeting(CAST(s.n AS text))"));
    }
  }

  @Test
  void ourDriverAndAPlannerFindThemToo() throws Exception {
    String model =
        "inline:{version: '1.0', defaultSchema: 's', schemas: [{name: 's', functions: [{name: 'twice', className: '%s', methodName: 'twice'}]}]}"
            .formatted(getClass().getName());
    Properties properties = new Properties();
    properties.setProperty("model", model);
    try (Connection ours =
        DriverManager.getConnection("jdbc:patois:postgresql;codegen=always", properties)) {
      Sql.execute(ours, "CREATE TABLE t AS SELECT 21 AS n");
      assertEquals("42", Sql.text(ours, "SELECT sum(twice(n)) FROM t"));
    }
    Planner planner =
        Patois.POSTGRESQL.planner(
            Frameworks.newConfigBuilder()
                .operatorTable(CalciteCatalogReader.operatorTable(getClass().getName()))
                .build());
    RelNode plan =
        planner
            .rel(
                planner.validate(
                    planner.parse("SELECT shout(n::text) FROM (VALUES (1), (2)) v (n)")))
            .project();
    assertEquals(List.of("1!", "2!"), Sql.rows(RelRunners.run(plan).executeQuery()));
  }

  @Test
  void namesResolveAndFailuresAreClear() throws SQLException {
    try (Connection connection = open("POSTGRESQL")) {
      assertEquals("6", Sql.text(connection, "SELECT lib.doubled(3)"));
      assertEquals("42883", Stock.state(connection, "SELECT twice(true)"));
      assertEquals("42883", Stock.state(connection, "SELECT thrice(1)"));
      assertEquals("HV000", Stock.state(connection, "SELECT refuse(1)"));
      assertEquals(
          "1",
          Sql.text(connection, "SELECT CASE WHEN n > 1 THEN refuse(n) ELSE n END FROM squares(1)"));
    }
    try (Connection connection = open("SQLITE")) {
      assertEquals("22003", Stock.state(connection, "SELECT twice(4294967297)"));
    }
  }
}
