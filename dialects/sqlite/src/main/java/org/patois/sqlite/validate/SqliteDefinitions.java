package org.patois.sqlite.validate;

import org.patois.catalog.Namespace;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;
import org.patois.catalog.View;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.syntax.Alteration;
import org.patois.syntax.Definition;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.definition.AlterBinder;
import org.patois.validate.definition.CreateBinder;
import org.patois.validate.definition.DefinitionRules;
import org.patois.validate.definition.DropBinder;
import org.patois.validate.definition.ForeignKeyBinder;
import org.patois.validate.definition.IndexBinder;
import org.patois.validate.definition.StoredExpressions;
import org.patois.validate.definition.TableBinder;

/** SQLite's rules for definitions. */
public class SqliteDefinitions implements DefinitionRules {
  @Override
  public TableBinder table(Binding binding, SchemaObject.Identity identity) {
    return new SqliteTableBinder(binding, identity);
  }

  @Override
  public IndexBinder indexes(Binding binding, TableDefinition table) {
    return new SqliteIndexBinder(binding, table);
  }

  @Override
  public CreateBinder create(Binding binding) {
    return new SqliteCreateBinder(binding);
  }

  @Override
  public AlterBinder alter(Binding binding, TableDefinition table, Alteration.Action action) {
    return new SqliteAlterBinder(binding, table, action);
  }

  @Override
  public DropBinder drop(Binding binding, Definition.Drop drop) {
    return new SqliteDropBinder(binding, drop);
  }

  @Override
  public ForeignKeyBinder foreignKeys(Namespace namespace, Typing typing) {
    return new SqliteForeignKeyBinder(namespace, typing);
  }

  @Override
  public StoredExpressions storedExpressions(Binding binding) {
    return new SqliteStoredExpressions(binding);
  }

  @Override
  public SqlError alteringView(View view, Alteration statement) {
    return SqlState.WRONG_OBJECT_TYPE.error(
        statement.actions().get(0) instanceof Alteration.Add
            ? "Cannot add a column to a view"
            : "view %s may not be altered",
        view.name());
  }
}
