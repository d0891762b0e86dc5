package org.patois.testdata.syntax;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.patois.testdata.syntax.Trees.name;
import static org.patois.testdata.syntax.Trees.number;
import static org.patois.testdata.syntax.Trees.replace;
import static org.patois.testdata.syntax.Trees.standard;

import java.util.Arrays;
import java.util.List;
import org.apache.calcite.adapter.java.ReflectiveSchema;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.tools.Frameworks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.DialectPlanner;
import org.patois.Patois;
import org.patois.error.SqlError;
import org.patois.profile.Profile;

/**
 * A tree that a host has changed, or has built from standard nodes, binds with the dialect's
 * meaning.
 */
public class HostTreeTest {
  private static final SqlParserPos POS = SqlParserPos.ZERO;

  /** A row of the table t. */
  public static final class Row {
    public final int a;
    public final String b;

    Row(int a, String b) {
      this.a = a;
      this.b = b;
    }
  }

  /** The host's schema. */
  public static final class Tables {
    public final Row[] t = {new Row(1, "x"), new Row(2, "Y"), new Row(7, null)};
  }

  private static DialectPlanner planner(String profile) {
    return Patois.named(profile)
        .planner(Frameworks.createRootSchema(false).add("s", new ReflectiveSchema(new Tables())));
  }

  private static String rows(DialectPlanner planner, SqlNode tree) {
    return Arrays.deepToString(planner.rows(planner.rel(tree)).toList().toArray());
  }

