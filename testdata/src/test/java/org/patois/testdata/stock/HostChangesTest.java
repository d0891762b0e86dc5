package org.patois.testdata.stock;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.reflect.Type;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Date;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.apache.calcite.adapter.java.AbstractQueryableTable;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.linq4j.QueryProvider;
import org.apache.calcite.linq4j.Queryable;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.prepare.Prepare;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.core.TableModify;
import org.apache.calcite.rel.logical.LogicalTableModify;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.ColumnStrategy;
import org.apache.calcite.schema.ModifiableTable;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.impl.AbstractTableQueryable;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql2rel.InitializerContext;
import org.apache.calcite.sql2rel.InitializerExpressionFactory;
import org.apache.calcite.sql2rel.NullInitializerExpressionFactory;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.RelRunner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.patois.Patois;
import org.patois.testdata.Sql;

/** INSERT, UPDATE and DELETE on a stock connection. */
public class HostChangesTest {
  @TempDir Path folder;

  /** A row. */
  public static final class Person {
    public final int id;
    public final String name;
    public final Date born;

    public Person(int id, String name, Date born) {
      this.born = born;
      this.id = id;
      this.name = name;
    }
  }

  private static final class ListTable extends AbstractQueryableTable implements ModifiableTable {
    private final List<Object> rows = new ArrayList<>();

    ListTable(Type element) {
      super(element);
    }

    @Override
    public RelDataType getRowType(RelDataTypeFactory types) {
      return elementType == Person.class
          ? ((JavaTypeFactory) types).createType(Person.class)
          : types
              .builder()
              .add("ID", SqlTypeName.INTEGER)
              .add("NAME", SqlTypeName.VARCHAR, 5)
              .nullable(true)
              .add("PAY", SqlTypeName.DECIMAL, 6, 2)
              .nullable(true)
              .add("SINCE", SqlTypeName.DATE)
              .build();
    }

    @Override
    public <C> C unwrap(Class<C> wanted) {
      InitializerExpressionFactory defaults =
          new NullInitializerExpressionFactory() {
            @Override
            public ColumnStrategy generationStrategy(RelOptTable table, int column) {
              return column == 3 ? ColumnStrategy.DEFAULT : super.generationStrategy(table, column);
            }

            @Override
            public RexNode newColumnDefaultValue(
                RelOptTable table, int column, InitializerContext context) {
              return context.convertExpression(
                  context.validateExpression(
                      table.getRowType(),
                      context.parseExpression(
                          SqlParser.config(), "DATE '2000-01-01' + INTERVAL '1' DAY")));
            }
          };
      return wanted.isInstance(defaults) && elementType != Person.class
          ? wanted.cast(defaults)
          : super.unwrap(wanted);
    }

    @Override
    public Collection<Object> getModifiableCollection() {
      return rows;
    }

    @Override
    public TableModify toModificationRel(
        RelOptCluster cluster,
        RelOptTable table,
        Prepare.CatalogReader catalog,
        RelNode input,
        TableModify.Operation operation,
        List<String> columns,
        List<RexNode> values,
        boolean flattened) {
      return LogicalTableModify.create(
          table, catalog, input, operation, columns, values, flattened);
    }

    @Override
    public <T> Queryable<T> asQueryable(QueryProvider provider, SchemaPlus schema, String name) {
      return new AbstractTableQueryable<T>(provider, schema, this, name) {
        @Override
        @SuppressWarnings("unchecked")
        public Enumerator<T> enumerator() {
          return (Enumerator<T>) Linq4j.enumerator(rows);
        }
      };
    }
  }

  private static Connection overList(String dialect, Type element) throws SQLException {
    CalciteConnection connection = Stock.open(dialect);
    connection.getRootSchema().add("T", new ListTable(element));
    return connection;
  }

