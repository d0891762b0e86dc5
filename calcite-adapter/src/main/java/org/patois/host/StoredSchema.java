package org.patois.host;

import java.util.HashMap;
import java.util.Map;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.impl.AbstractSchema;
import org.patois.catalog.Namespace;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;
import org.patois.standard.stored.StoredTable;
import org.patois.transaction.Database;
import org.patois.typing.Dialect;

/** The tables of a named database, as they are committed, for a Calcite host to read. */
public final class StoredSchema extends AbstractSchema {
  private final Dialect dialect;
  private final Database database;

  public StoredSchema(Dialect dialect, String database) {
    this.dialect = dialect;
    this.database = Database.named(database, dialect.profile().family());
  }

  @Override
  protected Map<String, Table> getTableMap() {
    Map<String, Table> tables = new HashMap<>();
    for (SchemaObject object : database.committed().catalog().objects()) {
      if (object instanceof TableDefinition table
          && table.identity().schema().equals(Namespace.SHARED_SCHEMA)) {
        tables.put(table.name(), new StoredTable(dialect, database, table));
      }
    }
    return tables;
  }
}
