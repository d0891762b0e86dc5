package org.patois.host;

import java.util.Arrays;
import java.util.List;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Catalog;
import org.patois.catalog.Column;
import org.patois.catalog.HostTable;
import org.patois.catalog.Namespace;
import org.patois.error.SqlState;
import org.patois.eval.Evaluator;
import org.patois.execution.Execution;
import org.patois.execution.PlanCompiler;
import org.patois.parse.DialectParser;
import org.patois.parse.ParseOptions;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.rules.Optimizer;
import org.patois.session.Session;
import org.patois.storage.Snapshot;
import org.patois.type.DataType;
import org.patois.typing.Dialect;
import org.patois.typing.Environment;
import org.patois.typing.Parameters;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Analyzer;

/** One expression over named inputs, compiled. Threads may share it. */
public final class RowExpression {
  private final Dialect dialect;
  private final Session defaults;
  private final List<Column> inputs;
  private final RexNode expression;
  private final Evaluator evaluator;

  /** What storing each input in a column of its type would make of it. */
  private final Evaluator[] conversions;

  /** Takes each input as CREATE TABLE would declare it. */
  public RowExpression(Dialect dialect, String text, List<String> declarations) {
    this.dialect = dialect;
    this.defaults = dialect.newSession();
    Environment environment = environment(dialect, defaults);
    Typing typing = dialect.typing(environment);
    this.inputs =
        declarations.stream()
            .map(declaration -> parser(declaration).parseInput())
            .map(input -> typing.column(input.name(), input.type(), input.collation(), null))
            .toList();
    SqlNode syntax = parser(text).parseSqlExpressionEof();
    RexNode validated = Analyzer.forCalcite(dialect).expression(syntax, inputs, environment);
    this.expression = new Optimizer(dialect, defaults, true, false).optimize(validated);
    PlanCompiler compiler = new PlanCompiler(dialect, true);
    this.evaluator = compiler.evaluator(expression);
    this.conversions = new Evaluator[inputs.size()];
    Arrays.setAll(
        conversions,
        i ->
            compiler.evaluator(
                typing
                    .assign(
                        Typed.of(new RexInputRef(i, inputs.get(i).type().base())), inputs.get(i))
                    .rex()));
  }

  private DialectParser parser(String text) {
    return new DialectParser(text, dialect.profile(), ParseOptions.of(dialect.profile()));
  }

  static Environment environment(Dialect dialect, Session session) {
    return new Environment(
        session,
        new Namespace(Catalog.EMPTY, dialect.profile(), "temp", HostTable.Finder.NONE),
        Parameters.unknown(0));
  }

  public DataType type() {
    return Exprs.typeOf(expression);
  }

  /** Evaluates over Java objects, and gives the result as an object of a class. */
  public <T> @Nullable T evaluate(Class<T> wanted, @Nullable Object[] arguments) {
    if (arguments.length != inputs.size()) {
      throw SqlState.INVALID_PARAMETER_COUNT.error(
          "the expression has %d inputs, not %d", inputs.size(), arguments.length);
    }
    boolean stateful =
        Expr.has(expression, Expr.Trait.READS_CONTEXT) || Expr.has(expression, Expr.Trait.VOLATILE);
    Session session = stateful ? defaults.withSameSettings() : defaults;
    Execution frame = new Execution(session, Evaluator.NO_ROW, Snapshot.EMPTY, null);
    @Nullable Object[] row = new Object[arguments.length];
    for (int i = 0; i < row.length; i++) {
      Object given = arguments[i];
      row[i] =
          given == null
              ? null
              : dialect.client().values().convert(given, inputs.get(i).type().base(), session);
    }
    Object value = evaluator.evaluate(Evaluator.evaluateAll(conversions, row, frame), frame);
    return value == null
        ? null
        : dialect.client().values().fromValue(value, type(), wanted, null, session);
  }
}
