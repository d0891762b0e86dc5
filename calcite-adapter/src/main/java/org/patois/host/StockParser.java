package org.patois.host;

import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.patois.error.SqlError;
import org.patois.parse.DialectParser;
import org.patois.parse.ParseOptions;
import org.patois.profile.Switch;
import org.patois.typing.Dialect;

/**
 * The parser for a stock connection. Stock validation and planning would change a dialect's
 * meaning, so it hands them a query of one table macro, which validates and runs the real
 * statement.
 */
public final class StockParser extends DialectParser {
  private final Dialect dialect;

  public StockParser(String source, Dialect dialect) {
    super(
        source,
        dialect.profile(),
        new ParseOptions(dialect.profile().has(Switch.BACKSLASH_ESCAPES), true));
    this.dialect = dialect;
  }

  @Override
  public SqlNode parseSqlStmtEof() {
    SqlNode statement = super.parseSqlStmtEof();
    return new StatementMacro(dialect, statement, parameterCount()).query();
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
