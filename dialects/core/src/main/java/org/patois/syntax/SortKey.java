package org.patois.syntax;

import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** A key of ORDER BY. In a query's list, one with no direction is just its value. */
public final class SortKey extends Phrase {
  public final boolean descending;

  /** Null where the dialect's default applies. */
  public final @Nullable Boolean nullsFirst;

  public SortKey(SqlNode value, boolean descending, @Nullable Boolean nullsFirst, Span span) {
    super(span, value, descending, nullsFirst);
    this.descending = descending;
    this.nullsFirst = nullsFirst;
  }

  /** The key that an item of a query's list stands for. */
  public static SortKey of(SqlNode item) {
    return item instanceof SortKey key ? key : new SortKey(item, false, null, ((Node) item).span());
  }

  /** The inverse of {@link #of}. */
  public SqlNode bare() {
    return descending || nullsFirst != null ? this : value();
  }

  public SqlNode value() {
    return part(0);
  }

  @Override
  public SqlKind getKind() {
    if (descending) {
      return SqlKind.DESCENDING;
    }
    return nullsFirst == null
        ? SqlKind.OTHER
        : nullsFirst ? SqlKind.NULLS_FIRST : SqlKind.NULLS_LAST;
  }

  @Override
  public void write(Printer out) {
    out.print(
        value(),
        descending ? " DESC" : "",
        nullsFirst == null ? "" : nullsFirst ? " NULLS FIRST" : " NULLS LAST");
  }
}
