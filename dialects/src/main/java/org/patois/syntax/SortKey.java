package org.patois.syntax;

import java.util.List;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** A key of ORDER BY. */
public final class SortKey extends Phrase {
  public final boolean descending;

  /** Null where the dialect's default applies. */
  public final @Nullable Boolean nullsFirst;

  public SortKey(SqlNode value, boolean descending, @Nullable Boolean nullsFirst, Span span) {
    super(Form.SORT_KEY, "", List.of(value), span);
    this.descending = descending;
    this.nullsFirst = nullsFirst;
  }

  public SqlNode value() {
    return get(0);
  }
}
