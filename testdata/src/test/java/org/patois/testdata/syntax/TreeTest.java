package org.patois.testdata.syntax;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.patois.testdata.syntax.Trees.expression;
import static org.patois.testdata.syntax.Trees.name;
import static org.patois.testdata.syntax.Trees.number;
import static org.patois.testdata.syntax.Trees.parse;
import static org.patois.testdata.syntax.Trees.replace;

import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlDialect;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlSetOperator;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.sql.dialect.MssqlSqlDialect;
import org.apache.calcite.sql.dialect.MysqlSqlDialect;
import org.apache.calcite.sql.dialect.PostgresqlSqlDialect;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.util.Litmus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.patois.error.SqlError;
import org.patois.syntax.Condition;

/** The tree behaves as Calcite's own does. These tests need only the parser. */
class TreeTest {
  @Test
  void aQueryIsMadeOfCalcitesClasses() {
    SqlWith with =
        (SqlWith)
            parse(
                "postgresql",
                "WITH w AS (TABLE u) SELECT a, 'x' AS b FROM t JOIN w AS v ON $1 ORDER BY a LIMIT 2");
    SqlOrderBy tail = (SqlOrderBy) with.body;
    SqlSelect select = (SqlSelect) tail.query;
    SqlJoin join = (SqlJoin) select.getFrom();
    assertEquals("w", ((SqlWithItem) with.withList.get(0)).name.getSimple());
    assertEquals(2, ((SqlNumericLiteral) tail.fetch).intValue(true));
    assertInstanceOf(SqlIdentifier.class, tail.orderList.get(0));
    assertInstanceOf(SqlIdentifier.class, select.getSelectList().get(0));
    assertInstanceOf(SqlCharStringLiteral.class, SqlUtil.stripAs(select.getSelectList().get(1)));
    assertInstanceOf(SqlIdentifier.class, join.getLeft());
    assertEquals(SqlKind.AS, join.getRight().getKind());
    assertEquals(0, ((SqlDynamicParam) join.getCondition()).getIndex());
    SqlCall union = (SqlCall) parse("sqlite", "SELECT 1 UNION ALL SELECT 2");
    assertTrue(((SqlSetOperator) union.getOperator()).isAll());
  }

