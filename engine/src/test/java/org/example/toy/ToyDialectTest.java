package org.example.toy;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Litmus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.patois.catalog.HostTable;
import org.patois.engine.Arguments;
import org.patois.engine.Engine;
import org.patois.engine.Options;
import org.patois.engine.ParsedStatement;
import org.patois.engine.Result;
import org.patois.error.SqlError;
import org.patois.execution.Codegen;
import org.patois.parse.Notation;
import org.patois.profile.Profile;
import org.patois.transaction.Database;
import org.patois.typing.Dialect;

/** A dialect can be added from outside, and leaves the others as they were. */
class ToyDialectTest {
  private static String run(String profile, boolean alwaysGenerate, String query) {
    Dialect dialect = Dialect.named(profile);
    try (Engine engine =
        new Engine(
            dialect,
            new Database(dialect.profile().family()),
            dialect.newSession(),
            new Options(true, alwaysGenerate ? Codegen.ALWAYS : Codegen.AUTO, true, null, 1),
            HostTable.Finder.NONE)) {
      String script = "CREATE TABLE t (n int); INSERT INTO t VALUES (0), (5), (12); " + query;
      Result last = null;
      for (ParsedStatement statement : engine.parse(script, false).statements()) {
        last = engine.execute(statement, Arguments.NONE, 0);
      }
      return Arrays.deepToString(last.rows().toArray());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      SELECT n <-> 7 FROM t; [[7], [2], [5]]; 42883
      SELECT CLAMP(n FROM 1 TO '10') FROM t; [[1], [5], [10]]; 42601
      SELECT n FROM t WHERE n; [[5], [12]]; 42804""")
  void theToyHasWhatPostgresRefuses(String query, String rows, String refusal) {
    assertEquals(rows, run("toy", false, query));
    assertEquals(rows, run("toy", true, query));
    assertEquals(
        refusal, assertThrows(SqlError.class, () -> run("postgresql", false, query)).state());
  }

  @Test
  void itsNodeCopiesAndPrintsLikeAnyOther() {
    Notation toy = Notation.of(Profile.named("toy"));
    SqlNode query = toy.statement("SELECT clamp(n + 1 from 2 to 9) FROM t");
    assertTrue(SqlNode.clone(query).equalsDeep(toy.statement(query.toString()), Litmus.THROW));
    assertEquals("[[2], [6], [9]]", run("toy", false, query.toString()));
  }
}
