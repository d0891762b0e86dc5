package org.patois.sqlite.validate;

import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.Index;
import org.patois.catalog.Namespace;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.sqlite.value.Affinity;
import org.patois.typing.Typing;
import org.patois.validate.definition.ForeignKeyBinder;

/** SQLite's foreign keys, as the manual's "SQLite Foreign Key Support" describes them. */
final class SqliteForeignKeyBinder extends ForeignKeyBinder {
  SqliteForeignKeyBinder(Namespace namespace, Typing typing) {
    super(namespace, typing);
  }

  @Override
  protected SqlError noParent(
      TableDefinition child, TableDefinition.ForeignKey key, @Nullable SchemaObject found) {
    return found == null
        ? profile.error(Problem.NO_SUCH_TABLE, "main." + key.parent())
        : profile.error(Problem.NO_PARENT_KEY, key.parent(), child.name());
  }

  /** Whatever the parent lacks, SQLite says only "foreign key mismatch". */
  @Override
  protected void checkReferenced(
      TableDefinition.ForeignKey key, TableDefinition parent, List<Integer> referenced) {}

  /** The index must use the collations of its columns. */
  @Override
  protected boolean suits(Index index, TableDefinition table) {
    return index.name().equals(SqliteIndexBinder.ROW_KEY)
        || index
            .collations()
            .equals(
                index.columns().stream()
                    .map(column -> table.columns().get(column).collation())
                    .toList());
  }

  /** The ANY of a STRICT table has no affinity. */
  @Override
  protected String lookupType(Column target) {
    return target.type().constrains() && target.declaredType().equalsIgnoreCase("any")
        ? ""
        : target.declaredType();
  }

  @Override
  protected boolean convertsNothing(Column own, Column target, RexNode value) {
    return Affinity.ofDeclaredType(lookupType(own)) == Affinity.ofDeclaredType(lookupType(target));
  }

  @Override
  protected boolean actsAtOnce() {
    return true;
  }
}
