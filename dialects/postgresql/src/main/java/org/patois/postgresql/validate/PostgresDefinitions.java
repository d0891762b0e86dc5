package org.patois.postgresql.validate;

import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.definition.IndexBinder;
import org.patois.validate.definition.StoredExpressions;
import org.patois.validate.definition.TableBinder;

/** PostgreSQL's rules for definitions. */
public class PostgresDefinitions extends StaticDefinitions {
  @Override
  public TableBinder table(Binding binding, SchemaObject.Identity identity) {
    return new PostgresTableBinder(binding, identity);
  }

  @Override
  public IndexBinder indexes(Binding binding, TableDefinition table) {
    return new PostgresIndexBinder(binding, table);
  }

  @Override
  public StoredExpressions storedExpressions(Binding binding) {
    return new PostgresStoredExpressions(binding);
  }

  /** A view has a row type, so its columns must be fit for a table. */
  @Override
  public void checkViewColumn(String name, Typed value, Typing typing) {
    typing.columnFor(name, value);
  }
}
