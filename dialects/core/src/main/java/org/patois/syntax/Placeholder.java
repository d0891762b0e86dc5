package org.patois.syntax;

import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** A parameter. Its index counts from 0, and several placeholders may have the same. */
public final class Placeholder extends SqlDynamicParam implements Node {
  private final Span span;

  public Placeholder(int index, Span span) {
    super(index, span.pos());
    this.span = span;
  }

  /** The highest number among the parameters in a tree. */
  public static int count(@Nullable SqlNode tree) {
    List<SqlNode> parts =
        tree instanceof SqlCall call
            ? call.getOperandList()
            : tree instanceof SqlNodeList list ? list : List.of();
    int count = tree instanceof SqlDynamicParam parameter ? parameter.getIndex() + 1 : 0;
    for (SqlNode part : parts) {
      count = Math.max(count, count(part));
    }
    return count;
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
