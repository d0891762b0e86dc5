package org.patois.validate.definition;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import org.apache.calcite.rex.RexNode;
import org.patois.catalog.Column;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.Sequence;
import org.patois.catalog.TableDefinition;
import org.patois.catalog.UserType;
import org.patois.catalog.View;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.plan.Exprs;
import org.patois.syntax.Definition;
import org.patois.type.Collation;
import org.patois.validate.Binding;
import org.patois.validate.query.FromBinder;
import org.patois.validate.scope.Level;

/** Copies into a new table what its LIKE clause asks for. */
final class LikeBinder {
  private final Binding binding;
  private final TableBinder draft;
  private final Set<Definition.Copied> including;
  private final SchemaObject source;

  /** Where the copied columns start. */
  private final int offset;

  LikeBinder(Binding binding, TableBinder draft, Definition.Like like) {
    this.binding = binding;
    this.draft = draft;
    this.including = like.including();
    this.offset = draft.columns.size();
    SchemaObject found = binding.namespace().find(like.table().names);
    if (found == null) {
      throw Binding.at(
          like.table(), binding.error(Problem.NO_SUCH_TABLE, String.join(".", like.table().names)));
    }
    this.source = found;
  }

  void addColumns() {
    if (source instanceof TableDefinition table) {
      table.columns().forEach(column -> draft.add(copy(column)));
    } else if (source instanceof View view) {
      new FromBinder(binding.under(binding.namespace().catalog()).root(), new Level())
          .expand(view)
          .columns()
          .forEach(column -> draft.add(binding.typing.columnFor(column.name(), column.column())));
    } else if (source instanceof UserType own && own.type().isRow()) {
      requireNonNull(own.type().fields())
          .forEach(
              field ->
                  draft.add(
                      Column.plain(
                          field.name(), field.type(), field.type().name(), Collation.DEFAULT)));
    } else {
      throw SqlState.WRONG_OBJECT_TYPE.error(
          "relation \"%s\" is invalid in LIKE clause", source.name());
    }
    boolean expressions =
        !Collections.disjoint(
            including, EnumSet.range(Definition.Copied.CONSTRAINTS, Definition.Copied.INDEXES));
    for (SchemaObject object : binding.namespace().catalog().objects()) {
      if (source.dependencies().contains(object.identity())
          && (object instanceof UserType || (expressions && source instanceof TableDefinition))) {
        binding.environment.dependencies().add(object.identity());
      }
    }
  }

  private Column copy(Column column) {
    Column bare = column.generated(Definition.Generation.NONE, null).owning(null);
    Sequence counter = column.counter();
    if (column.isIdentity()) {
      return including.contains(Definition.Copied.IDENTITY)
          ? draft.counted(bare, column.generation(), requireNonNull(counter).options())
          : bare;
    } else if (!including.contains(
        column.isComputed() ? Definition.Copied.GENERATED : Definition.Copied.DEFAULTS)) {
      return bare;
    } else if (counter != null) {
      // The copy of a serial column draws from the same sequence.
      binding.environment.dependencies().add(counter.identity());
    }
    return column
        .generated(column.generation(), Exprs.mapNullable(column.expression(), this::shift))
        .owning(null);
  }

  private RexNode shift(RexNode node) {
    return Exprs.shift(node, offset);
  }

  /** Adds the checks and indexes, once the new table has its own. */
  void addConstraints() {
    if (!(source instanceof TableDefinition table)) {
      return;
    }
    if (including.contains(Definition.Copied.CONSTRAINTS)) {
      for (TableDefinition.Check check : table.checks()) {
        TableBinder.requireFreeName(check.name(), draft.build());
        draft.addCheck(check.name(), shift(check.condition()));
      }
    }
    if (including.contains(Definition.Copied.INDEXES)) {
      if (table.primaryKey() != null && draft.build().primaryKey() != null) {
        throw binding.error(Problem.MULTIPLE_PRIMARY_KEYS, draft.build().name());
      }
      draft.changeIndexes(
          binder -> table.indexes().forEach(index -> binder.copy(index.map(this::shift))));
    }
  }
}
