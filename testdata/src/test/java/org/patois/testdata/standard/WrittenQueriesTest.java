package org.patois.testdata.standard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import io.trino.tpch.TpchTable;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.rel2sql.RelToSqlConverter;
import org.apache.calcite.sql.dialect.PostgresqlSqlDialect;
import org.apache.calcite.sql.dialect.SqliteSqlDialect;
import org.apache.calcite.sql.util.SqlString;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.Sql;
import org.patois.testdata.Tpch;
import org.patois.testdata.queries.QueryGenerator;

/**
 * Whole queries, as Calcite writes their plans, give the same answers on the engines. The
 * properties {@code written} and {@code seed} make a longer run.
 */
class WrittenQueriesTest {
  private static final int COUNT = Integer.getInteger("written", 30);
  private static final long SEED = Long.getLong("seed", 1);

  /** A query of each kind that Calcite's writer would get wrong, or that has a form of its own. */
  private static final List<String> KINDS =
      List.of(
          "SELECT a, b IN (SELECT b FROM u), b + 1 NOT IN (SELECT a FROM u WHERE u.d > t.d) FROM t",
          "SELECT a, (SELECT s FROM g WHERE g.a = t.a), (SELECT count(*) FROM u WHERE u.d <= t.d) FROM t",
          "SELECT * FROM t NATURAL FULL JOIN u",
          "SELECT t.a, u.a FROM t FULL JOIN u ON coalesce(t.b, 0) = coalesce(u.b, 0)",
          "SELECT * FROM (SELECT a, lag(s) OVER (ORDER BY d, a) AS s, sum(b) FILTER (WHERE b > 0) OVER (ORDER BY a ROWS 1 PRECEDING) AS b FROM t) w WHERE a > 1",
          "SELECT rank() OVER (ORDER BY a) FROM (SELECT count(*) AS a FROM u GROUP BY b LIMIT 9) w",
          "SELECT b AS a FROM t ORDER BY t.a DESC LIMIT 2",
          "SELECT b AS a, a AS b FROM t ORDER BY 1, 2 LIMIT 2",
          "SELECT a FROM u ORDER BY a NULLS LAST LIMIT 3",
          "SELECT * FROM (SELECT s FROM t ORDER BY a LIMIT 2) w UNION ALL SELECT NULL UNION ALL SELECT 'é''\\'",
          "SELECT a FROM t WHERE s <> 'é' AND s LIKE '_'",
          "SELECT DISTINCT 2, a FROM u",
          "SELECT 1 FROM (SELECT count(*) FROM e LIMIT 1) w",
          "SELECT * FROM (VALUES (1, 0.5), (2, 1.5)) w, (SELECT a FROM t EXCEPT SELECT CAST(NULL AS int)) x",
          "WITH RECURSIVE r (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r) SELECT n FROM r LIMIT 3",
          "WITH RECURSIVE r (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r) SELECT n FROM r WHERE n % 7 = 0 LIMIT 2",
          "WITH RECURSIVE r (n) AS (SELECT 0 UNION SELECT u.b FROM r, u, t WHERE t.a = u.a AND r.n + 1 = u.a) SELECT n FROM r",
          "SELECT a, (WITH RECURSIVE r (n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM r WHERE n < t.a) SELECT sum(n) FROM r) FROM t",
          "SELECT count(DISTINCT r) FROM (SELECT random() AS r FROM t) x",
          "WITH w AS MATERIALIZED (SELECT random() AS r FROM t) SELECT count(*) FROM w x JOIN w y ON x.r = y.r",
          "SELECT count(*) FROM (SELECT a FROM t ORDER BY random() LIMIT 2) x",
          "SELECT a, sum(b) OVER (ORDER BY d GROUPS BETWEEN 1 PRECEDING AND 1 FOLLOWING EXCLUDE TIES) FROM t",
          "SELECT a, sum(b) OVER (ORDER BY d RANGE BETWEEN 0.5 PRECEDING AND 1 FOLLOWING EXCLUDE GROUP) FROM t",
          "SELECT t.a, u.b FROM t LEFT JOIN u ON t.a = (SELECT count(*) FROM g WHERE g.a < u.b)",
          "SELECT count(n) FROM (SELECT sum(a) + 1 AS n FROM t) w",
          "SELECT t.a, u.a FROM t, u UNION ALL SELECT 1, 2");

