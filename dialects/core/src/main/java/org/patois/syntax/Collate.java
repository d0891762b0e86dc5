package org.patois.syntax;

import org.apache.calcite.sql.SqlNode;

/** COLLATE. */
public final class Collate extends Phrase {
  public Collate(SqlNode value, String collation, Span span) {
    super(span, value, collation);
  }

  public SqlNode value() {
    return part(0);
  }

  public String collation() {
    return part(1);
  }

  @Override
  protected boolean isOpen() {
    return true;
  }

  @Override
  public SqlNode namesake() {
    return value();
  }

  @Override
  public void write(Printer out) {
    out.print(out.operand(value()), " COLLATE ", out.name(collation()));
  }
}
