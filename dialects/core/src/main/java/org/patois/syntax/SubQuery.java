package org.patois.syntax;

import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** A query in an expression. Its kind is SCALAR_QUERY, EXISTS or ARRAY_QUERY_CONSTRUCTOR. */
public final class SubQuery extends Phrase {
  public SubQuery(SqlKind kind, SqlNode query, Span span) {
    super(span, kind, query);
  }

  /** Whether a node is just a query in parentheses. */
  public static boolean isScalar(@Nullable SqlNode node) {
    return node instanceof SubQuery query && query.getKind() == SqlKind.SCALAR_QUERY;
  }

  public SqlNode query() {
    return part(1);
  }

  @Override
  protected Role roleOf(SqlNode operand) {
    return Role.QUERY;
  }

  @Override
  public SqlKind getKind() {
    return part(0);
  }

  @Override
  public void write(Printer out) {
    out.print(
        isScalar(this) ? "(" : getKind() == SqlKind.EXISTS ? "EXISTS (" : "ARRAY(", query(), ")");
  }
}
