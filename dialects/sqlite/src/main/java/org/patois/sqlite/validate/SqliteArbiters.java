package org.patois.sqlite.validate;

import org.apache.calcite.rex.RexNode;
import org.patois.catalog.Index;
import org.patois.catalog.TableDefinition;
import org.patois.plan.Exprs;
import org.patois.syntax.Mutation;
import org.patois.validate.change.Arbiters;
import org.patois.validate.scope.Scope;

/** SQLite's conflict target names one index, and must spell it as it was defined. */
final class SqliteArbiters extends Arbiters {
  SqliteArbiters(Scope scope, TableDefinition table, Mutation.Upsert upsert) {
    super(scope, table, upsert);
  }

  @Override
  protected long maxIndexes() {
    return keys.isEmpty() ? super.maxIndexes() : 1;
  }

  /** SQLite takes the rowid's alias for the rowid, which it finds in no other index. */
  @Override
  protected boolean matches(Index index) {
    return index.keys().size() == keys.size()
        && (table.rowKey() < 0
            || index.name().equals(SqliteIndexBinder.ROW_KEY)
            || !index.columns().contains(table.rowKey()))
        && super.matches(index);
  }

  @Override
  protected boolean satisfies(RexNode predicate) {
    return known.equals(Exprs.conjuncts(predicate));
  }
}
