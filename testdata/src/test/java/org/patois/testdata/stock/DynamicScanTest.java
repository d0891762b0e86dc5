package org.patois.testdata.stock;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.RealEngines;
import org.patois.testdata.Sql;

/**
 * Under sqlite, a host's integers, decimals and dates keep their own form where that is exact. The
 * answers are compared with those that SQLite gives for the converted values.
 */
class DynamicScanTest {
  private static final List<Object[]> ROWS =
      List.of(
          row(Integer.MAX_VALUE, Integer.MIN_VALUE, "0.05", "1994-01-01", 0.5),
          row(Integer.MIN_VALUE, -1, "0.07", "1993-12-31", -0.0),
          row(-7, 77, "24.00", "+10000-01-01", Double.NaN),
          row(7, null, "-999999999999.99", "-0001-06-01", null),
          row(7, 3, "0.30", "9999-12-31", 2.5),
          row(0, 0, null, null, 1.0));

  private static Object[] row(int a, Integer n, String price, String day, Double x) {
    return new Object[] {
      a,
      n,
      price == null ? null : new BigDecimal(price),
      day == null ? null : (Object) (int) LocalDate.parse(day).toEpochDay(),
      x
    };
  }

  private static final class Facts extends AbstractTable implements ScannableTable {
    @Override
    public RelDataType getRowType(RelDataTypeFactory types) {
      return types
          .builder()
          .add("a", SqlTypeName.INTEGER)
          .add("n", SqlTypeName.INTEGER)
          .nullable(true)
          .add("price", SqlTypeName.DECIMAL, 14, 2)
          .nullable(true)
          .add("day", SqlTypeName.DATE)
          .nullable(true)
          .add("x", SqlTypeName.DOUBLE)
          .nullable(true)
          .build();
    }

    @Override
    public Enumerable<Object[]> scan(DataContext context) {
      return Linq4j.asEnumerable(ROWS);
    }
  }

  private CalciteConnection host;
  private Connection engine;

  @BeforeEach
  void open() throws SQLException {
    host = Stock.open("SQLITE");
    host.getRootSchema().add("facts", new Facts());
    engine = RealEngines.sqlite();
    Sql.execute(engine, "CREATE TABLE facts (a int, n int, price numeric, day text, x real)");
    try (PreparedStatement insert =
        engine.prepareStatement("INSERT INTO facts VALUES (?, ?, ?, ?, ?)")) {
      for (Object[] row : ROWS) {
        for (int i = 0; i < row.length; i++) {
          insert.setObject(
              i + 1,
              i == 3 && row[i] instanceof Integer day
                  ? LocalDate.ofEpochDay(day).toString()
                  : row[i]);
        }
        insert.execute();
      }
    }
  }

  @AfterEach
  void close() throws SQLException {
    host.close();
    engine.close();
  }

  private void assertSame(String sql) throws SQLException {
    assertEquals(Sql.text(engine, sql), Sql.text(host, sql), sql);
  }

  @ParameterizedTest
  @ValueSource(strings = {"=", "<>", "<", "<=", ">", ">="})
  void comparisonsWithConstantsKeepTheSameRows(String operator) throws SQLException {
    for (String test :
        List.of(
            "day %s '1994-01-01'",
            "'9999-12-31' %s day",
            "day %s '+10000-01-01'",
            "day %s '1994'",
            "price %s 0.07",
            "24 %s price",
            "price %s 0.1 + 0.2",
            "price %s 1e14",
            "price %s 'x'",
            "x %s 0",
            "a + n %s -1")) {
      assertSame("SELECT a FROM facts WHERE " + test.formatted(operator));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a * 3 + n",
        "a - n",
        "a * n",
        "a * a * 2",
        "a * a + a * a",
        "a / -1",
        "a / 2",
        "a % -4",
        "(a * 5 % 3000000000) * 3",
        "a / 0",
        "a % n",
        "a + 9223372036854775807",
        "a + 0.5",
        "coalesce(nullif(n, 77), 1) * 2",
        "nullif(a, n)"
      })
  void arithmeticGivesTheSameValues(String value) throws SQLException {
    assertSame("SELECT quote(" + value + ") FROM facts");
  }

  @Test
  void aggregatesReadTheColumnsOfTheScan() throws SQLException {
    String groups =
        "SELECT a, quote(sum(n)), quote(max(x)), quote(sum(price)), quote(avg(x)) FROM facts GROUP BY a ORDER BY a";
    assertSame(groups);
    assertTrue(
        Stock.plan(host, groups)
            .matches("(?s).*EnumerableAggregate[^\\n]*\\s+EnumerableTableScan.*"));
  }

  /** One lambda adds a row to as many as sixteen aggregates. */
  @ParameterizedTest
  @ValueSource(ints = {2, 16, 17, 40})
  void eachOfManyAggregatesGetsEachRowOnce(int count) throws SQLException {
    String sums =
        IntStream.range(0, count)
            .mapToObj("sum(n + %1$d) FILTER (WHERE a < %1$d)"::formatted)
            .collect(Collectors.joining(", "));
    assertSame("SELECT " + sums + " FROM facts");
    assertSame("SELECT a, count(*), " + sums + " FROM facts GROUP BY a ORDER BY a");
  }

  @Test
  void bytesThatAreNoUtf8AreReplacedInAResult() throws SQLException {
    assertEquals(
        List.of("a\uFFFD|a\uFFFD|61FF"),
        Sql.rows(
            host,
            "SELECT t, CASE WHEN a = 0 THEN t ELSE a END, hex(t) FROM (SELECT a, CAST(CAST(x'61ff' AS text) || substr('', a) AS text) AS t FROM facts WHERE a = 0)"));
  }

  @Test
  void aFilterConvertsNoDateOrDecimal() throws SQLException {
    String sql =
        "SELECT a FROM facts WHERE day >= '1994-01-01' AND price BETWEEN 0.05 AND 0.3 AND price IN (0.05, 24, 0.3)";
    assertSame(sql);
    assertFalse(Stock.plan(host, sql).contains("read#"));
  }
}
