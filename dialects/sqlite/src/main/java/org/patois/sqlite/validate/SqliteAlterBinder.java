package org.patois.sqlite.validate;

import static java.util.Objects.requireNonNull;

import java.util.function.Predicate;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.Index;
import org.patois.catalog.TableDefinition;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.intrinsic.CoreLibrary;
import org.patois.plan.Exprs;
import org.patois.syntax.Alteration;
import org.patois.syntax.Cast;
import org.patois.syntax.Definition;
import org.patois.syntax.Literal;
import org.patois.syntax.OperatorCall;
import org.patois.validate.Binding;
import org.patois.validate.definition.AlterBinder;
import org.patois.validate.definition.IndexBinder;

/** SQLite's ALTER TABLE, whose limits the manual's page of that name lists. */
final class SqliteAlterBinder extends AlterBinder {
  SqliteAlterBinder(Binding binding, TableDefinition table, Alteration.Action action) {
    super(binding, table, action);
  }

  @Override
  protected String inMessage(String column) {
    return '"' + column + '"';
  }

  @Override
  protected void checkNewKey(Definition.Key key) {
    throw SqlState.INVALID_TABLE_DEFINITION.error(
        "Cannot add a %s column", IndexBinder.isPrimary(key) ? "PRIMARY KEY" : "UNIQUE");
  }

  /** SQLite leaves the stored rows as they are, so it needs a constant that suits them all. */
  @Override
  protected @Nullable String refusalIfFilled(Column column, Definition.Table parts) {
    SqlNode value = parts.columns().get(0).expression();
    boolean isNull = value == null || Literal.is(value, Literal.Kind.NULL);
    if (column.isComputed()) {
      return parts.columns().get(0).virtual() ? null : "cannot add a STORED column";
    } else if (isNull) {
      return column.notNull() == null
          ? null
          : "Cannot add a NOT NULL column with default value NULL";
    } else if (binding.environment.session().get(CoreLibrary.FOREIGN_KEYS)
        && parts.constraints().stream().anyMatch(Definition.Reference.class::isInstance)) {
      return "Cannot add a REFERENCES column with non-NULL default value";
    }
    return isLiteral(requireNonNull(value))
        ? null
        : "Cannot add a column with non-constant default";
  }

  private static boolean isLiteral(SqlNode value) {
    return value instanceof Literal
        || (value instanceof Cast cast && isLiteral(cast.value()))
        || (value instanceof OperatorCall sign && sign.isPrefix() && isLiteral(sign.left()))
        || (value instanceof SqlIdentifier name && name.isSimple());
  }

  /** SQLite drops nothing along with a column but the constraints on that column alone. */
  @Override
  protected void requireDroppable(int position, @Nullable Index index) {
    String name = table.columns().get(position).name();
    if (index != null && index.constraint()) {
      throw SqlState.DEPENDENT_OBJECTS_STILL_EXIST.error(
          "cannot drop %s column: \"%s\"", index.isPrimary() ? "PRIMARY KEY" : "UNIQUE", name);
    } else if (table.columns().stream().filter(column -> !column.hidden()).count() == 1) {
      throw SqlState.INVALID_TABLE_DEFINITION.error(
          "cannot drop column \"%s\": no other columns exist", name);
    }
    boolean shared =
        table.checks().stream()
                .map(check -> Exprs.columns(check.condition()))
                .anyMatch(read -> read.get(position) && read.cardinality() > 1)
            || table.foreignKeys().stream()
                .anyMatch(key -> key.columns().contains(position) && key.columns().size() > 1);
    if (index != null || shared) {
      throw SqlState.DEPENDENT_OBJECTS_STILL_EXIST.error(
          "error in %s after drop column: no such column: %s",
          index != null ? "index " + index.name() : "table " + table.name(), name);
    }
  }

  @Override
  protected boolean dropKey(Predicate<String> named) {
    throw SqlError.unsupported("dropping a constraint that is not a named CHECK");
  }

  @Override
  protected SqlError nameTaken(String name) {
    return SqlState.DUPLICATE_TABLE.error(
        "there is already another table or index with this name: %s", name);
  }

  @Override
  protected boolean mayKeepName() {
    return true;
  }
}
