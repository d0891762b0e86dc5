package org.patois.testdata.standard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.rel2sql.RelToSqlConverter;
import org.apache.calcite.sql.SqlDialect;
import org.apache.calcite.sql.dialect.MysqlSqlDialect;
import org.apache.calcite.sql.dialect.PostgresqlSqlDialect;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;
import org.junit.jupiter.api.Test;
import org.patois.Patois;
import org.patois.error.SqlError;
import org.patois.testdata.RealEngines;
import org.patois.testdata.Sql;

/** The SQL that Calcite writes for a standard plan means what the query did, or is refused. */
class PlanAsSqlTest {
  private static final SqlDialect POSTGRESQL = PostgresqlSqlDialect.DEFAULT;

  private static RelNode plan(Patois dialect, String sql) throws Exception {
    Planner planner =
        dialect.planner(
            Frameworks.newConfigBuilder()
                .defaultSchema(Shop.addTo(Frameworks.createRootSchema(false)))
                .build());
    return planner.rel(planner.validate(planner.parse(sql))).rel;
  }

  private static String sql(RelNode plan, SqlDialect target) {
    return new RelToSqlConverter(target).visitRoot(plan).asStatement().toSqlString(target).getSql();
  }

  @Test
  void theEngineGivesTheSameAnswers() throws Exception {
    int count = 0;
    try (Connection real = RealEngines.postgresql()) {
      Shop.copyTo(real);
      for (String sql : Shop.queries()) {
        RelNode plan = plan(Patois.POSTGRESQL, sql);
        String written;
        try {
          written = sql(plan, POSTGRESQL);
        } catch (SqlError e) {
          assertEquals("0A000", e.state());
          continue;
        }
        count++;
        assertEquals(
            Shop.outcome(() -> Sql.rows(real, sql)),
            Shop.outcome(() -> Sql.rows(real, written)),
            written);
      }
    }
    assertTrue(count > Shop.queries().size() * 3 / 4, "most queries must have a form in SQL");
  }

  @Test
  void anotherDatabaseGetsOnlyStandardOperators() throws Exception {
    SqlDialect other = MysqlSqlDialect.DEFAULT;
    assertEquals(
        "SELECT `id`\nFROM `shops`\nWHERE `id` > 2",
        sql(plan(Patois.POSTGRESQL, "SELECT id FROM shops WHERE id > 2"), other));
    String halves = "SELECT id / 2 FROM shops";
    assertEquals(
        "0A000",
        assertThrows(SqlError.class, () -> sql(plan(Patois.POSTGRESQL, halves), other)).state());
    assertEquals(
        "0A000",
        assertThrows(SqlError.class, () -> sql(plan(Patois.SQLITE, halves), POSTGRESQL)).state());
  }
}
