package org.patois.postgresql.parse;

import org.apache.calcite.sql.SqlNode;
import org.patois.syntax.Phrase;
import org.patois.syntax.Printer;
import org.patois.syntax.Span;
import org.patois.syntax.TypeName;

/**
 * {@code value:::type}, which asserts a type and converts nothing. PostgreSQL lacks it, but any
 * profile of its family gets it by listing {@code :::} among its operators.
 */
public final class Annotation extends Phrase {
  public Annotation(SqlNode value, TypeName type, Span span) {
    super(span, value, type);
  }

  public SqlNode value() {
    return part(0);
  }

  public TypeName type() {
    return part(1);
  }

  @Override
  public SqlNode namesake() {
    return value();
  }

  @Override
  public void write(Printer out) {
    out.print("((", value(), "):::", type(), ")");
  }
}
