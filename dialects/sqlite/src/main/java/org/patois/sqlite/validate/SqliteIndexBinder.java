package org.patois.sqlite.validate;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Index;
import org.patois.catalog.TableDefinition;
import org.patois.error.SqlState;
import org.patois.plan.Key;
import org.patois.syntax.Definition;
import org.patois.syntax.OnConflict;
import org.patois.syntax.SortKey;
import org.patois.validate.Binding;
import org.patois.validate.definition.IndexBinder;

/** SQLite's keys and indexes. */
final class SqliteIndexBinder extends IndexBinder {
  /** The index of the rowid. No statement can create a name that starts so. */
  static final String ROW_KEY = "sqlite_rowid";

  SqliteIndexBinder(Binding binding, TableDefinition table) {
    super(binding, table);
  }

  /** SQLite takes an INTEGER PRIMARY KEY for the rowid until it has read WITHOUT ROWID. */
  @Override
  protected Comparator<Definition.Key> keyOrder() {
    return Comparator.comparing(key -> table.rowKey() < 0 && rowKeyOf(key) >= 0);
  }

  /** The rowid comes first, then the newest; but those that replace rows come last. */
  @Override
  protected void add(Index index, @Nullable String written, List<SortKey> parts) {
    indexes.add(0, index.named(index.constraint() ? impliedName(index) : requireNonNull(written)));
    indexes.sort(
        Comparator.comparing(
            other ->
                other.name().equals(ROW_KEY)
                    ? 0
                    : other.onConflict() == OnConflict.REPLACE ? 2 : 1));
  }

  private String impliedName(Index index) {
    if (index.isPrimary()
        && table.rowKey() >= 0
        && index.columns().equals(List.of(table.rowKey()))) {
      return ROW_KEY;
    }
    long earlier = indexes.stream().filter(other -> !other.name().equals(ROW_KEY)).count();
    return "sqlite_autoindex_" + table.name() + "_" + (earlier + 1);
  }

  @Override
  protected void checkPart(
      Definition.Key key, boolean constraint, RexNode value, List<Key> earlier) {
    if (isPrimary(key) && table.columns().get(((RexInputRef) value).getIndex()).isComputed()) {
      throw SqlState.INVALID_TABLE_DEFINITION.error(
          "generated columns cannot be part of the PRIMARY KEY");
    }
  }

  @Override
  protected String rowKeyName() {
    return ROW_KEY;
  }
}
