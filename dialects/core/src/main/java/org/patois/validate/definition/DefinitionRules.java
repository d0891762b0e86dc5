package org.patois.validate.definition;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Namespace;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;
import org.patois.catalog.View;
import org.patois.error.SqlError;
import org.patois.syntax.Alteration;
import org.patois.syntax.Definition;
import org.patois.type.DataType;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;

/** Where engines differ in CREATE, ALTER and DROP. Most differences are steps of these binders. */
public interface DefinitionRules {
  default TableBinder table(Binding binding, SchemaObject.Identity identity) {
    return new TableBinder(binding, identity);
  }

  default IndexBinder indexes(Binding binding, TableDefinition table) {
    return new IndexBinder(binding, table);
  }

  default CreateBinder create(Binding binding) {
    return new CreateBinder(binding);
  }

  default AlterBinder alter(Binding binding, TableDefinition table, Alteration.Action action) {
    return new AlterBinder(binding, table, action);
  }

  default DropBinder drop(Binding binding, Definition.Drop drop) {
    return new DropBinder(binding, drop);
  }

  default ForeignKeyBinder foreignKeys(Namespace namespace, Typing typing) {
    return new ForeignKeyBinder(namespace, typing);
  }

  /** What the expressions of columns, checks and indexes may be. */
  default StoredExpressions storedExpressions(Binding binding) {
    return new StoredExpressions(binding);
  }

  /** The type that a column has whose written type asks for a counter; null for other types. */
  default @Nullable String serialType(String written) {
    return null;
  }

  default DataType enumType(String name, List<String> labels) {
    throw SqlError.unsupported("an enum type");
  }

  /** Refuses a result column that no view can have. */
  default void checkViewColumn(String name, Typed value, Typing typing) {}

  /** The error for ALTER TABLE of a view. */
  default SqlError alteringView(View view, Alteration statement) {
    return SqlError.unsupported("ALTER TABLE of a view or sequence");
  }
}
