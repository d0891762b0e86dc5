package org.patois.validate.definition;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.Index;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.Sequence;
import org.patois.catalog.TableDefinition;
import org.patois.catalog.View;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.syntax.Alteration;
import org.patois.syntax.Definition;
import org.patois.syntax.Name;
import org.patois.syntax.Node;
import org.patois.syntax.OnConflict;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.Habit;
import org.patois.validate.change.Target;
import org.patois.validate.scope.Clause;

/** Validates one action of ALTER TABLE, and works out the catalog and the rows after it. */
public class AlterBinder {
  protected final Binding binding;
  private final Typing typing;
  protected final TableDefinition table;
  private final TableBinder draft;
  private final Dependents dependents;

  /** A row of the draft, over one of the table. */
  private final List<RexNode> row = new ArrayList<>();

  private @Nullable String refusal;

  protected AlterBinder(Binding binding, TableDefinition table, Alteration.Action action) {
    this.binding = binding;
    this.typing = binding.typing;
    this.table = table;
    this.draft =
        binding
            .rules
            .definitions()
            .table(
                binding,
                action instanceof Alteration.RenameTable rename
                    ? table.identity().renamed(rename.name())
                    : table.identity());
    this.dependents = new Dependents(binding, table);
    draft.startFrom(table);
    table.columnTypes().forEach(type -> row.add(new RexInputRef(row.size(), type)));
  }

  /** The steps of a statement. What drops goes first, and then new types. */
  public static List<TableChange> steps(Alteration statement, Binding first) {
    List<TableChange> steps = new ArrayList<>();
    SchemaObject object = first.namespace().find(statement.table().names);
    if (object == null && statement.ifExists()) {
      return steps;
    } else if (object instanceof View view) {
      throw first.rules.definitions().alteringView(view, statement);
    } else if (object instanceof Sequence) {
      throw SqlError.unsupported("ALTER TABLE of a view or sequence");
    }
    List<Alteration.Action> actions = new ArrayList<>(statement.actions());
    actions.sort(Comparator.comparingInt(AlterBinder::pass));
    Binding binding = first;
    for (Alteration.Action action : actions) {
      TableDefinition table = Target.table(statement.table(), binding);
      TableChange step =
          binding.rules.definitions().alter(binding, table, action).apply(action, steps.isEmpty());
      steps.add(step);
      binding = binding.under(step.catalog());
    }
    return steps;
  }

  private static int pass(Alteration.Action action) {
    boolean drops =
        action instanceof Alteration.DropColumn
            || action instanceof Alteration.DropConstraint
            || (action instanceof Alteration.SetDefault set && set.value() == null)
            || (action instanceof Alteration.SetRequired set && !set.required());
    if (drops || action instanceof Alteration.SetType) {
      return drops ? 0 : 1;
    }
    return action instanceof Alteration.Add add && !add.parts().columns().isEmpty() ? 2 : 3;
  }

  private TableChange apply(Alteration.Action action, boolean first) {
    boolean cascade = false;
    if (action instanceof Alteration.Add add) {
      add(add);
    } else if (action instanceof Alteration.DropColumn drop) {
      cascade = drop.cascade();
      if (!drop.ifExists() || table.position(drop.column(), binding.profile) >= 0) {
        dropColumn(position(drop.column()), cascade);
      }
    } else if (action instanceof Alteration.DropConstraint drop) {
      cascade = drop.cascade();
      dropConstraint(drop);
    } else if (action instanceof Alteration.RenameTable rename) {
      renameTable(rename.name());
    } else if (action instanceof Alteration.RenameColumn rename) {
      renameColumn(position(rename.column()), rename.name());
    } else if (action instanceof Alteration.SetDefault set) {
      setDefault(position(set.column()), set.value());
    } else if (action instanceof Alteration.SetRequired set) {
      setRequired(position(set.column()), set.required());
    } else {
      setType((Alteration.SetType) action, first);
    }
    dependents.forgetUnused(draft.build());
    dependents.replaceTable(draft.build(), draft.sequences);
    List<Relationship> checked =
        binding.has(Habit.FOREIGN_KEYS_BIND_LATE) ? List.of() : dependents.relationships(cascade);
    return new TableChange(dependents.catalog(), table, dependents.table(), row, checked, refusal);
  }

  private int position(String column) {
    int position = table.position(column, binding.profile);
    if (position < 0) {
      throw binding.error(Problem.NO_SUCH_COLUMN, inMessage(column));
    }
    return position;
  }

