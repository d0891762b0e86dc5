package org.patois.stock;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.parse.DialectParser;
import org.patois.parse.ParseOptions;
import org.patois.profile.Switch;
import org.patois.syntax.Command;
import org.patois.typing.Dialect;

/**
 * The parser for a stock connection. Stock validation would change a dialect's meaning, so it hands
 * Calcite a query of one table macro, which validates the real statement and expands to its plan.
 */
public final class StockParser extends DialectParser {
  /** What Calcite's own EXPLAIN has before the statement. */
  private static final Pattern EXPLAIN_PLAN =
      Pattern.compile("(?i)\\s*EXPLAIN\\s+PLAN\\s[A-Z\\s]*?\\bFOR\\b");

  private final Dialect dialect;
  private final String explanation;

  public StockParser(String source, Dialect dialect) {
    this(source, dialect, explanation(source));
  }

  /** Blanks keep the positions in the rest. */
  private StockParser(String source, Dialect dialect, String explanation) {
    super(
        explanation.replaceAll("\\S", " ") + source.substring(explanation.length()),
        dialect.profile(),
        new ParseOptions(dialect.profile().has(Switch.BACKSLASH_ESCAPES), true));
    this.dialect = dialect;
    this.explanation = explanation;
  }

  private static String explanation(String source) {
    Matcher start = EXPLAIN_PLAN.matcher(source);
    return start.lookingAt() ? start.group() : "";
  }

  @Override
  public SqlNode parseSqlStmtEof() {
    SqlNode statement = super.parseSqlStmtEof();
    if (!explanation.isEmpty()) {
      return explained(explanation, statement);
    }
    return statement instanceof Command command
            && command.body() instanceof Command.Explain explain
            && !explain.code()
        ? explained("EXPLAIN PLAN FOR", explain.statement())
        : wrapped(statement);
  }

  private SqlNode wrapped(SqlNode statement) {
    return new StatementMacro(dialect, statement, parameterCount()).query();
  }

  /** Calcite's parser reads the options, with another query in the statement's place. */
  private SqlNode explained(String start, SqlNode statement) {
    try {
      SqlCall explain = (SqlCall) SqlParser.create(start + " VALUES 1").parseStmt();
      explain.setOperand(0, wrapped(statement));
      return explain;
    } catch (SqlParseException e) {
      throw SqlState.SYNTAX_ERROR.error("syntax error in the options of EXPLAIN PLAN");
    }
  }

  @Override
  public SqlNodeList parseSqlStmtList() {
    return SqlNodeList.of(parseSqlStmtEof());
  }

  @Override
  public SqlNode parseSqlExpressionEof() {
    throw SqlError.unsupported("giving a stock validator an expression that is outside a query");
  }
}
