package org.patois.syntax;

import org.apache.calcite.sql.SqlKind;

/** DEFAULT in place of a value. */
public final class Default extends Phrase {
  public Default(Span span) {
    super(span);
  }

  @Override
  public SqlKind getKind() {
    return SqlKind.DEFAULT;
  }

  @Override
  public void write(Printer out) {
    out.print("DEFAULT");
  }
}
