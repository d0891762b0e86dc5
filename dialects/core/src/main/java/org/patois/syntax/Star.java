package org.patois.syntax;

import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** {@code *} or {@code table.*}. */
public final class Star extends Phrase {
  public Star(@Nullable SqlIdentifier table, Span span) {
    super(span, table);
  }

  /** Whether a node stands for several columns: it is a star, or {@code (row).*}. */
  public static boolean expands(SqlNode node) {
    return node instanceof Star || node instanceof Selection.AllFields;
  }

  /** The names before the star; empty if it stands for the columns of all tables. */
  public List<String> qualifier() {
    SqlIdentifier table = part(0);
    return table == null ? List.of() : table.names;
  }

  @Override
  public void write(Printer out) {
    out.print(out.name(qualifier()), qualifier().isEmpty() ? "*" : ".*");
  }
}