  private static void changesRows(Connection connection) throws SQLException {
    String all = "SELECT id, name FROM t ORDER BY id, name";
    assertEquals(
        3,
        Stock.update(
            connection, "INSERT INTO t (id, name) VALUES (1, 'a'), (2, 'it''s'), (3, NULL)"));
    assertEquals(
        3, Stock.update(connection, "INSERT INTO t (name, id) SELECT upper(name), id + 3 FROM t"));
    assertEquals("1|a 2|it's 3|null 4|A 5|IT'S 6|null", Sql.text(connection, all));
    assertEquals(
        2,
        Stock.update(connection, "UPDATE t SET name = 'n' || CAST(id AS text) WHERE name IS NULL"));
    assertEquals(6, Stock.update(connection, "UPDATE t SET id = id + 1"));
    assertEquals(2, Stock.update(connection, "DELETE FROM t WHERE length(name) = 4"));
    assertEquals(1, Stock.update(connection, "DELETE FROM t WHERE id = (SELECT max(id) FROM t)"));
    assertEquals(0, Stock.update(connection, "DELETE FROM t WHERE t.id = 1 AND id = 2"));
    try (PreparedStatement statement =
        connection.prepareStatement("UPDATE t SET name = ? WHERE id = ?")) {
      statement.setString(1, "é\\");
      statement.setLong(2, 4);
      assertEquals(1, statement.executeUpdate());
    }
    assertEquals("2|a 4|é\\ 5|A", Sql.text(connection, all));
    assertEquals(3, Stock.update(connection, "DELETE FROM t"));
    assertEquals("", Sql.text(connection, all));
  }

  @ParameterizedTest
  @CsvSource({"POSTGRESQL, true", "SQLITE, false", "COCKROACHDB, false"})
  void changesReachACollection(String dialect, boolean ofObjects) throws SQLException {
    try (Connection connection = overList(dialect, ofObjects ? Person.class : Object[].class)) {
      changesRows(connection);
      String plan = Stock.plan(connection, "INSERT INTO t (id) VALUES (1)");
      assertTrue(
          plan.contains(ofObjects ? "EnumerableCollectionTableModify" : "EnumerableTableModify"),
          plan);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "POSTGRESQL, h2, PRIMARY KEY",
    "SQLITE, h2, ''",
    "POSTGRESQL, postgresql, ''",
    "SQLITE, postgresql, PRIMARY KEY",
    "SQLITE, sqlite, ''",
    "COCKROACHDB, sqlite, PRIMARY KEY"
  })
  void changesReachADatabase(String dialect, String engine, String key) throws SQLException {
    String url =
        Stock.database(
            engine,
            folder,
            "CREATE TABLE t (id int " + key + ", name varchar(5), note varchar(9) DEFAULT 'new')");
    try (Connection connection = Stock.over(dialect, url)) {
      changesRows(connection);
      Stock.update(connection, "INSERT INTO t (id) VALUES (9)");
      assertEquals("9|null|new", Sql.text(connection, "SELECT * FROM t"));
    }
  }

  @Test
  void aCollectionGetsOnlyWhatItsColumnsHold() throws SQLException {
    try (Connection connection = overList("POSTGRESQL", Object[].class)) {
      Stock.update(connection, "INSERT INTO t VALUES (1, 'a', 10 / 3.0), (2, 'b', NULL)");
      assertEquals("22001", Stock.state(connection, "INSERT INTO t VALUES (3, 'too long')"));
      assertEquals("23502", Stock.state(connection, "INSERT INTO t (name) VALUES ('c')"));
      assertEquals("23502", Stock.state(connection, "UPDATE t SET id = nullif(id, 2)"));
      assertEquals("22012", Stock.state(connection, "INSERT INTO t SELECT 1 / (2 - id) FROM t"));
      assertEquals("22003", Stock.state(connection, "UPDATE t SET pay = pay * 10000"));
      for (String sql :
          List.of(
              "DELETE FROM t RETURNING id",
              "INSERT INTO t VALUES (1) ON CONFLICT DO NOTHING",
              "UPDATE t SET id = u.id FROM t u",
              "UPDATE t SET name = DEFAULT",
              "INSERT INTO t VALUES (3, DEFAULT), (4, 'd')",
              "WITH gone AS (DELETE FROM t RETURNING id) SELECT * FROM gone",
              "WITH gone AS (DELETE FROM t) DELETE FROM t",
              "MERGE INTO t USING t u ON t.id = u.id WHEN MATCHED THEN DELETE",
              "TRUNCATE t")) {
        assertEquals("0A000", Stock.state(connection, sql), sql);
      }
      assertEquals(
          "1|a|3.33|2000-01-02 2|b|null|2000-01-02", Sql.text(connection, "SELECT * FROM t"));
      assertEquals(
          1,
          Stock.update(
              connection,
              "WITH low AS (SELECT 1 AS n) DELETE FROM t WHERE id IN (SELECT n FROM low)"));
    }
  }

