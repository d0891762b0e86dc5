package org.patois.syntax;

import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.parser.SqlParserPos;

/** A parameter. Its index counts from 0, and several placeholders may have the same. */
public final class Placeholder extends SqlDynamicParam implements Node {
  private final Span span;

  public Placeholder(int index, Span span) {
    super(index, span.pos());
    this.span = span;
  }

  @Override
  public Span span() {
    return span;
  }

  @Override
  public void write(Printer out) {
    out.print(out.parameter(getIndex() + 1));
  }

  @Override
  public void unparse(SqlWriter writer, int leftPrec, int rightPrec) {
    Printer.unparse(this, writer, leftPrec, rightPrec);
  }

  @Override
  public SqlNode clone(SqlParserPos place) {
    return new Placeholder(getIndex(), span.at(place));
  }
}
