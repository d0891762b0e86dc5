package org.patois.validate.definition;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.patois.catalog.Catalog;
import org.patois.catalog.Column;
import org.patois.catalog.Namespace;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.Sequence;
import org.patois.catalog.TableDefinition;
import org.patois.catalog.UserType;
import org.patois.catalog.View;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.plan.Exprs;
import org.patois.plan.Plans;
import org.patois.type.DataType;
import org.patois.validate.Binding;
import org.patois.validate.Habit;
import org.patois.validate.query.FromBinder;
import org.patois.validate.scope.Level;

/** The rest of the catalog, as ALTER TABLE changes one table in it. */
final class Dependents {
  private final Binding binding;
  private final Namespace before;
  private final boolean viewsResolveLate;
  private TableDefinition table;
  private Catalog catalog;

  Dependents(Binding binding, TableDefinition table) {
    this.binding = binding;
    this.before = binding.namespace();
    this.viewsResolveLate = binding.has(Habit.STORED_NAMES_BIND_LATE);
    this.table = table;
    this.catalog = before.catalog();
  }

  Catalog catalog() {
    return catalog;
  }

  TableDefinition table() {
    return table;
  }

  static SqlError inUse(String part, TableDefinition table) {
    return SqlState.DEPENDENT_OBJECTS_STILL_EXIST.error(
        "cannot drop %s of table %s because other objects depend on it", part, table.name());
  }

  /** A view that is resolved late sees new columns; any other goes on without them. */
  void allowNewColumn() {
    if (!viewsResolveLate) {
      catalog = hideNewColumns(binding, table, table.rowType());
    }
    refuseIf(view -> !viewsResolveLate && view.widthOf(table.identity()) > table.columns().size());
  }

  /**
   * The catalog in which the views of a table or view keep to its present columns, unless they use
   * its whole row.
   */
  static Catalog hideNewColumns(Binding binding, SchemaObject relation, DataType rowType) {
    Catalog catalog = binding.namespace().catalog();
    int width = requireNonNull(rowType.fields()).size();
    for (View view : Iterables.filter(binding.namespace().catalog().objects(), View.class)) {
      if (view.dependencies().contains(relation.identity())
          && view.widthOf(relation.identity()) > width
          && !mayUse(view, rowType, binding)) {
        catalog = catalog.with(view.seeing(relation.identity(), width));
      }
    }
    return catalog;
  }

  private static boolean mayUse(View view, DataType type, Binding binding) {
    if (!binding.namespace().all(View.class).contains(view)) {
      // Another session's temporary view cannot be read from here.
      return true;
    }
    boolean[] found = {false};
    RelNode plan =
        new FromBinder(binding.under(binding.namespace().catalog()).root(), new Level())
            .expand(view)
            .plan();
    Plans.visit(
        plan,
        node ->
            Plans.expressions(node)
                .forEach(
                    value -> Exprs.visit(value, part -> found[0] |= part.getType().equals(type))));
    return found[0];
  }

  /** Refuses to change a column that a view may read, or to give it a name that the view uses. */
  void allowColumnChange(int position, String name) {
    refuseIf(
        view ->
            position < view.widthOf(table.identity())
                && (view.uses(name) || (!viewsResolveLate && view.uses(View.ANY_COLUMN))));
  }

  void noteDroppedColumn(int position) {
    for (View view : Iterables.filter(catalog.objects(), View.class)) {
      if (view.widths().containsKey(table.identity())
          && position < view.widthOf(table.identity())) {
        catalog = catalog.with(view.seeing(table.identity(), view.widthOf(table.identity()) - 1));
      }
    }
  }

  /** Grouping by a primary key lets a query use the other columns. */
  void allowKeyChange() {
    refuseIf(view -> view.uses("group"));
  }

  void allowRenaming() {
    refuseIf(view -> !viewsResolveLate || view.uses(table.name()));
  }

  /** Views are kept as they were written, so none may come to mean something else. */
  private void refuseIf(Predicate<View> affected) {
    for (SchemaObject object : catalog.objects()) {
      boolean depends = object.dependencies().contains(table.identity());
      if (object instanceof View view
          ? (depends || viewsResolveLate) && affected.test(view)
          : depends) {
        throw SqlState.FEATURE_NOT_SUPPORTED.error(
            "this change to \"%s\" is not supported while %s \"%s\" may depend on it",
            table.name(), Ascii.toLowerCase(object.kind().name()), object.name());
      }
    }
  }

