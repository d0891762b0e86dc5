package org.patois.syntax;

import java.util.List;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;

/** {@code ARRAY[elements]}. */
public final class ArrayConstructor extends Phrase {
  public ArrayConstructor(List<SqlNode> elements, Span span) {
    super(span, elements);
  }

  public List<SqlNode> elements() {
    return part(0);
  }

  @Override
  public SqlKind getKind() {
    return SqlKind.ARRAY_VALUE_CONSTRUCTOR;
  }

  @Override
  public void write(Printer out) {
    out.print("ARRAY[", elements(), "]");
  }
}