  /** These need a value for a row, or the order of a sub-query, which CockroachDB is not given. */
  private static final List<String> ROW_KINDS =
      List.of(
          "SELECT 'what?', a FROM t ORDER BY a LIMIT (SELECT 1)",
          "SELECT a FROM t ORDER BY a DESC LIMIT (SELECT min(b) + 2 FROM u) OFFSET (SELECT 1)",
          "SELECT a, row_number() OVER () FROM (SELECT a FROM t ORDER BY a DESC LIMIT 4) x",
          "SELECT a, (a, b) IN (SELECT a, b FROM u), (b, s) NOT IN (SELECT b, s FROM u WHERE u.a <= t.a) FROM t",
          "SELECT a, (a, s) < (SELECT b, s FROM u WHERE u.a >= t.a ORDER BY 1, 2 LIMIT 1) FROM t",
          "SELECT count(*) FROM t HAVING (count(*), 1) IN (SELECT b + 2, 1 FROM u)");

  private static final List<String> POSTGRESQL_KINDS =
      List.of(
          "SELECT generate_series(1, 1000000000000) LIMIT 3",
          "SELECT generate_series(1, a), unnest(ARRAY['x', s]) FROM t",
          "SELECT * FROM generate_series(2, 6, 2) WITH ORDINALITY",
          "SELECT generate_series(1, a) FROM (SELECT a FROM t ORDER BY a DESC LIMIT 2) x",
          "SELECT * FROM jsonb_each_text('{\"a\": 1, \"b\": null}')",
          "SELECT t.a, x FROM t LEFT JOIN LATERAL generate_series(1, b) x ON true",
          "SELECT ROW(a, s), ROW(d, NULL::int) IS NULL, coalesce(ROW(d), ROW(1.0)) FROM t",
          "SELECT r IS NULL, r IS NOT NULL, r = r, r IS DISTINCT FROM NULL FROM (SELECT ROW(d, s) AS r FROM u OFFSET 0) x",
          "SELECT count(r), count(DISTINCT r) FROM (SELECT ROW(d, s) AS r FROM u) x",
          "SELECT rank(1, 'a') WITHIN GROUP (ORDER BY a DESC, s), percentile_disc(a / 9.0) WITHIN GROUP (ORDER BY b) FROM u GROUP BY a",
          "SELECT a, (a, b) <= ALL (SELECT a, b FROM u), s LIKE ANY (ARRAY['a%', NULL]) FROM t",
          "SELECT a, b, s, count(*) FROM u GROUP BY CUBE (a, b, s, d, a + 1)",
          "SELECT a, (SELECT count(*) FROM u WHERE u.a = t.a GROUP BY ROLLUP (u.b) ORDER BY 1 DESC LIMIT 1) FROM t",
          "SELECT a FROM u ORDER BY a FETCH FIRST (SELECT 1) ROWS WITH TIES",
          "SELECT a, (SELECT b FROM u ORDER BY b LIMIT 1 OFFSET t.a) FROM t",
          "SELECT sum(column1) FROM (VALUES (0.1),(1),(2),(3),(4),(5),(6),(7),(8),(9),(10),(11),(12),(13),(14),(15),(16),(17),(18),(19),(20),(21)) x",
          "SELECT sum(a) OVER (ORDER BY date '2020-01-01' + a RANGE interval '1 day' PRECEDING) FROM t");

  private static final List<String> TYPED_KINDS =
      List.of(
          "SELECT a, (SELECT s FROM u WHERE u.a = t.a) FROM t",
          "SELECT a, ARRAY(SELECT b FROM u WHERE u.a = t.a ORDER BY b DESC) FROM t",
          "SELECT DISTINCT ON (a) a, b FROM u ORDER BY a, b DESC",
          "SELECT a, b FROM u ORDER BY a DESC OFFSET 1 FETCH FIRST 2 ROWS WITH TIES",
          "SELECT a, a = ANY (ARRAY[b, 1]), greatest(a, b), d::numeric(3, 0) FROM t",
          "SELECT 6 / b FROM (SELECT b FROM t ORDER BY a DESC LIMIT 2) w");

