package org.patois.syntax;

import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/**
 * An item of a select list or of RETURNING. In a select list, one with no name is just its value.
 */
public final class SelectItem extends Phrase {
  /**
   * Takes a label where the engine names a column by its text. The column keeps that name when a
   * host rewrites the value.
   */
  public SelectItem(SqlNode value, @Nullable SqlIdentifier alias, @Nullable Span label, Span span) {
    super(span, value, alias, label);
  }

  /** The item that a node of a select list stands for. */
  public static SelectItem of(SqlNode node) {
    return node instanceof SelectItem item
        ? item
        : new SelectItem(node, null, null, ((Node) node).span());
  }

  /** An item that no text spells out. */
  public static SelectItem named(SqlNode value, String alias, Span span) {
    return new SelectItem(value, new Name(List.of(alias), span), null, span);
  }

  /** The inverse of {@link #of}. */
  public SqlNode bare() {
    return part(1) == null && part(2) == null ? value() : this;
  }

  public SqlNode value() {
    return part(0);
  }

  public @Nullable String alias() {
    SqlIdentifier alias = part(1);
    return alias == null ? null : Name.simple(alias);
  }

  /** The value as it was written. */
  public String valueText() {
    Span label = part(2);
    return label == null ? ((Node) value()).text() : label.text();
  }

  @Override
  public SqlKind getKind() {
    return part(1) == null ? SqlKind.OTHER : SqlKind.AS;
  }

  @Override
  public void write(Printer out) {
    String written = out.capture(value());
    String alias = alias();
    SqlNode named = value();
    while (named instanceof Collate collate) {
      named = collate.value();
    }
    // Other spacing would rename the column. One that is a table's has that name, not its text's.
    if (alias == null
        && part(2) != null
        && !written.equals(valueText())
        && (out.isOutermost() ? !(value() instanceof Name) : !(named instanceof Name))) {
      alias = valueText();
    }
    out.print(alias == null ? "" : " AS " + out.name(alias));
  }
}
