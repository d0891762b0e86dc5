package org.patois.sqlite.validate;

import org.patois.catalog.SchemaObject;
import org.patois.error.SqlState;
import org.patois.sqlite.value.SqliteTypes;
import org.patois.syntax.Definition;
import org.patois.type.DataType;
import org.patois.validate.Binding;
import org.patois.validate.definition.TableBinder;

/** SQLite's CREATE TABLE. */
final class SqliteTableBinder extends TableBinder {
  SqliteTableBinder(Binding binding, SchemaObject.Identity identity) {
    super(binding, identity);
  }

  @Override
  protected boolean isStrict() {
    return columns.get(0).type().codec() != SqliteTypes.VALUE.codec();
  }

  @Override
  protected void checkColumns() {
    if (columns.stream().allMatch(column -> column.isComputed() || column.hidden())) {
      throw SqlState.INVALID_TABLE_DEFINITION.error("must have at least one non-generated column");
    }
  }

  /** An early bug let keys be NULL, and stays: see "The PRIMARY KEY" under CREATE TABLE. */
  @Override
  protected boolean keyRefusesNull(Definition.Table table) {
    return table.withoutRowId() || table.strict();
  }

  @Override
  protected DataType rowKeyType() {
    return SqliteTypes.VALUE;
  }

  @Override
  protected void refer(Definition.Reference reference) {
    for (String column : reference.columns()) {
      if (build().position(column, profile) < 0) {
        throw SqlState.UNDEFINED_COLUMN.error(
            "unknown column \"%s\" in foreign key definition", column);
      }
    }
    if (!reference.referenced().isEmpty()
        && reference.referenced().size() != reference.columns().size()) {
      throw SqlState.INVALID_FOREIGN_KEY.error(
          "number of columns in foreign key does not match the number of columns in the referenced table");
    }
    super.refer(reference);
  }
}
