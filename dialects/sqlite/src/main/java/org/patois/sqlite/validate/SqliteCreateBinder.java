package org.patois.sqlite.validate;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.TableDefinition;
import org.patois.catalog.View;
import org.patois.error.SqlState;
import org.patois.syntax.Definition;
import org.patois.validate.Binding;
import org.patois.validate.definition.CreateBinder;
import org.patois.validate.definition.SchemaChange;
import org.patois.validate.query.Labels;
import org.patois.validate.query.Query;

/** SQLite's rules for the names in CREATE. */
final class SqliteCreateBinder extends CreateBinder {
  SqliteCreateBinder(Binding binding) {
    super(binding);
  }

  /** IF NOT EXISTS does not excuse this, as the manual's page on CREATE TABLE says. */
  @Override
  protected SchemaChange nameOfIndex(Definition.Header header, String name) {
    throw SqlState.DUPLICATE_TABLE.error("there is already an index named %s", name);
  }

  @Override
  protected void refuseReserved(String name) {
    if (Ascii.toLowerCase(name).startsWith("sqlite_")) {
      throw SqlState.INVALID_OBJECT_DEFINITION.error(
          "object name reserved for internal use: %s", name);
    }
  }

  @Override
  protected List<String> columnNames(Query query) {
    return Labels.distinct(query.withDeclaredNames().names());
  }

  @Override
  protected TableDefinition indexed(SqlIdentifier name, @Nullable String index) {
    if (namespace.find(name.names) instanceof View) {
      throw SqlState.WRONG_OBJECT_TYPE.error("views may not be indexed");
    }
    TableDefinition table = super.indexed(name, index);
    refuseReserved(requireNonNull(index));
    if (namespace.findIn(table.identity().schema(), index) != null) {
      throw SqlState.DUPLICATE_TABLE.error("there is already a table named %s", index);
    }
    return table;
  }
}
