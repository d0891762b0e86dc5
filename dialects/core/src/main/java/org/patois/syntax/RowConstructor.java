package org.patois.syntax;

import java.util.List;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;

/** A row of values, also one of VALUES or a set of keys in GROUP BY. */
public final class RowConstructor extends Phrase {
  public RowConstructor(List<SqlNode> fields, boolean explicit, Span span) {
    super(span, fields, explicit);
  }

  public List<SqlNode> fields() {
    return part(0);
  }

  /** Whether the word ROW is written. */
  public boolean isExplicit() {
    return part(1);
  }

  @Override
  public SqlKind getKind() {
    return SqlKind.ROW;
  }

  @Override
  public void write(Printer out) {
    out.print(
        isExplicit() ? "ROW(" : "(", fields(), !isExplicit() && fields().size() == 1 ? ",)" : ")");
  }
}
