package org.patois.testdata.standard;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Throwables;
import com.google.common.io.Resources;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.patois.error.SqlError;
import org.patois.testdata.Sql;

/** A host's two tables, and the queries that the tests of standard plans share. */
final class Shop {
  private static final Object[][] SHOPS = {{1, "Rome"}, {2, "Oslo"}, {3, "Oslo"}, {4, null}};

  private static final Object[][] ITEMS = {
    {1, 1, "pen", new BigDecimal("1.50"), 0, -0.0, 19782},
    {2, 2, "ink", new BigDecimal("1.50"), 4, 0.0, 19783},
    {3, 2, "😀", new BigDecimal("12.25"), 30, Double.NaN, 19800},
    {4, 3, "ｚ", null, 2, Double.NaN, null},
    {5, null, "Pad", new BigDecimal("3.00"), null, 2.5, 19790},
    {6, 1, null, new BigDecimal("0.10"), 5, null, 19000}
  };

  private Shop() {}

  private static final class Rows extends AbstractTable implements ScannableTable {
    private final Object[][] rows;
    private final UnaryOperator<RelDataTypeFactory.Builder> columns;

    Rows(Object[][] rows, UnaryOperator<RelDataTypeFactory.Builder> columns) {
      this.rows = rows;
      this.columns = columns;
    }

    @Override
    public RelDataType getRowType(RelDataTypeFactory types) {
      return columns.apply(types.builder().add("id", SqlTypeName.INTEGER)).build();
    }

    @Override
    public Enumerable<Object[]> scan(DataContext context) {
      return Linq4j.asEnumerable(rows);
    }
  }

  static SchemaPlus addTo(SchemaPlus schema) {
    schema.add(
        "shops", new Rows(SHOPS, row -> row.add("city", SqlTypeName.VARCHAR, 9).nullable(true)));
    schema.add(
        "items",
        new Rows(
            ITEMS,
            row ->
                row.add("shop", SqlTypeName.INTEGER)
                    .nullable(true)
                    .add("name", SqlTypeName.VARCHAR)
                    .nullable(true)
                    .add("price", SqlTypeName.DECIMAL, 6, 2)
                    .nullable(true)
                    .add("stock", SqlTypeName.INTEGER)
                    .nullable(true)
                    .add("weight", SqlTypeName.DOUBLE)
                    .nullable(true)
                    .add("added", SqlTypeName.DATE)
                    .nullable(true)));
    return schema;
  }

  /** Stores the same rows in a database that speaks PostgreSQL's dialect. */
  static void copyTo(Connection connection) throws SQLException {
    Sql.execute(
        connection,
        "CREATE TEMP TABLE shops (id int, city varchar(9))",
        "CREATE TEMP TABLE items (id int, shop int, name varchar, price numeric(6, 2), stock int,"
            + " weight float8, added date)");
    insert(connection, "shops VALUES (?, ?)", SHOPS);
    insert(connection, "items VALUES (?, ?, ?, ?, ?, ?, date '1970-01-01' + ?::int)", ITEMS);
  }

  private static void insert(Connection connection, String target, Object[][] rows)
      throws SQLException {
    try (PreparedStatement insert = connection.prepareStatement("INSERT INTO " + target)) {
      for (Object[] row : rows) {
        for (int i = 0; i < row.length; i++) {
          insert.setObject(i + 1, row[i]);
        }
        insert.execute();
      }
    }
  }

  static List<String> queries() throws IOException {
    List<String> queries =
        Resources.readLines(Shop.class.getResource("queries.sql"), StandardCharsets.UTF_8).stream()
            .filter(line -> !line.startsWith("--"))
            .map(line -> line.substring(0, line.length() - 1))
            .toList();
    assertTrue(queries.size() > 1);
    return queries;
  }

  /** Some rows, or else the SQLSTATE with which they fail. */
  static String outcome(Callable<List<String>> rows) throws Exception {
    try {
      return rows.call().toString();
    } catch (SQLException | RuntimeException e) {
      for (Throwable cause : Throwables.getCausalChain(e)) {
        if (cause instanceof SqlError error) {
          return error.state();
        }
      }
      if (e instanceof SQLException failure && failure.getSQLState() != null) {
        return failure.getSQLState();
      }
      throw e;
    }
  }
}
