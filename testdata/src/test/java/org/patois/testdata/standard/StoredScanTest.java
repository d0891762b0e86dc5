package org.patois.testdata.standard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.math.BigDecimal;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.DataContexts;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableInterpretable;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.metadata.RelColumnOrigin;
import org.apache.calcite.runtime.Bindable;
import org.apache.calcite.tools.Programs;
import org.apache.calcite.tools.RelRunner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.Sql;

/** Our tables in a host's plan take work into their loop, and no answer changes by it. */
class StoredScanTest {
  private static final List<String> TYPED =
      List.of(
          "CREATE TABLE m (id int PRIMARY KEY, n int4, big int8, small int2, x float8, price numeric(8, 2), loose numeric, s varchar(9), flag bool, d date, ts timestamp(3), j jsonb)",
"""
INSERT INTO m VALUES
  (1, 2147483647, 9223372036854775807, 7, 'NaN', 1.50, 1.5, 'pen', true, '2024-03-01', '2024-03-01 10:00:00.123', '[1]'),
  (2, 0, 5, -2, '-0', 1.50, 1.50, 'ｚ', false, '2023-01-01', '2024-03-01 10:00:00', '{}'),
  (3, -7, -5, 0, 0, -12.25, 3, '😀', NULL, '2024-03-01', NULL, NULL),
  (4, 5, 1, NULL, 2.5, NULL, NULL, 'pen ', true, NULL, '1969-12-31 23:59:59.999', '[1]'),
  (5, NULL, NULL, 7, NULL, 999999.99, 0.000001, NULL, true, '1960-05-05', '2030-01-01', '2')""");

  private static final List<String> DYNAMIC =
      List.of(
          "CREATE TABLE m (id INTEGER PRIMARY KEY, n INT, x REAL, s TEXT COLLATE NOCASE, v)",
          "INSERT INTO m VALUES (1, 7, 1.5, 'pen', 1), (2, 0, -2, 'PEN', 'a'), (3, -7, NULL, '😀', 2.5), (4, NULL, 0, 'ｚ', NULL), (5, 7, 4, NULL, 1.0)");

  /** Calcite's SQL, all of which our loop takes. */
  private static final List<String> WHOLLY_FUSED =
      List.of(
          "SELECT id, n + 1, n * n - id, n / 2, MOD(n, 4) FROM m WHERE n <> 0",
          "SELECT id FROM m WHERE CASE WHEN n <> 0 THEN 10 / n > 1 END",
          "SELECT id, CASE WHEN n > 0 THEN 10 / n WHEN s IS NULL THEN id END FROM m",
          "SELECT id FROM m WHERE id IN (1, 3, 9) OR n BETWEEN 1 AND 6 OR s IN ('pen ', 'x')",
          "SELECT s, s = 'pen', s > 'pen', s LIKE 'p%', s NOT LIKE '%n' FROM m",
          "SELECT id, x > 0, x <= 0, x * 2 + n, x / id FROM m",
          "SELECT s, count(*), count(x), sum(n), min(n), max(id), sum(x) FROM m GROUP BY s",
          "SELECT min(s), max(s), count(*) FILTER (WHERE n > 0) FROM m",
          "SELECT count(*), sum(n), min(s) FROM m WHERE id > 99",
          "SELECT s FROM m WHERE id = 3",
          "SELECT * FROM m WHERE id > 0");

  private static final List<String> WHOLLY_FUSED_IF_TYPED =
      List.of(
          "SELECT big + 1, big * small, flag IS NOT TRUE, NOT flag FROM m",
          "SELECT price * 2, price * price, price - 0.125, price + n, loose FROM m WHERE price > 1.499",
          "SELECT id FROM m WHERE loose = 1.5 OR price < n",
          "SELECT price, sum(price), max(loose), sum(big) FROM m GROUP BY price",
          "SELECT d, min(ts), count(j) FROM m WHERE d >= DATE '1970-01-01' GROUP BY d",
          "SELECT id, j FROM m WHERE ts > TIMESTAMP '2024-03-01 10:00:00.1' OR j = '{}'");