  /** Changes the foreign keys that refer to the table, among them those in a list of its own. */
  void changeReferences(
      List<TableDefinition.ForeignKey> own, UnaryOperator<TableDefinition.ForeignKey> change) {
    own.replaceAll(key -> refers(table, key) ? change.apply(key) : key);
    for (TableDefinition child : before.all(TableDefinition.class)) {
      if (child.foreignKeys().stream().anyMatch(key -> refers(child, key))) {
        catalog =
            catalog.with(
                child.withForeignKeys(
                    child.foreignKeys().stream()
                        .map(key -> refers(child, key) ? change.apply(key) : key)
                        .toList()));
      }
    }
  }

  private boolean refers(TableDefinition child, TableDefinition.ForeignKey key) {
    return Relationship.parent(child, key, before) == table;
  }

  void dropCounterOf(Column column) {
    Sequence counter = column.counter();
    if (counter == null) {
      return;
    } else if (table.columns().stream().anyMatch(other -> other != column && draws(other, counter))
        || catalog.objects().stream()
            .anyMatch(
                other -> other != table && other.dependencies().contains(counter.identity()))) {
      throw inUse("column " + column.name(), table);
    }
    catalog = catalog.without(counter::equals);
  }

  private static boolean draws(Column column, Sequence counter) {
    return Exprs.contains(column.defaultValue(), node -> Exprs.valueOf(node) == counter);
  }

  /** Lets go of the enums and sequences that a new definition no longer has a use for. */
  void forgetUnused(TableDefinition next) {
    List<RexNode> nodes = new ArrayList<>();
    next.columns().forEach(column -> nodes.add(Exprs.constant(null, column.type())));
    next.columns().stream().map(Column::expression).filter(Objects::nonNull).forEach(nodes::add);
    next.checks().forEach(check -> nodes.add(check.condition()));
    Set<Object> used = Sets.newIdentityHashSet();
    for (RexNode node : nodes) {
      Exprs.visit(
          node,
          part -> {
            DataType type = Exprs.typeOf(part);
            used.add((type.isArray() ? type.element() : type).base());
            if (Exprs.valueOf(part) instanceof Sequence counter) {
              used.add(counter);
            }
          });
    }
    for (SchemaObject object : before.catalog().objects()) {
      if (object instanceof UserType own
          ? !used.contains(own.type())
          : object instanceof Sequence && !used.contains(object)) {
        binding.environment.dependencies().remove(object.identity());
      }
    }
  }

  void replaceTable(TableDefinition next, List<Sequence> counters) {
    catalog = catalog.without(object -> object.identity() == table.identity()).with(next);
    counters.forEach(counter -> catalog = catalog.with(counter));
    table = next;
  }

  /** The foreign keys from and to the new table. CASCADE drops those that have lost their key. */
  List<Relationship> relationships(boolean cascade) {
    List<Relationship> links = new ArrayList<>();
    Namespace after = before.with(catalog);
    for (TableDefinition child : after.all(TableDefinition.class)) {
      for (TableDefinition.ForeignKey key : child.foreignKeys()) {
        if (child != table && Relationship.parent(child, key, after) != table) {
          continue;
        }
        try {
          links.add(Relationship.resolve(child, key, after, binding.typing));
        } catch (SqlError e) {
          if (e.is(SqlState.DATATYPE_MISMATCH) || !existed(child, key)) {
            throw e;
          } else if (!cascade) {
            throw inUse("a key", table);
          }
          TableDefinition freed =
              child.withForeignKeys(child.foreignKeys().stream().filter(k -> k != key).toList());
          catalog = catalog.with(freed);
          table = child == table ? freed : table;
          return relationships(true);
        }
      }
    }
    return links;
  }

  private boolean existed(TableDefinition child, TableDefinition.ForeignKey key) {
    return before.findIn(child.identity().schema(), child.name()) instanceof TableDefinition old
        && old.foreignKeys().stream().anyMatch(other -> other.rules() == key.rules());
  }
}
