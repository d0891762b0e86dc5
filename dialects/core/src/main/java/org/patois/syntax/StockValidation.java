package org.patois.syntax;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlNameMatchers;
import org.apache.calcite.sql.validate.SqlValidator;
import org.patois.error.SqlError;

/**
 * What a dialect's tree does in a stock validator. That validator first asks each call to rewrite
 * itself, the innermost first. The root hands the whole statement to the dialect's operator table,
 * which answers with standard nodes.
 */
public final class StockValidation {
  /** The name of the operator that rewrites a statement. No SQL can call it. */
  public static final String OPERATOR = "$dialect_statement";

  /** Marks the root, and any copy that a host makes of it. */
  @SuppressWarnings("serial")
  private static final class RootPosition extends SqlParserPos {
    RootPosition(SqlParserPos pos) {
      super(pos.getLineNum(), pos.getColumnNum(), pos.getEndLineNum(), pos.getEndColumnNum());
    }
  }

  private StockValidation() {}

  /** A parsed statement, marked as the root of its tree. */
  public static SqlNode root(SqlNode statement) {
    return statement.clone(new RootPosition(statement.getParserPosition()));
  }

  static SqlNode rewrite(SqlValidator validator, SqlCall call) {
    if (call.isA(SqlKind.DML)) {
      throw SqlError.unsupported("a data change, in a host's validator,");
    } else if (call.getParserPosition() instanceof RootPosition) {
      return operator(validator).rewriteCall(validator, call);
    }
    // Calcite would put a SELECT around a compound, whose arms the keys then could not name.
    return call instanceof Queries.OrderBy ordered
        ? new Queries.With(new SqlNodeList(call.getParserPosition()), call, ordered.span())
        : call;
  }

  private static SqlOperator operator(SqlValidator validator) {
    List<SqlOperator> found = new ArrayList<>();
    validator
        .getOperatorTable()
        .lookupOperatorOverloads(
            new SqlIdentifier(OPERATOR, SqlParserPos.ZERO),
            null,
            SqlSyntax.SPECIAL,
            found,
            SqlNameMatchers.withCaseSensitive(true));
    if (found.isEmpty()) {
      throw SqlError.unsupported("a dialect's tree in a validator that lacks its operatorTable()");
    }
    return found.get(0);
  }

  /** The error for a node that the validator has reached without its statement's rewrite. */
  static SqlError notRewritten() {
    return SqlError.unsupported(
        "a dialect's node in a host's validator, unless it is in a statement from parserConfig() and call rewriting is on,");
  }
}
