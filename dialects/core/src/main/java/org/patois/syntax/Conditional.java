package org.patois.syntax;

import com.google.common.base.Ascii;
import com.google.common.base.Enums;
import java.util.List;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;

/** What looks like a call but is no function, such as COALESCE, NULLIF, GREATEST or GROUPING. */
public final class Conditional extends Phrase {
  public Conditional(String keyword, List<SqlNode> arguments, Span span) {
    super(span, keyword, arguments);
  }

  /** In lower case. */
  public String keyword() {
    return part(0);
  }

  public List<SqlNode> arguments() {
    return part(1);
  }

  @Override
  public SqlKind getKind() {
    return Enums.getIfPresent(SqlKind.class, operatorName()).or(SqlKind.OTHER_FUNCTION);
  }

  @Override
  protected String operatorName() {
    return Ascii.toUpperCase(keyword());
  }

  @Override
  public void write(Printer out) {
    out.print(operatorName(), "(", arguments(), ")");
  }
}