  @Test
  void anExpressionHasNamedPartsAndAStandardKind() {
    Condition.Between between =
        (Condition.Between) expression("postgresql", "a BETWEEN SYMMETRIC 1 AND b + 2");
    assertEquals(SqlKind.BETWEEN, between.getKind());
    assertTrue(between.isSymmetric());
    assertEquals("1", between.lowerBound().toString());
    assertEquals(SqlKind.PLUS, between.upperBound().getKind());
    assertInstanceOf(SqlCase.class, expression("sqlite", "CASE a WHEN 1 THEN 2 END"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '¬',
      textBlock =
          """
      postgresql ¦ select a from t limit 2 ¦ SELECT a FROM t LIMIT 2
      postgresql ¦ select (a+b)*c, a+(b*c), a-(b-c), (a-b)-c ¦ SELECT (a + b) * c, a + b * c, a - (b - c), a - b - c
      postgresql ¦ select "A b", "select", e'\\\\', 1::bit ¦ SELECT "A b", "select", E'\\\\', CAST(1 AS bit(1))
      postgresql ¦ select 1 /* note */ for key share ¦ SELECT 1 FOR KEY SHARE
      sqlite ¦ select "a", [b c] from t limit 1, :n ¦ SELECT "a", `b c` FROM t LIMIT ?1 OFFSET 1
      sqlite ¦ select a+1, a + 1 ¦ SELECT a + 1 AS `a+1`, a + 1
      cockroachdb ¦ select @1, ((1,) as a) from t@i ¦ SELECT @1, ((1,) AS a) FROM t@i
      """)
  void isWrittenInItsEnginesSpelling(String profile, String sql, String written) {
    assertEquals(written, parse(profile, sql).toString());
    for (SqlDialect dialect :
        List.of(MssqlSqlDialect.DEFAULT, MysqlSqlDialect.DEFAULT, PostgresqlSqlDialect.DEFAULT)) {
      assertEquals(written, parse(profile, sql).toSqlString(dialect).getSql());
    }
  }

  @Test
  void keepsItsMeaningUnderAStandardNode() {
    SqlNode product =
        SqlStdOperatorTable.MULTIPLY.createCall(
            SqlParserPos.ZERO, expression("postgresql", "a + b"), parse("postgresql", "SELECT 1"));
    assertEquals("(a + b) * (SELECT 1)", product.toString());
  }

  /** In each statement, every x is a place that a shuttle must reach. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      textBlock =
          """
      postgresql ¦ SELECT DISTINCT ON (x) f(x ORDER BY x) FILTER (WHERE x) OVER (x PARTITION BY x ORDER BY x ROWS x PRECEDING) AS x
      postgresql ¦ SELECT x[x:x], (x).x, f(x => x), x IN (x, x), x = ANY (SELECT x), CASE x WHEN x THEN x ELSE x END
      postgresql ¦ SELECT x.* FROM x JOIN f(x) AS x (x) USING (x) GROUP BY ROLLUP (x) HAVING x WINDOW x AS (ORDER BY x DESC) LIMIT x
      postgresql ¦ WITH RECURSIVE x (x) AS (VALUES (x)) SEARCH DEPTH FIRST BY x SET x CYCLE x SET x USING x TABLE x
      postgresql ¦ INSERT INTO x (x) VALUES (x) ON CONFLICT (x) WHERE x DO UPDATE SET x[x] = x WHERE x RETURNING x
      postgresql ¦ MERGE INTO x USING x ON x WHEN MATCHED AND x THEN UPDATE SET x = x WHEN NOT MATCHED THEN INSERT (x) VALUES (x)
      postgresql ¦ CREATE VIEW x AS SELECT x FROM x ORDER BY x
      postgresql ¦ CREATE TABLE x (a int DEFAULT x CHECK (f(x)), b int REFERENCES x, UNIQUE (x))
      postgresql ¦ EXPLAIN DELETE FROM x USING x WHERE x
      sqlite ¦ UPDATE x SET x = x IS x FROM x WHERE x RETURNING x ORDER BY x LIMIT x
      cockroachdb ¦ SELECT x:::int, ((x, x) AS x, x), x IS OF (int), (x.*)
      """)
  void aShuttleReachesEveryName(String profile, String sql) {
    SqlNode tree = parse(profile, sql);
    String before = tree.toString();
    String renamed = replace(tree, "x", name("y")).toString();
    assertEquals(parse(profile, sql.replaceAll("\\bx\\b", "y")).toString(), renamed);
    assertEquals(before, tree.toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '¬',
      textBlock =
          """
      postgresql ¦ SELECT 1.0 ¦ SELECT 1.00
      postgresql ¦ SELECT '1' ¦ SELECT 1
      postgresql ¦ SELECT a BETWEEN 1 AND 2 ¦ SELECT a BETWEEN SYMMETRIC 1 AND 2
      postgresql ¦ SELECT a::numeric(3) ¦ SELECT a::numeric(4)
      postgresql ¦ SELECT a[1:] ¦ SELECT a[:1]
      postgresql ¦ SELECT f(a) ¦ SELECT f(DISTINCT a)
      postgresql ¦ SELECT f(a, b) ¦ SELECT f(a ORDER BY b)
      postgresql ¦ SELECT f() OVER (ROWS 1 PRECEDING) ¦ SELECT f() OVER (RANGE 1 PRECEDING)
      postgresql ¦ SELECT DISTINCT ON (a) 1 ¦ SELECT DISTINCT ON (b) 1
      postgresql ¦ SELECT 1 GROUP BY a ¦ SELECT 1 GROUP BY DISTINCT a
      postgresql ¦ SELECT 1 ORDER BY a DESC ¦ SELECT 1 ORDER BY a DESC NULLS LAST
      postgresql ¦ TABLE t UNION TABLE u ¦ TABLE t UNION ALL TABLE u
      postgresql ¦ WITH w AS (TABLE t) TABLE w ¦ WITH w AS MATERIALIZED (TABLE t) TABLE w
      postgresql ¦ DROP TABLE t ¦ DROP TABLE t CASCADE
      sqlite ¦ SELECT a ¦ SELECT "a"
      sqlite ¦ INSERT INTO t VALUES (1) ¦ REPLACE INTO t VALUES (1)
      """)
  void equalityIsStructuralAndMissesNoAttribute(String profile, String sql, String other) {
    SqlNode tree = parse(profile, sql);
    assertTrue(tree.equalsDeep(parse(profile, " " + sql.replace(" ", " /**/ ")), Litmus.IGNORE));
    assertFalse(tree.equalsDeep(parse(profile, other), Litmus.IGNORE));
    assertFalse(parse(profile, other).equalsDeep(tree, Litmus.IGNORE));
  }

  @Test
  void setOperandChangesANodeAndNotItsClone() {
    SqlCall call = (SqlCall) expression("postgresql", "sum(a) FILTER (WHERE b)");
    SqlCall clone = SqlNode.clone(call);
    call.setOperand(1, SqlStdOperatorTable.IS_NULL.createCall(SqlParserPos.ZERO, name("c")));
    assertEquals("sum(a) FILTER (WHERE c IS NULL)", call.toString());
    assertEquals("sum(a) FILTER (WHERE b)", clone.toString());
    SqlOrderBy tail = (SqlOrderBy) parse("sqlite", "SELECT a FROM t ORDER BY a");
    tail.setOperand(2, number("3"));
    assertEquals("SELECT a FROM t ORDER BY a LIMIT -1 OFFSET 3", tail.toString());
  }

  @Test
  void anOperatorBuildsACallWithMoreOperands() {
    SqlCall and = (SqlCall) expression("postgresql", "a AND b");
    assertEquals(
        "a AND b AND c",
        and.getOperator()
            .createCall(SqlParserPos.ZERO, and.operand(0), and.operand(1), name("c"))
            .toString());
  }

  @Test
  void whatCannotBeWrittenIsRefused() {
    SqlNode routine =
        parse("postgresql", "CREATE FUNCTION f() RETURNS int LANGUAGE sql AS 'SELECT x'");
    SqlNode changed = replace(routine, "x", name("y"));
    assertEquals("0A000", assertThrows(SqlError.class, changed::toString).state());
    SqlNode aliased = parse("postgresql", "SELECT 1 AS x");
    assertEquals(
        "0A000", assertThrows(SqlError.class, () -> replace(aliased, "x", number("1"))).state());
    SqlCall sum = (SqlCall) expression("postgresql", "a + b");
    assertEquals(
        "0A000",
        assertThrows(
                SqlError.class,
                () ->
                    sum.getOperator()
                        .createCall(SqlParserPos.ZERO, name("a"), name("b"), name("c")))
            .state());
  }
}