  @Test
  void anObjectGetsItsFieldsClasses() throws SQLException {
    try (Connection connection = overList("POSTGRESQL", Person.class);
        PreparedStatement insert =
            connection.prepareStatement("INSERT INTO t VALUES (?, 'a', ?)")) {
      for (int id = 1; id < 3; id++) {
        insert.setInt(1, id);
        insert.setDate(2, Date.valueOf("2024-02-28"));
        insert.addBatch();
      }
      assertArrayEquals(new int[] {1, 1}, insert.executeBatch());
      assertEquals(2, Stock.update(connection, "UPDATE t SET born = born + id"));
      assertEquals("1|a|2024-02-29 2|a|2024-03-01", Sql.text(connection, "SELECT * FROM t"));
    }
  }

  @Test
  void aPlannerPlansChangesToo() throws Exception {
    try (CalciteConnection host =
        overList("SQLITE", Object[].class).unwrap(CalciteConnection.class)) {
      Planner planner =
          Patois.SQLITE.planner(
              Frameworks.newConfigBuilder().defaultSchema(host.getRootSchema()).build());
      List<String> counts = new ArrayList<>();
      for (String sql :
          List.of(
              "INSERT INTO t (id, pay) VALUES (7 / 2, '1.5'), ('4', 2)",
              "DELETE FROM t WHERE id GLOB '4'")) {
        RelRoot root = planner.rel(planner.validate(planner.parse(sql)));
        assertEquals(counts.isEmpty(), root.rel instanceof LogicalTableModify);
        counts.addAll(
            Sql.rows(host.unwrap(RelRunner.class).prepareStatement(root.rel).executeQuery()));
      }
      assertEquals(List.of("2", "1"), counts);
      assertEquals("3|1.50", Sql.text(host, "SELECT id, pay FROM t"));
      assertEquals("22003", Stock.state(host, "INSERT INTO t (id) VALUES (4294967297)"));
      assertEquals("0A000", Stock.state(host, "INSERT INTO t (id) VALUES ('x')"));
    }
  }

  @Test
  void aDatabaseGetsAllRowsOrNone() throws SQLException {
    String url =
        Stock.database(
            "h2",
            folder,
            "CREATE TABLE t (id int UNIQUE, name varchar_ignorecase(5))",
            "INSERT INTO t VALUES (1, 'a'), (2, 'A')");
    try (Connection connection = Stock.over("POSTGRESQL", url)) {
      assertEquals("23505", Stock.state(connection, "INSERT INTO t VALUES (3, 'c'), (1, 'd')"));
      // H2 cannot tell the two names apart, and nothing else in the statement does.
      assertEquals("0A000", Stock.state(connection, "DELETE FROM t WHERE name = 'a'"));
      assertEquals("1|a 2|A", Sql.text(connection, "SELECT * FROM t ORDER BY id"));
    }
  }

  @Test
  void postgresqlGetsItsOwnTypes() throws SQLException {
    String url =
        Stock.database(
            "postgresql",
            folder,
            "CREATE TABLE t (id serial PRIMARY KEY, doc json, at timestamptz, tags text[], n numeric)");
    try (Connection connection = Stock.over("POSTGRESQL", url);
        Connection itself = DriverManager.getConnection(url)) {
      Stock.update(
          connection,
          "INSERT INTO t (doc, at, tags, n) VALUES ('{\"a\": 1}', '2024-01-02 03:04:05.678901Z', ARRAY['x,y'], 'NaN')");
      assertEquals(
          1,
          Stock.update(
              connection,
              "UPDATE t SET tags = tags || (doc ->> 'a'), at = at + interval '1 us' WHERE doc ->> 'a' = '1'"));
      assertEquals(
          "1|{\"a\": 1}|2024-01-02 03:04:05.678902|{\"x,y\",1}|NaN",
          Sql.text(itself, "SELECT id, doc, at AT TIME ZONE 'UTC', tags, n FROM t"));
    }
  }
}