  private void add(Alteration.Add add) {
    Definition.Table parts = add.parts();
    for (Definition.Column column : parts.columns()) {
      if (add.ifNotExists() && table.position(column.name(), binding.profile) >= 0) {
        return;
      }
      dependents.allowNewColumn();
    }
    Iterables.filter(parts.constraints(), Definition.Key.class).forEach(this::checkNewKey);
    int width = row.size();
    draft.extend(parts);
    if (draft.columns.size() > width) {
      Column column = draft.columns.get(width);
      row.add(column.defaultValue());
      refusal = refusalIfFilled(column, parts);
      if (table.columns().stream().anyMatch(Column::hidden)) {
        // The hidden rowid stays last.
        Collections.swap(draft.columns, width - 1, width);
        Collections.swap(row, width - 1, width);
        renumber(old -> old < width - 1 ? old : 2 * width - 1 - old);
      }
    }
  }

  /** A column's name as the error for a missing one shows it. */
  protected String inMessage(String column) {
    return column;
  }

  protected void checkNewKey(Definition.Key key) {
    if (IndexBinder.isPrimary(key) && table.primaryKey() != null) {
      throw binding.error(Problem.MULTIPLE_PRIMARY_KEYS, table.name());
    }
  }

  /** Why a new column cannot be added if the table has rows; null if it can. */
  protected @Nullable String refusalIfFilled(Column column, Definition.Table parts) {
    return null;
  }

  /** Checks a column that is to be dropped, given the first index that reads it. */
  protected void requireDroppable(int position, @Nullable Index index) {}

  /** Drops a key or a foreign key, and says whether there was one of that name. */
  protected boolean dropKey(Predicate<String> named) {
    return draft.foreignKeys.removeIf(key -> named.test(key.name()))
        || draft.indexes.removeIf(index -> index.constraint() && named.test(index.name()));
  }

  protected SqlError nameTaken(String name) {
    return SqlState.DUPLICATE_TABLE.error("relation \"%s\" already exists", name);
  }

  /** Whether a column may be renamed to the name that it has. */
  protected boolean mayKeepName() {
    return false;
  }

  private void renumber(IntUnaryOperator position) {
    rewrite(node -> Exprs.renumber(node, position));
    draft.renumber(position);
  }

  /** Changes each expression over the draft's row. */
  private void rewrite(UnaryOperator<RexNode> change) {
    draft.columns.replaceAll(
        column ->
            column.generated(column.generation(), Exprs.mapNullable(column.expression(), change)));
    draft.checks.replaceAll(
        check -> new TableDefinition.Check(check.name(), change.apply(check.condition())));
    draft.indexes.replaceAll(index -> index.map(change));
  }

  private static boolean reads(@Nullable RexNode node, int position) {
    return node != null && Exprs.columns(node).get(position);
  }

  private boolean isGeneratedFrom(int position) {
    return draft.columns.stream().anyMatch(column -> reads(column.expression(), position));
  }

  private void dropColumn(int position, boolean cascade) {
    String name = table.columns().get(position).name();
    dependents.allowColumnChange(position, name);
    dependents.noteDroppedColumn(position);
    if (isGeneratedFrom(position)) {
      throw cascade
          ? SqlError.unsupported("dropping a column with the columns generated from it")
          : Dependents.inUse("column " + name, table);
    }
    Predicate<Index> indexed = index -> Exprs.columns(index.expressions()).get(position);
    requireDroppable(position, draft.indexes.stream().filter(indexed).findFirst().orElse(null));
    draft.indexes.removeIf(indexed);
    draft.checks.removeIf(check -> reads(check.condition(), position));
    draft.foreignKeys.removeIf(key -> key.columns().contains(position));
    dependents.dropCounterOf(draft.columns.remove(position));
    row.remove(position);
    renumber(old -> old > position ? old - 1 : old);
  }

  private void dropConstraint(Alteration.DropConstraint drop) {
    Predicate<String> named = name -> binding.profile.sameName(name, drop.name());
    Index primary = table.primaryKey();
    if (primary != null && named.test(primary.name())) {
      dependents.allowKeyChange();
    }
    boolean found = draft.checks.removeIf(check -> named.test(check.name())) || dropKey(named);
    if (!found && !drop.ifExists()) {
      throw SqlState.UNDEFINED_OBJECT.error(
          "constraint \"%s\" of relation \"%s\" does not exist", drop.name(), table.name());
    }
  }

  private void renameTable(String name) {
    if (binding.namespace().findIn(table.identity().schema(), name) != null
        || binding.namespace().ownerOfIndex(name) != null) {
      throw nameTaken(name);
    }
    dependents.allowRenaming();
    dependents.changeReferences(draft.foreignKeys, key -> key.to(name, key.parentColumns()));
  }

