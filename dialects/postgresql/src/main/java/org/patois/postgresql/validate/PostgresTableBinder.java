package org.patois.postgresql.validate;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.Namespace;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.syntax.Definition;
import org.patois.validate.Binding;
import org.patois.validate.definition.TableBinder;

/** PostgreSQL's CREATE TABLE. */
final class PostgresTableBinder extends TableBinder {
  private static final Set<String> SYSTEM_COLUMNS =
      Set.of("tableoid", "cmax", "xmax", "cmin", "xmin", "ctid");

  PostgresTableBinder(Binding binding, SchemaObject.Identity identity) {
    super(binding, identity);
  }

  /** See "System Columns" in the manual. */
  @Override
  protected void requireColumnName(String name) {
    if (SYSTEM_COLUMNS.contains(name)) {
      throw SqlState.DUPLICATE_COLUMN.error(
          "column name \"%s\" conflicts with a system column name", name);
    }
  }

  /** See "Generated Columns" in the manual. */
  @Override
  protected void checkGeneratedFrom(Column source) {
    if (source.isComputed()) {
      throw SqlState.INVALID_OBJECT_DEFINITION.error(
          "cannot use generated column \"%s\" in column generation expression", source.name());
    }
  }

  @Override
  protected String constraintName(@Nullable String written, Supplier<String> implied) {
    if (written != null) {
      requireFreeName(written, build());
    }
    return super.constraintName(written, implied);
  }

  @Override
  protected String impliedName(Definition.Check check, List<String> column) {
    return names.constraint(column, "check");
  }

  /** PostgreSQL tests checks in the order of their names. */
  @Override
  protected void addCheck(String name, RexNode condition) {
    super.addCheck(name, condition);
    checks.sort(Comparator.comparing(TableDefinition.Check::name));
  }

  @Override
  protected void refer(Definition.Reference reference) {
    checkReference(reference, reference.columns().stream().map(this::position).toList());
    super.refer(reference);
  }

  private void checkReference(Definition.Reference reference, List<Integer> positions) {
    List<String> name = reference.table().names;
    SchemaObject parent = binding.namespace().find(name);
    String schema =
        name.size() > 1
            ? binding.namespace().schema(name.get(name.size() - 2))
            : parent == null || name.get(0).equals(identity.name())
                ? identity.schema()
                : parent.identity().schema();
    if (schema == null) {
      throw binding.error(Problem.NO_SUCH_SCHEMA, name.get(name.size() - 2));
    } else if (!schema.equals(identity.schema())) {
      throw SqlState.INVALID_TABLE_DEFINITION.error(
          "constraints on %1$s tables may reference only %1$s tables",
          schema.equals(Namespace.SHARED_SCHEMA) ? "temporary" : "permanent");
    }
    boolean onUpdate = reference.onUpdate().compareTo(Definition.Referral.CASCADE) >= 0;
    if ((onUpdate || reference.onDelete().compareTo(Definition.Referral.SET_NULL) >= 0)
        && positions.stream().anyMatch(position -> columns.get(position).isComputed())) {
      throw SqlState.SYNTAX_ERROR.error(
          "invalid ON %s action for foreign key constraint containing generated column",
          onUpdate ? "UPDATE" : "DELETE");
    }
  }
}
