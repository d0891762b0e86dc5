package org.patois.sqlite.parse;

import org.apache.calcite.sql.SqlNode;
import org.patois.syntax.Condition;
import org.patois.syntax.Printer;
import org.patois.syntax.Span;

/** IS between any two values: equality under which NULL is a value, or a test of TRUE or FALSE. */
public final class Is extends Condition {
  public Is(SqlNode value, SqlNode other, Span span) {
    super(span, value, other);
  }

  public SqlNode other() {
    return part(1);
  }

  @Override
  public void write(Printer out) {
    out.print(out.operand(value()), " IS ", out.operand(other()));
  }
}
