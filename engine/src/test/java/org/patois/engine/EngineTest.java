package org.patois.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.patois.catalog.HostTable;
import org.patois.error.SqlError;
import org.patois.execution.Codegen;
import org.patois.transaction.Database;
import org.patois.typing.Dialect;

/** Sessions that need no JDBC. */
class EngineTest {
  private final Dialect dialect = Dialect.named("postgresql");
  private final Database database = new Database(dialect.profile().family());

  private Engine open(boolean alwaysGenerate) {
    return new Engine(
        dialect,
        database,
        dialect.newSession(),
        new Options(true, alwaysGenerate ? Codegen.ALWAYS : Codegen.AUTO, true, null, 1),
        HostTable.Finder.NONE);
  }

  /** The rows of a script's last statement. */
  private static String run(Engine engine, String sql) {
    Result last = null;
    for (ParsedStatement statement : engine.parse(sql, false).statements()) {
      last = engine.execute(statement, Arguments.NONE, 0);
    }
    return Arrays.deepToString(last.rows().toArray());
  }

  @Test
  void othersSeeATransactionOnlyOnceItCommits() {
    try (Engine writer = open(false);
        Engine reader = open(false)) {
      run(writer, "CREATE TABLE t (n int); BEGIN; INSERT INTO t VALUES (1)");
      assertEquals("[]", run(reader, "SELECT n FROM t"));
      run(writer, "COMMIT");
      assertEquals("[[1]]", run(reader, "SELECT n FROM t"));
    }
  }

  @Test
  void aFailedStatementChangesNothing() {
    try (Engine engine = open(false)) {
      run(engine, "CREATE TABLE t (n int PRIMARY KEY)");
      SqlError error =
          assertThrows(SqlError.class, () -> run(engine, "INSERT INTO t VALUES (1), (1)"));
      assertEquals("23505", error.state());
      assertEquals("[[0]]", run(engine, "SELECT count(*) FROM t"));
    }
  }

  @Test
  void generatedCodeComputesWithTheDialectsDecimals() {
    try (Engine engine = open(true)) {
      run(engine, "CREATE TABLE t (d numeric(6,2)); INSERT INTO t VALUES (1.5), (2.25)");
      assertEquals("[[2.250], [3.375]]", run(engine, "SELECT d * 1.5 FROM t"));
    }
  }
}
