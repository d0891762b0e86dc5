package org.patois.syntax;

import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;

/** A conversion, however it was written: CAST, {@code ::}, or a type's name before a string. */
public final class Cast extends Phrase {
  public Cast(SqlNode value, TypeName type, Span span) {
    super(span, value, type);
  }

  public SqlNode value() {
    return part(0);
  }

  public TypeName type() {
    return part(1);
  }

  @Override
  public SqlKind getKind() {
    return SqlKind.CAST;
  }

  @Override
  public SqlNode namesake() {
    return value();
  }

  @Override
  public void write(Printer out) {
    out.print("CAST(", value(), " AS ", type(), ")");
  }
}
