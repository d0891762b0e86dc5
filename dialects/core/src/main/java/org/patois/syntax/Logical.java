package org.patois.syntax;

import java.util.List;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.patois.error.SqlError;

/** AND or OR of any number of operands, or NOT of one, as its kind says. */
public final class Logical extends Phrase {
  public Logical(SqlKind kind, List<SqlNode> operands, Span span) {
    super(span, kind, operands);
    if (operands.isEmpty() || (kind == SqlKind.NOT && operands.size() > 1)) {
      throw SqlError.unsupported(kind + " with " + operands.size() + " operands");
    }
  }

  public static Logical not(SqlNode operand, Span span) {
    return new Logical(SqlKind.NOT, List.of(operand), span);
  }

  public List<SqlNode> operands() {
    return part(1);
  }

  @Override
  public SqlKind getKind() {
    return part(0);
  }

  @Override
  protected boolean isOpen() {
    return true;
  }

  @Override
  public void write(Printer out) {
    String separator = getKind() == SqlKind.NOT ? "NOT " : "";
    for (SqlNode operand : operands()) {
      out.print(separator, out.operand(operand, this));
      separator = " " + getKind() + " ";
    }
  }
}
