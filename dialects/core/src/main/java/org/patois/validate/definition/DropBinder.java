package org.patois.validate.definition;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Catalog;
import org.patois.catalog.Index;
import org.patois.catalog.Namespace;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.Sequence;
import org.patois.catalog.TableDefinition;
import org.patois.catalog.UserFunction;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.syntax.Definition;
import org.patois.syntax.TypeName;
import org.patois.type.DataType;
import org.patois.validate.Binding;
import org.patois.validate.Habit;

/** Validates DROP, and works out the catalog after it. */
public class DropBinder {
  protected final Binding binding;
  protected final Definition.Drop drop;
  private Namespace namespace;

  protected DropBinder(Binding binding, Definition.Drop drop) {
    this.binding = binding;
    this.drop = drop;
    this.namespace = binding.namespace();
  }

  public SchemaChange drop() {
    List<SchemaObject> dropped = new ArrayList<>();
    for (Definition.Target target : drop.targets()) {
      if (drop.kind() == Definition.Kind.INDEX) {
        dropIndex(target);
      } else {
        SchemaObject object =
            drop.kind() == Definition.Kind.FUNCTION
                ? function(target)
                : namespace.find(target.name().names);
        if (object == null
            && tellsIndexesFromTables()
            && drop.kind() != Definition.Kind.FUNCTION
            && drop.kind() != Definition.Kind.TYPE
            && namespace.ownerOfIndex(Util.last(target.name().names)) != null) {
          throw binding.error(
              Problem.DROP_OTHER_KIND, Util.last(target.name().names), word(drop.kind()));
        } else if (object == null) {
          missing(target);
        } else if (object.kind() != drop.kind()) {
          throw binding.error(
              Problem.DROP_OTHER_KIND,
              object.name(),
              word(drop.kind()),
              object.kind(),
              word(object.kind()));
        } else {
          dropped.add(object);
        }
      }
    }
    addDependents(dropped);
    dropped.forEach(object -> refuseCounter(object, dropped));
    Catalog catalog = namespace.catalog().without(dropped::contains);
    for (TableDefinition child :
        binding.has(Habit.FOREIGN_KEYS_BIND_LATE)
            ? List.<TableDefinition>of()
            : namespace.with(catalog).all(TableDefinition.class)) {
      TableDefinition remaining = child;
      for (TableDefinition.ForeignKey key : child.foreignKeys()) {
        SchemaObject parent = Relationship.parent(child, key, namespace);
        if (parent != null && dropped.contains(parent)) {
          requireCascade(parent);
          remaining = remaining.withoutReferencesTo(key.parent());
          catalog = catalog.with(remaining);
        }
      }
    }
    return new SchemaChange(catalog, null, dropped.isEmpty() ? null : clearing(dropped.get(0)));
  }

  /** What has to run before an object goes; null if nothing does. */
  protected @Nullable RelNode clearing(SchemaObject dropped) {
    return null;
  }

  /** Whether an index that is dropped as a table, or the reverse, is more than just missing. */
  protected boolean tellsIndexesFromTables() {
    return true;
  }

  protected SqlError noSuchObject(List<String> names, SqlState state) {
    return names.size() > 1 && namespace.schema(names.get(names.size() - 2)) == null
        ? binding.error(Problem.NO_SUCH_SCHEMA, names.get(names.size() - 2))
        : state.error("%s \"%s\" does not exist", word(drop.kind()), String.join(".", names));
  }

  protected SqlError indexOfConstraint(String index, TableDefinition table) {
    return SqlState.DEPENDENT_OBJECTS_STILL_EXIST.error(
        "cannot drop index %s because a constraint on table %s requires it", index, table.name());
  }

  protected static String word(Definition.Kind kind) {
    return Ascii.toLowerCase(kind.name());
  }

  private void missing(Definition.Target target) {
    if (!drop.ifExists()) {
      SqlState state =
          switch (drop.kind()) {
            case FUNCTION -> SqlState.UNDEFINED_FUNCTION;
            case INDEX, TYPE -> SqlState.UNDEFINED_OBJECT;
            default -> SqlState.UNDEFINED_TABLE;
          };
      throw noSuchObject(target.name().names, state);
    }
  }

  private void dropIndex(Definition.Target target) {
    String name = Util.last(target.name().names);
    TableDefinition table = namespace.ownerOfIndex(name);
    List<String> names = target.name().names;
    if (table == null && tellsIndexesFromTables() && namespace.find(names) != null) {
      throw SqlState.WRONG_OBJECT_TYPE.error("\"%s\" is not an index", name);
    } else if (table == null
        || (names.size() > 1
            && !table.identity().schema().equals(namespace.schema(names.get(names.size() - 2))))) {
      missing(target);
      return;
    }
    Predicate<Index> named = index -> binding.profile.sameName(index.name(), name);
    if (table.indexes().stream()
        .anyMatch(named.and(index -> index.constraint() && index.isUnique()))) {
      throw indexOfConstraint(name, table);
    }
    Dependents dependents = new Dependents(binding.under(namespace.catalog()), table);
    dependents.replaceTable(
        table.withIndexes(table.indexes().stream().filter(named.negate()).toList()), List.of());
    if (!binding.has(Habit.FOREIGN_KEYS_BIND_LATE)) {
      dependents.relationships(drop.cascade());
    }
    namespace = namespace.with(dependents.catalog());
  }

  private @Nullable UserFunction function(Definition.Target target) {
    List<TypeName> written = target.parameters();
    List<UserFunction> matches =
        new ArrayList<>(namespace.functions(Util.last(target.name().names)));
    if (written != null) {
      matches.removeIf(
          function ->
              !types(written)
                  .equals(
                      types(
                          function.source().inputs().stream()
                              .map(Definition.Parameter::type)
                              .toList())));
    }
    if (matches.size() > 1) {
      throw SqlState.AMBIGUOUS_FUNCTION.error(
          "function name \"%s\" is not unique", matches.get(0).name());
    }
    return matches.isEmpty() ? null : matches.get(0);
  }

  private List<DataType> types(List<TypeName> names) {
    return names.stream().map(name -> binding.typing.type(name).base()).toList();
  }

  private void addDependents(List<SchemaObject> dropped) {
    for (int i = 0; i < dropped.size(); i++) {
      SchemaObject.Identity identity = dropped.get(i).identity();
      for (SchemaObject other : namespace.catalog().objects()) {
        boolean owned = other instanceof Sequence sequence && sequence.isOwnedBy(identity);
        if (!dropped.contains(other) && (owned || other.dependencies().contains(identity))) {
          if (!owned) {
            requireCascade(dropped.get(i));
          }
          if (other instanceof TableDefinition) {
            throw SqlError.unsupported("dropping what a table's column depends on");
          }
          dropped.add(other);
        }
      }
    }
  }

  /** The sequence of a serial or identity column goes only with its table. */
  private void refuseCounter(SchemaObject object, List<SchemaObject> dropped) {
    for (TableDefinition table : namespace.all(TableDefinition.class)) {
      if (!dropped.contains(table)
          && table.columns().stream()
              .anyMatch(column -> column.counter() == object && column.expression() != null)) {
        requireCascade(object);
        throw SqlError.unsupported("dropping what a table's column depends on");
      }
    }
  }

  private void requireCascade(SchemaObject object) {
    if (!drop.cascade()) {
      throw SqlState.DEPENDENT_OBJECTS_STILL_EXIST.error(
          "cannot drop %s %s because other objects depend on it",
          word(object.kind()), object.name());
    }
  }
}