  /** These have something whose meaning only Calcite has. */
  private static final List<String> PARTLY_FUSED =
      List.of(
          "SELECT id FROM m WHERE x = 0 AND id = 2",
          "SELECT x, count(*) FROM m WHERE id < 5 GROUP BY x",
          "SELECT upper(s), n + 1, max(x) FROM m GROUP BY upper(s), n + 1",
          "SELECT id FROM m WHERE abs(n) > 0 AND id > 1 AND s LIKE 'p_n%'",
          "SELECT count(DISTINCT n), avg(id) FROM m WHERE id > 1",
          "SELECT a.id, b.s FROM m a JOIN m b ON a.n = b.n WHERE a.id < 5 AND b.id > 1",
          "SELECT id, (SELECT count(*) FROM m b WHERE b.id < a.id) FROM m a");

  private static String rows(TestHost host, String schema, String sql) throws SQLException {
    return Sql.rows(host.stock, sql.replaceAll("\\bm\\b", schema + ".m")).stream()
        .sorted()
        .toList()
        .toString();
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite", "cockroachdb"})
  void calcitesOwnSqlKeepsItsMeaning(String profile) throws Exception {
    boolean typed = !profile.equals("sqlite");
    try (TestHost host =
        new TestHost(
            profile,
            typed
                ? Lists.transform(
                    TYPED,
                    sql ->
                        profile.equals("cockroachdb")
                            ? sql.replace("timestamp(3)", "timestamp(0)")
                            : sql)
                : DYNAMIC)) {
      List<String> fused =
          new ArrayList<>(profile.equals("cockroachdb") ? List.of() : WHOLLY_FUSED);
      fused.addAll(typed ? WHOLLY_FUSED_IF_TYPED : List.of());
      assertEquals(rows(host, "plain", "SELECT * FROM m"), rows(host, "stored", "SELECT * FROM m"));
      for (String sql :
          Iterables.concat(
              fused, profile.equals("postgresql") ? PARTLY_FUSED : List.<String>of())) {
        assertEquals(rows(host, "plain", sql), rows(host, "stored", sql), sql);
        String plan = rows(host, "stored", "EXPLAIN PLAN FOR " + sql);
        assertTrue(plan.contains("PatoisFusedScan"), plan);
        assertEquals(
            fused.contains(sql),
            !plan.replace("PatoisToEnumerable", "").contains("Enumerable"),
            plan);
      }
    }
  }

  @Test
  void aDialectsPlanKeepsItsOwnValues() throws Exception {
    try (TestHost host = new TestHost("postgresql", TYPED)) {
      for (String sql :
          List.of(
              "SELECT loose, loose / 3, loose::text, j -> 0, ts + interval '1 microsecond' FROM m WHERE s ~ 'p|😀'",
              "SELECT loose, count(*), avg(price), string_agg(s, '/' ORDER BY id DESC) FROM m GROUP BY loose",
              "SELECT x::text, sum(n), count(DISTINCT loose) FROM m WHERE n <> 0 AND 10 / n > -2 GROUP BY x")) {
        RelNode plan = host.plan("stored", sql);
        assertEquals("PatoisFusedScan", TestHost.hep(plan, host.rules()).getRelTypeName(), sql);
        try (PreparedStatement statement =
            host.stock.unwrap(RelRunner.class).prepareStatement(plan)) {
          assertEquals(Sql.rows(host.direct, sql), Sql.rows(statement.executeQuery()), sql);
        }
      }
    }
  }

  @Test
  void aLargeTableRunsTheGeneratedLoop() throws Exception {
    List<String> setup =
        List.of(
            "CREATE TABLE m AS SELECT i AS id, i % 7 AS n, (i / 100.0)::numeric(8, 2) AS price, i * 0.5::float8 AS x, 'k' || i % 3 AS s FROM generate_series(1, 60000) i");
    try (TestHost host = new TestHost("postgresql", setup)) {
      for (String sql :
          List.of(
              "SELECT s, count(*), sum(id * id), sum(price * 2), sum(x / 2), min(id), max(s) FROM m WHERE n <> 0 AND 10 / id < 1 GROUP BY s",
              "SELECT id * id, price + n, s FROM m WHERE x > 29990 AND s < 'k2'")) {
        assertEquals(rows(host, "plain", sql), rows(host, "stored", sql), sql);
      }
      String sql =
          "SELECT n, avg(price), sum(id), max(upper(s)) FROM m WHERE id % 2 = 0 GROUP BY n";
      assertEquals(TestHost.answer(host.direct, sql), host.run(host.plan("stored", sql)));
    }
  }

  @Test
  void eachRunHasItsParametersAndTheCommittedRows() throws Exception {
    try (TestHost host = new TestHost("postgresql", TYPED);
        PreparedStatement query =
            host.stock.prepareStatement("SELECT count(*) FROM stored.m WHERE id > ? AND s = ?")) {
      query.setInt(1, 0);
      query.setString(2, "pen");
      assertEquals(List.of("1"), Sql.rows(query.executeQuery()));
      Sql.execute(host.direct, "UPDATE m SET s = 'pen'");
      query.setInt(1, 2);
      assertEquals(List.of("3"), Sql.rows(query.executeQuery()));
      Sql.execute(host.direct, "ALTER TABLE m DROP COLUMN n");
      assertEquals("0A000", Shop.outcome(() -> Sql.rows(query.executeQuery())));
    }
  }

  @Test
  void aDialectsParametersReachTheLoop() throws Exception {
    try (TestHost host = new TestHost("postgresql", TYPED)) {
      RelNode plan = host.plan("stored", "SELECT id + $1 FROM m WHERE s = $2 AND price > $3");
      RelNode best =
          Programs.standard()
              .run(
                  plan.getCluster().getPlanner(),
                  plan,
                  plan.getTraitSet().replace(EnumerableConvention.INSTANCE),
                  List.of(),
                  List.of());
      assertEquals("PatoisFusedScan", best.getInput(0).getRelTypeName());
      Map<String, Object> context =
          new HashMap<>(Map.of("?0", 10, "?1", "pen", "?2", new BigDecimal("1.499")));
      Bindable<?> code =
          EnumerableInterpretable.toBindable(
              context, null, (EnumerableRel) best, EnumerableRel.Prefer.ARRAY);
      assertEquals(List.of(11), code.bind(DataContexts.of(context)).toList());
    }
  }

  @Test
  void aValueThatCalciteCannotHoldIsStillRefused() throws Exception {
    try (TestHost host =
        new TestHost(
            "sqlite", List.of("CREATE TABLE m (n INT)", "INSERT INTO m VALUES (1), ('many')"))) {
      assertEquals(
          "0A000", TestHost.answer(host.stock, "SELECT count(*) FROM stored.m WHERE n > 5"));
      assertEquals("[1]", host.run(host.plan("stored", "SELECT count(*) FROM m WHERE n > 5")));
    }
  }

  @Test
  void aFusedScanKeepsTheOriginsOfItsColumns() throws Exception {
    try (TestHost host = new TestHost("postgresql", TYPED)) {
      RelNode plan =
          TestHost.hep(
              host.plan("stored", "SELECT s, sum(price) FROM m WHERE n > 0 GROUP BY s"),
              host.rules());
      RelColumnOrigin origin =
          Iterables.getOnlyElement(plan.getCluster().getMetadataQuery().getColumnOrigins(plan, 1));
      assertEquals(
          "price",
          origin
              .getOriginTable()
              .getRowType()
              .getFieldNames()
              .get(origin.getOriginColumnOrdinal()));
      assertTrue(origin.isDerived());
    }
  }
}
