package org.patois.syntax;

import java.util.List;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** An item of a select list or of RETURNING. */
public final class SelectItem extends Phrase {
  public final @Nullable String alias;

  /** The value as written, which is SQLite's name for the column. */
  public final String valueText;

  public SelectItem(SqlNode value, String valueText, @Nullable String alias, Span span) {
    super(Form.ITEM, "", List.of(value), span);
    this.valueText = valueText;
    this.alias = alias;
  }

  public SqlNode value() {
    return get(0);
  }
}
