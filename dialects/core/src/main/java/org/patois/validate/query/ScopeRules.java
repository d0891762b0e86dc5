package org.patois.validate.query;

import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.syntax.FromItem;
import org.patois.typing.Typed;
import org.patois.validate.expression.NameBinder;
import org.patois.validate.scope.Attribute;
import org.patois.validate.scope.Range;
import org.patois.validate.scope.Scope;

/** The steps in which engines differ when they look up a column or an item of FROM. */
public interface ScopeRules {
  /** What a lone name means if it is no column; null if nothing. By default, a table's row. */
  default @Nullable Typed notAColumn(SqlIdentifier name, Scope scope) {
    return new NameBinder(scope).wholeRow(name.names);
  }

  /** What {@code t.name} means if t has no such column; null goes on to the outer queries. */
  default @Nullable Attribute missingColumn(Range range, String name, Scope scope) {
    throw SqlState.UNDEFINED_COLUMN.error("column \"%s.%s\" does not exist", range.name(), name);
  }

  /** Refuses a bare {@code *} over the tables of a scope. */
  default void checkStar(Scope scope) {}

  /** The item of FROM that a written one stands for. */
  default FromItem fromItem(FromItem item, Scope outer) {
    return item;
  }

  /** The binder of function calls in FROM. */
  default TableFunctionBinder tableFunctions(Scope scope) {
    return new TableFunctionBinder(scope);
  }

  /** Whether a hint may name this index on any table, though no statement has created it. */
  default boolean isImpliedIndex(String name) {
    return false;
  }
}