  private static final List<String> DYNAMIC_KINDS =
      List.of(
          "SELECT a = s, d < s, s COLLATE NOCASE = 'A', max(s COLLATE NOCASE, 'B'), json_array(s, json_array(a)) FROM u",
          "SELECT (SELECT typeof(w.x) FROM t LIMIT 1) FROM (SELECT 1 AS x UNION ALL SELECT 1.0 UNION ALL SELECT x'69') w",
          "SELECT count(*) FROM t GROUP BY s COLLATE NOCASE",
          "SELECT a, min(d), s, b FROM u GROUP BY a",
          "SELECT max(NULL), a FROM t",
          "SELECT max(b) FILTER (WHERE a > 9), a FROM t",
          "SELECT min(s COLLATE NOCASE), a, x'00ff', d / 3.0, 9e999 * a FROM t",
          "WITH RECURSIVE r (n) AS (SELECT 1 UNION ALL SELECT n * 2 FROM r WHERE n < 9 UNION ALL SELECT n * 3 FROM r WHERE n < 9 ORDER BY 1 DESC LIMIT 6) SELECT group_concat(n) FROM r",
          "WITH RECURSIVE r (s) AS (SELECT 'a' COLLATE NOCASE UNION SELECT 'A' FROM r) SELECT s, s || '' = 'A' FROM r",
          "SELECT (s COLLATE NOCASE, 1) IN (SELECT 'AB', 1 FROM u), (x'00', 0.1 + a) = (SELECT x'00', 0.1 + t.a FROM u) FROM t",
          "SELECT (s, a) IN (SELECT a, s FROM u) FROM u");

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite", "cockroachdb"})
  void theEngineGivesTheSameAnswers(String profile) throws Exception {
    List<String> setup = TestHost.grammarTables();
    try (TestHost host = new TestHost(profile, setup);
        Connection engine = TestHost.engine(profile)) {
      Sql.execute(engine, setup.toArray(String[]::new));
      Iterable<String> own =
          switch (profile) {
            case "sqlite" -> Iterables.concat(ROW_KINDS, DYNAMIC_KINDS);
            case "postgresql" -> Iterables.concat(ROW_KINDS, TYPED_KINDS, POSTGRESQL_KINDS);
            default -> TYPED_KINDS;
          };
      for (String sql : Iterables.concat(KINDS, own)) {
        String written = host.sql("plain", sql);
        assertNotNull(written, sql);
        assertEquals(TestHost.answer(engine, sql), TestHost.answer(engine, written), sql);
      }
      QueryGenerator generator = new QueryGenerator(TestHost.grammar(profile), SEED);
      Multiset<String> counts = TreeMultiset.create();
      for (int i = 0; i < COUNT; i++) {
        counts.add(
            compare(host, engine, i % 2 == 0 ? "plain" : "stored", generator.draw("query", i % 3)));
      }
      System.out.printf("%s, seed %d: %s%n", profile, SEED, counts);
      assertTrue(counts.count("the same") > COUNT / 3, counts::toString);
      // A statement may be longer than the engine takes.
      assertTrue(counts.count("failed there") <= COUNT / 200, counts::toString);
    }
  }

  private static String compare(TestHost host, Connection engine, String schema, String sql)
      throws Exception {
    String expected = rowsOrNull(engine, sql);
    if (expected == null) {
      return "invalid";
    }
    String written = host.sql(schema, sql);
    String actual = written == null ? null : rowsOrNull(engine, written);
    if (actual == null) {
      return written == null ? "refused" : "failed there";
    }
    assertEquals(expected, actual, sql);
    return "the same";
  }

