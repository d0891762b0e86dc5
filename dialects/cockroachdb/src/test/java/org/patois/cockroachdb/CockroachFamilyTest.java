package org.patois.cockroachdb;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.math.BigDecimal;
import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.junit.jupiter.api.Test;
import org.patois.catalog.Catalog;
import org.patois.catalog.HostTable;
import org.patois.catalog.Namespace;
import org.patois.error.SqlError;
import org.patois.eval.Cells;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;
import org.patois.eval.Interpreter;
import org.patois.interop.Interop;
import org.patois.parse.DialectParser;
import org.patois.parse.ParseOptions;
import org.patois.plan.Exprs;
import org.patois.session.Session;
import org.patois.type.DataType;
import org.patois.typing.Dialect;
import org.patois.typing.Environment;
import org.patois.typing.Parameters;
import org.patois.validate.Analyzer;

/** CockroachDB's grammar, typing, functions and wordings, found through its family. */
class CockroachFamilyTest {
  private final Dialect dialect = Dialect.named("cockroachdb");

  /** The type and the text of an expression's value, with no module but this one and core. */
  private String evaluate(String sql) {
    Session session = dialect.newSession();
    Namespace namespace =
        new Namespace(Catalog.EMPTY, dialect.profile(), "temp", HostTable.Finder.NONE);
    Environment environment = new Environment(session, namespace, Parameters.unknown(0));
    SqlNode syntax =
        new DialectParser(sql, dialect.profile(), ParseOptions.of(dialect.profile()))
            .parseSqlExpressionEof();
    RexNode bound = Analyzer.forOwnOperators(dialect).expression(syntax, List.of(), environment);
    Object value =
        new Interpreter(new Cells(), null)
            .compile(bound)
            .evaluate(Evaluator.NO_ROW, new Frame(session));
    return Exprs.typeOf(bound).name() + " " + Exprs.typeOf(bound).format(value, session);
  }

  @Test
  void expressionsHaveTheEnginesValues() {
    assertEquals("numeric 3.5", evaluate("7 / 2"));
    assertEquals("int8 3", evaluate("7 // 2"));
    assertEquals("float8 +Inf", evaluate("(1 / 0):::FLOAT"));
  }

  @Test
  void errorsHaveTheEnginesWords() {
    assertEquals(
        "column \"x\" does not exist",
        assertThrows(SqlError.class, () -> evaluate("x")).getMessage());
  }

  @Test
  void decimalsCrossToOtherSystemsAndBack() {
    Interop interop = Interop.of(dialect);
    DataType type = dialect.library().type("numeric");
    Session session = dialect.newSession();
    Object value = interop.fromNeutral(new BigDecimal("1.50"), type);
    assertEquals("1.50", type.format(value, session));
    assertNull(interop.toNeutral(type.parse("NaN", session), type));
  }
}
