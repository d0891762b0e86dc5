package org.patois.testdata.standard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Throwables;
import java.util.List;
import org.apache.calcite.tools.ValidationException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.error.SqlError;
import org.patois.testdata.queries.QueryGenerator;

/**
 * Whole queries, through a host's own validator and Calcite's runner, give the direct path's answer
 * or 0A000. The properties {@code validated} and {@code seed} make a longer run.
 */
class HostValidatorQueriesTest {
  private static final int COUNT = Integer.getInteger("validated", 15);
  private static final long SEED = Long.getLong("seed", 1);

  /** Queries that Calcite's runner fails on, or gets wrong, unless their plan steers around it. */
  private static final List<String> TRAPS =
      List.of(
          "SELECT t.a FROM t RIGHT JOIN u ON t.a < u.a - 5",
          "SELECT count(*) FROM e FULL JOIN u ON true",
          "SELECT u.a FROM u FULL JOIN v ON u.a = v.a WHERE v.a IS NOT DISTINCT FROM 2",
          "SELECT u.a FROM u, v WHERE u.b IS DISTINCT FROM v.a",
          "SELECT a FROM v WHERE a IS DISTINCT FROM b OR d IS NOT DISTINCT FROM 2.50",
          "SELECT count(*) FROM (SELECT a FROM t EXCEPT SELECT a FROM u WHERE b <> b) w",
          "SELECT a + 1 FROM (SELECT a, b FROM t WHERE a = 1 AND a = 2) w UNION ALL SELECT 1",
          "SELECT a + 1 FROM (SELECT a FROM t LIMIT 0) w UNION ALL SELECT (SELECT b FROM t LIMIT 0)",
          "SELECT CASE b WHEN -1 THEN b WHEN b THEN b ELSE b END, (SELECT min(d) FROM e) FROM v");

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite"})
  void calcitesFaultsChangeNoAnswer(String profile) throws Exception {
    try (TestHost host = new TestHost(profile, TestHost.grammarTables())) {
      for (String sql : TRAPS) {
        String expected = TestHost.answer(host.direct, sql);
        assertEquals(expected, host.run(host.validatedPlan("plain", sql)), sql);
        assertEquals(expected, host.run(host.plan("plain", sql)), sql);
        assertEquals(expected, host.runInVolcano(host.plan("plain", sql), host.rules()), sql);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite"})
  void randomQueriesKeepTheirAnswers(String profile) throws Exception {
    try (TestHost host = new TestHost(profile, TestHost.grammarTables())) {
      QueryGenerator generator = new QueryGenerator(TestHost.grammar(profile), SEED);
      int answered = 0;
      for (int i = 0; i < COUNT; i++) {
        String sql = generator.draw("query", i % 2);
        String expected = TestHost.answer(host.direct, sql);
        if (!expected.startsWith("[") || sql.contains("COLLATE")) {
          continue;
        }
        try {
          assertEquals(expected, host.run(host.validatedPlan("plain", sql)), sql);
          answered++;
        } catch (ValidationException e) {
          assertEquals("0A000", ((SqlError) Throwables.getRootCause(e)).state(), sql);
        }
      }
      assertTrue(answered > COUNT / 5);
    }
  }
}
