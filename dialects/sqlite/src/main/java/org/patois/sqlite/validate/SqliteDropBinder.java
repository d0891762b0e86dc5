package org.patois.sqlite.validate;

import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Namespace;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.intrinsic.CoreLibrary;
import org.patois.plan.Modification;
import org.patois.plan.Plans;
import org.patois.plan.TableRead;
import org.patois.syntax.Definition;
import org.patois.validate.Binding;
import org.patois.validate.definition.DropBinder;
import org.patois.validate.definition.Relationship;

/** SQLite's DROP. */
final class SqliteDropBinder extends DropBinder {
  SqliteDropBinder(Binding binding, Definition.Drop drop) {
    super(binding, drop);
  }

  /** SQLite deletes the rows of a parent table first, so that its foreign keys have their say. */
  @Override
  protected @Nullable RelNode clearing(SchemaObject dropped) {
    Namespace namespace = binding.namespace();
    if (!binding.environment.session().get(CoreLibrary.FOREIGN_KEYS)
        || !(dropped instanceof TableDefinition table)
        || namespace.all(TableDefinition.class).stream()
            .noneMatch(
                child ->
                    child.foreignKeys().stream()
                        .anyMatch(key -> Relationship.parent(child, key, namespace) == table))) {
      return null;
    }
    return Plans.project(
        new Modification(
            TableRead.whole(binding.cluster, table, true),
            Modification.Kind.DELETE,
            table,
            Modification.Clauses.NONE),
        List.of());
  }

  @Override
  protected boolean tellsIndexesFromTables() {
    return false;
  }

  @Override
  protected SqlError noSuchObject(List<String> names, SqlState state) {
    return state.error("no such %s: %s", word(drop.kind()), String.join(".", names));
  }

  @Override
  protected SqlError indexOfConstraint(String index, TableDefinition table) {
    return SqlState.DEPENDENT_OBJECTS_STILL_EXIST.error(
        "index associated with UNIQUE or PRIMARY KEY constraint cannot be dropped");
  }
}