  private void renameColumn(int position, String name) {
    Column column = table.columns().get(position);
    int other = table.position(name, binding.profile);
    if (other >= 0 && !(mayKeepName() && other == position)) {
      throw binding.error(Problem.DUPLICATE_COLUMN, name);
    }
    draft.requireColumnName(name);
    dependents.allowColumnChange(position, column.name());
    if (!binding.has(Habit.STORED_NAMES_BIND_LATE)) {
      dependents.allowColumnChange(position, name);
    }
    draft.columns.set(position, column.named(name));
    UnaryOperator<String> renaming =
        old -> binding.profile.sameName(old, column.name()) ? name : old;
    dependents.changeReferences(
        draft.foreignKeys,
        key -> key.to(key.parent(), key.parentColumns().stream().map(renaming).toList()));
  }

  private Column ordinary(int position) {
    Column column = table.columns().get(position);
    if (column.generation().compareTo(Definition.Generation.DEFAULT) > 0) {
      throw SqlState.SYNTAX_ERROR.error(
          "column \"%s\" of relation \"%s\" is %s column",
          column.name(), table.name(), column.isComputed() ? "a generated" : "an identity");
    }
    return column;
  }

  private void setDefault(int position, @Nullable SqlNode value) {
    Column column = ordinary(position);
    draft.columns.set(
        position,
        column
            .generated(Definition.Generation.NONE, null)
            .written(
                column.writtenType(),
                value instanceof Node node && !(node instanceof Name) ? node.text() : null));
    draft.generate(
        List.of(
            new Definition.Column(
                column.name(), null, null, Definition.Generation.DEFAULT, value, Map.of(), false)));
  }

  private void setRequired(int position, boolean required) {
    Column column = table.columns().get(position);
    Index primary = table.primaryKey();
    if (!required && primary != null && primary.columns().contains(position)) {
      throw SqlState.INVALID_TABLE_DEFINITION.error(
          "column \"%s\" is in a primary key", column.name());
    } else if (!required && !column.isComputed()) {
      ordinary(position);
    }
    draft.columns.set(position, column.required(required ? OnConflict.ABORT : null));
  }

  private void setType(Alteration.SetType action, boolean first) {
    int position = position(action.column());
    Column old = table.columns().get(position);
    dependents.allowColumnChange(position, old.name());
    if (old.isComputed() || isGeneratedFrom(position)) {
      throw SqlError.unsupported("changing the type of a generated column or of its sources");
    }
    Column typed = typing.column(old.name(), action.type(), action.collation(), null);
    if (old.generation().compareTo(Definition.Generation.IDENTITY_ALWAYS) >= 0) {
      TableBinder.requireIdentityType(typed);
    }
    SqlNode using = action.using();
    Typed value =
        using == null
            ? typing.read(old, position)
            : binding
                .rules
                .definitions()
                .storedExpressions(binding)
                .over(table, Clause.CHECK)
                .expressions()
                .value(using);
    if (!first && Exprs.columns(value.rex()).stream().anyMatch(read -> read != position)) {
      // It would have to see the row as it was before the statement's other actions.
      throw SqlError.unsupported("USING with other columns, after another action,");
    }
    row.set(position, typing.assign(value, typed).rex());
    RexNode fallback = old.expression();
    Column column =
        typed
            .written(action.type().span().text(), old.source())
            .generated(
                old.generation(),
                fallback == null ? null : typing.assign(Typed.of(fallback), typed).rex())
            .owning(old.counter())
            .required(old.notNull());
    draft.columns.set(position, column);
    retypeUses(position, old, column);
  }

  /**
   * Keys take the new type. An expression was typed for the old one, and holds only for its like.
   */
  private void retypeUses(int position, Column old, Column column) {
    Typed read = typing.read(column, position);
    boolean alike =
        old.collation().equals(column.collation())
            && (old.type().is(column.type())
                || Set.of("text", "varchar")
                    .containsAll(List.of(old.type().name(), column.type().name())));
    rewrite(
        node -> {
          if (node instanceof RexInputRef || !reads(node, position)) {
            return node;
          } else if (!alike) {
            throw SqlError.unsupported(
                "changing the type of a column in a CHECK or index expression");
          }
          return Exprs.replace(
              node,
              part ->
                  part instanceof RexInputRef && reads(part, position)
                      ? Exprs.relabel(read.rex(), old.type())
                      : null);
        });
    UnaryOperator<Key> retyped =
        key ->
            key.value() instanceof RexInputRef && reads(key.value(), position)
                ? typing.key(read, key.descending(), key.nullsFirst())
                : key;
    draft.indexes.replaceAll(
        index ->
            index.over(
                index.keys().stream().map(retyped).toList(),
                IntStream.range(0, index.keys().size())
                    .mapToObj(
                        i ->
                            index.columns().get(i) == position
                                ? column.collation()
                                : index.collations().get(i))
                    .toList()));
  }
}