  /** Under a collation that ignores case, it is unspecified which text stands for a group. */
  private static String rowsOrNull(Connection engine, String sql) throws Exception {
    try {
      String rows = TestHost.answer(engine, sql);
      return !rows.startsWith("[")
          ? null
          : Stream.of(rows.toLowerCase(Locale.ROOT).split("^.|, |.$")).sorted().toList().toString();
    } catch (SQLException e) {
      return null;
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite"})
  void soDoTheQueriesOfTpch(String profile) throws Exception {
    try (TestHost host =
            new TestHost(profile, Lists.transform(TpchTable.getTables(), Tpch::definition));
        Connection engine = TestHost.engine(profile)) {
      engine.setAutoCommit(false);
      for (TpchTable<?> table : TpchTable.getTables()) {
        Tpch.load(engine, table, TpchTest.SCALE);
      }
      Sql.execute(
          engine,
          "CREATE INDEX parts ON lineitem (l_partkey)",
          "CREATE INDEX lines ON lineitem (l_orderkey)",
          "ANALYZE");
      for (int number = 1; number <= 22; number++) {
        String sql =
            Tpch.statements(number).stream()
                .collect(Collectors.joining(") "))
                .replace("CREATE OR REPLACE VIEW revenue AS", "WITH revenue AS (");
        String own = profile.equals("sqlite") ? forSqlite(sql) : sql;
        String written = host.sql("plain", own);

        assertNotNull(written, own);
        String expected = TestHost.answer(engine, own);
        assertTrue(expected.startsWith("["), own);
        assertEquals(expected, TestHost.answer(engine, written), own);
      }
    }
  }

  private static String forSqlite(String sql) {
    return sql.replaceAll(
            "(?i)date\\W+('[\\d-]+')\\)? ([+-]) interval '(\\d+)' (\\w+)", "date($1, '$2$3 $4')")
        .replaceAll("DATE ('[\\d-]+')", "$1")
        .replaceAll("(?i)decimal '([\\d.]+)'", "$1")
        .replaceAll("extract\\(YEAR FROM (\\w+)\\)", "strftime('%Y', $1)")
        .replaceAll(
            "(?s)c_custkey,\\s+(count\\(o_orderkey\\).*) \\(c_custkey, c_count\\)", "c_custkey, $1")
        .replace("count(o_orderkey)", "count(o_orderkey) AS c_count");
  }

  @Test
  void whatHasNoFormInSqlIsRefused() throws Exception {
    try (TestHost host = new TestHost("postgresql", TestHost.grammarTables())) {
      for (String sql :
          List.of(
              "SELECT row_to_json(t) FROM t", "SELECT a FROM t ORDER BY s COLLATE \"und-x-icu\"")) {
        assertNull(host.sql("plain", sql), sql);
      }
      RelNode fused =
          TestHost.hep(host.plan("stored", "SELECT a FROM t WHERE a > 1"), host.rules());
      assertNull(TestHost.sql(fused, PostgresqlSqlDialect.DEFAULT));
      assertNull(TestHost.sql(host.plan("plain", "SELECT a + 1 FROM t"), SqliteSqlDialect.DEFAULT));
    }
  }

  @Test
  void soAreTableFunctionsAndCopiesOfAVolatileCallUnderSqlite() throws Exception {
    try (TestHost host = new TestHost("sqlite", TestHost.grammarTables())) {
      assertNull(host.sql("plain", "SELECT value FROM json_each('[1]')"));
      assertNull(host.sql("plain", "SELECT a FROM t WHERE s = random()"));
    }
  }

  /**
   * A parameter may be written several times, and the statement says which each mark stands for.
   */
  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite"})
  void parametersKeepTheirPlaces(String profile) throws Exception {
    List<String> setup = TestHost.grammarTables();
    try (TestHost host = new TestHost(profile, setup);
        Connection engine = TestHost.engine(profile)) {
      Sql.execute(engine, setup.toArray(String[]::new));
      for (String sql :
          List.of(
              "SELECT '?', nullif(a + $1, 3), s || '?{1}' FROM t WHERE b < $2 AND a * $3 > 0",
              "SELECT a / $1, count(*) * $2 FROM t WHERE a < $3 GROUP BY 1",
              "SELECT a + $1, sum(b) OVER (ORDER BY a ROWS $2 PRECEDING) FROM t ORDER BY a LIMIT $3")) {
        SqlString written =
            new RelToSqlConverter(host.target())
                .visitRoot(host.plan("plain", sql))
                .asStatement()
                .toSqlString(host.target());
        assertEquals(
            withParameters(engine, sql.replaceAll("\\$\\d", "?"), List.of(0, 1, 2)),
            withParameters(
                engine, written.getSql().replace("\"plain\".", ""), written.getDynamicParameters()),
            sql);
      }
    }
  }

  private static List<String> withParameters(Connection engine, String sql, List<Integer> indexes)
      throws SQLException {
    try (PreparedStatement statement = engine.prepareStatement(sql)) {
      for (int i = 0; i < indexes.size(); i++) {
        statement.setInt(i + 1, indexes.get(i) + 2);
      }
      return Sql.rows(statement.executeQuery()).stream().sorted().toList();
    }
  }

  /** Each level would double the expression. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "nullif(%s, b + 9)",
        "CASE %s WHEN 1 THEN 2 WHEN (SELECT max(a) FROM u) THEN 1 END",
        "(%s BETWEEN b AND (SELECT max(a) FROM u))::int"
      })
  void deepNestingComesToAnEnd(String level) throws Exception {
    String value = "(SELECT min(b) + 1 FROM u WHERE u.a = t.a)";
    for (int i = 0; i < 40; i++) {
      value = level.formatted(value);
    }
    String sql = "SELECT " + value + " FROM t";
    try (TestHost host = new TestHost("postgresql", TestHost.grammarTables())) {
      assertEquals(TestHost.answer(host.direct, sql), host.run(host.plan("stored", sql)));
      assertNull(host.sql("stored", sql));
    }
  }
}