  /** The tree gives some rows, and so does its text. */
  private static void assertRows(String expected, DialectPlanner planner, SqlNode tree) {
    assertEquals(expected, rows(planner, tree));
    assertEquals(expected, rows(planner, planner.parse(tree.toString())));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT a / 2, -a, a * 1.5, 1e1, 'é😀' || b, NULL, TRUE FROM t",
        "SELECT t.*, a AS c FROM t WHERE a > 1 AND (b IS NULL OR NOT b = 'x')",
        "SELECT a BETWEEN 1 AND 2, a NOT BETWEEN 2 AND 3, a IN (1, 7), a NOT IN (2), b LIKE 'y', b NOT LIKE '!x' ESCAPE '!' FROM t",
        "SELECT b IS DISTINCT FROM 'x', (a > 1) IS NOT TRUE, (a, b) = (1, 'x') FROM t",
        "SELECT CASE a WHEN 1 THEN 'one' END, CASE WHEN a > 1 THEN a ELSE 0 END, COALESCE(b, 'none'), NULLIF(a, 2) FROM t",
        "SELECT CAST(a AS VARCHAR(3)), CAST('12' AS INTEGER), CAST(a AS DOUBLE PRECISION), CAST(a AS DECIMAL(5, 2)) FROM t",
        "SELECT UPPER(b), ABS(-a), length(b), SUBSTRING(b, 1, 1), TRIM(b) FROM t",
        "SELECT COUNT(*), COUNT(DISTINCT b), MAX(a) FILTER (WHERE a < 7) FROM t GROUP BY a > 1 HAVING COUNT(*) > 0 ORDER BY 1",
        "SELECT RANK() OVER (ORDER BY b DESC NULLS FIRST), SUM(a) OVER (PARTITION BY a > 1 ORDER BY a ROWS 1 PRECEDING) FROM t ORDER BY a",
        "SELECT SUM(a) OVER w, SUM(a) OVER (w ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING EXCLUDE CURRENT ROW) FROM t WINDOW w AS (ORDER BY a)",
        "SELECT DISTINCT b FROM t ORDER BY b DESC NULLS LAST LIMIT 2 OFFSET 1",
        "SELECT l.a, r.a FROM t AS l LEFT JOIN (SELECT a FROM t) AS r ON l.a = r.a + 1, t AS m WHERE m.a = 1 ORDER BY 1",
        "SELECT * FROM t AS l JOIN t AS r USING (a) CROSS JOIN (VALUES (1)) AS v ORDER BY a",
        "SELECT (SELECT MIN(a) FROM t), EXISTS (SELECT 1 FROM t AS u WHERE u.a > t.a) FROM t WHERE a IN (SELECT a FROM t)",
        "SELECT a FROM t UNION ALL VALUES (3), (4) EXCEPT SELECT 1 ORDER BY 1",
        "WITH RECURSIVE n (i) AS (SELECT 1 UNION SELECT i + 1 FROM n WHERE i < 3) SELECT i FROM n ORDER BY i DESC"
      })
  void standardNodesMeanWhatTheirTextDoes(String sql) throws SqlParseException {
    for (String profile : Profile.builtIn()) {
      DialectPlanner planner = planner(profile);
      assertEquals(rows(planner, planner.parse(sql)), rows(planner, standard(sql)), profile);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '¬',
      textBlock =
          """
      postgresql ¦ SELECT 7 / 2, 'a' LIKE 'A' ¦ [[3, false]]
      cockroachdb ¦ SELECT CAST(7 / 2 AS VARCHAR) ¦ [[3.5]]
      sqlite ¦ SELECT 'a' LIKE 'A', POSITION('b' IN 'ab'), SUBSTRING('abc' FROM 2 FOR 1), TRIM(LEADING 'a' FROM 'ab') ¦ [[1, 2, b, b]]
      postgresql ¦ SELECT CAST(DATE '2020-03-01' + INTERVAL -'1' DAY AS VARCHAR), CAST(X'ab' AS VARCHAR) ¦ [[2020-02-29 00:00:00, \\xab]]
      postgresql ¦ SELECT EXTRACT(YEAR FROM DATE '2020-03-01') = 2020, ARRAY[4, 5][2], 1 < ALL (SELECT a FROM t) ¦ [[true, 5, false]]
      postgresql ¦ SELECT * FROM UNNEST(ARRAY[5]) WITH ORDINALITY AS u (v, n), LATERAL (SELECT v + 1) AS l ¦ [[5, 1, 6]]
      postgresql ¦ SELECT COUNT(*) FROM t GROUP BY ROLLUP (a > 1) ORDER BY 1 ¦ [[1], [2], [3]]
      postgresql ¦ SELECT GREATEST(1, 2), 1 = ANY (ARRAY[1]), 1 = ANY (2, 3) ¦ [[2, true, false]]
      postgresql ¦ SELECT CURRENT_DATE IS NULL, 'a\\' ¦ [[false, a\\]]
      """)
  void standardNodesHaveTheDialectsMeaning(String profile, String sql, String expected)
      throws SqlParseException {
    assertEquals(expected, rows(planner(profile), standard(sql)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '¬',
      textBlock =
          """
      postgresql ¦ SELECT a FROM t QUALIFY RANK() OVER (ORDER BY a) = 1
      postgresql ¦ SELECT /*+ hint */ a FROM t
      postgresql ¦ SELECT STREAM a FROM t
      postgresql ¦ SELECT a FROM t TABLESAMPLE BERNOULLI(50)
      postgresql ¦ SELECT LAG(a) IGNORE NULLS OVER (ORDER BY a) FROM t
      postgresql ¦ SELECT MULTISET[1]
      postgresql ¦ SELECT MAP['a', 1]
      postgresql ¦ SELECT * FROM t AS l ASOF JOIN t AS r MATCH_CONDITION l.a < r.a ON l.b = r.b
      postgresql ¦ DELETE FROM t
      sqlite ¦ SELECT DATE '2020-01-01'
      sqlite ¦ SELECT ARRAY[1]
      sqlite ¦ SELECT 1 BETWEEN SYMMETRIC 2 AND 0
      sqlite ¦ SELECT 1 < ALL (SELECT a FROM t)
      sqlite ¦ SELECT 1 INTERSECT ALL SELECT 1
      sqlite ¦ SELECT COUNT(*) FROM t GROUP BY ROLLUP (a)
      """)
  void whatHasNoTranslationIsRefused(String profile, String sql) throws SqlParseException {
    SqlNode tree = standard(sql);
    assertEquals("0A000", assertThrows(SqlError.class, () -> planner(profile).rel(tree)).state());
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite", "cockroachdb"})
  void theSettersOfASelectTakeEffect(String profile) throws SqlParseException {
    DialectPlanner planner = planner(profile);
    SqlSelect select = (SqlSelect) planner.parse("SELECT a FROM t WHERE a = 1 OR a = 7");
    select.setWhere(
        SqlStdOperatorTable.AND.createCall(
            POS,
            select.getWhere(),
            SqlStdOperatorTable.GREATER_THAN.createCall(POS, name("a"), number("1"))));
    assertRows("[[7]]", planner, select);
    select.setWhere(null);
    select.setOrderBy(SqlNodeList.of(SqlStdOperatorTable.DESC.createCall(POS, name("a"))));
    select.setFetch(number("2"));
    assertRows("[[7], [2]]", planner, select);
    select.setSelectList(
        SqlNodeList.of(SqlStdOperatorTable.AS.createCall(POS, name("b"), name("c"))));
    select.setOffset(number("1"));
    assertRows("[[Y], [x]]", planner, select);
    select.setFrom(
        ((SqlSelect) standard("SELECT 1 FROM (SELECT * FROM t WHERE a < 7) AS u")).getFrom());
    assertRows("[[x]]", planner, select);
    SqlValidator validator = planner.validator();
    assertEquals(
        List.of("c"), validator.getValidatedNodeType(validator.validate(select)).getFieldNames());
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite", "cockroachdb"})
  void aShuttleMayPutAQueryInPlaceOfATable(String profile) {
    DialectPlanner planner = planner(profile);
    SqlNode visible = planner.parse("SELECT * FROM t WHERE a > 1");
    assertRows(
        "[[2]]", planner, replace(planner.parse("SELECT min(u.a) FROM t AS u"), "t", visible));
    assertRows("[[2]]", planner, replace(planner.parse("SELECT min(a) FROM t"), "t", visible));
  }

  /** Sub-queries that were written alike are shared, which must end once they differ. */
  @Test
  void aChangedSubQueryIsNotTakenForItsTwin() {
    DialectPlanner planner = planner("postgresql");
    SqlSelect select =
        (SqlSelect) planner.parse("SELECT (SELECT max(a) FROM t), (SELECT max(a) FROM t)");
    SqlSelect second = ((SqlCall) select.getSelectList().get(1)).operand(0);
    second.setWhere(SqlStdOperatorTable.LESS_THAN.createCall(POS, name("a"), number("7")));
    assertRows("[[7, 2]]", planner, select);
  }

  @Test
  void aStandardParameterAndErrorKeepTheirPlaces() throws SqlParseException {
    DialectPlanner planner = planner("sqlite");
    SqlSelect select = (SqlSelect) planner.parse("SELECT a FROM t");
    select.setWhere(new SqlDynamicParam(1, POS));
    assertEquals("SELECT a FROM t WHERE ?2", select.toString());
    SqlNode misspelled = standard("SELECT a,\n  1 + \"c\" FROM t");
    SqlError error = assertThrows(SqlError.class, () -> planner.rel(misspelled));
    assertEquals(List.of("42703", 2, 7), List.of(error.state(), error.line(), error.column()));
  }
}
