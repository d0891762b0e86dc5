package org.patois.validate;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.Index;
import org.patois.catalog.Namespace;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.profile.Family;
import org.patois.profile.Profile;
import org.patois.typing.Typing;

/**
 * A foreign key, resolved against its parent.
 *
 * @param index the parent's unique index
 * @param values over the child's row, a value for each key of that index
 * @param childColumns the child's column for each key of that index
 * @param inherited over the parent's row, the value to store in each of those columns
 */
public record Relationship(
    TableDefinition child,
    TableDefinition.ForeignKey key,
    TableDefinition parent,
    Index index,
    List<RexNode> values,
    List<Integer> childColumns,
    List<RexNode> inherited) {

  /** The object that a foreign key names, if it exists. */
  public static @Nullable SchemaObject parent(
      TableDefinition child, TableDefinition.ForeignKey key, Namespace namespace) {
    return namespace.findIn(child.identity().schema(), key.parent());
  }

  public static Relationship resolve(
      TableDefinition child, TableDefinition.ForeignKey key, Namespace namespace, Typing typing) {
    Profile profile = namespace.profile();
    if (!(parent(child, key, namespace) instanceof TableDefinition parent)) {
      throw profile.error(Problem.NO_SUCH_TABLE, key.parent());
    }
    for (String name : key.parentColumns()) {
      if (parent.position(name, profile) < 0 && profile.family() != Family.SQLITE) {
        throw profile.error(Problem.NO_SUCH_COLUMN, name);
      }
    }
    Index primary = parent.primaryKey();
    List<Integer> referenced =
        key.parentColumns().isEmpty() && primary != null
            ? primary.columns()
            : key.parentColumns().stream().map(name -> parent.position(name, profile)).toList();
    Index index =
        parent.indexes().stream()
            .filter(
                own ->
                    own.isUnique()
                        && own.predicate() == null
                        && own.keys().size() == key.columns().size())
            .filter(
                own ->
                    !referenced.contains(-1)
                        && Set.copyOf(own.columns()).equals(Set.copyOf(referenced)))
            .findFirst()
            .orElseThrow(() -> profile.error(Problem.NO_PARENT_KEY, parent.name(), child.name()));
    List<RexNode> values = new ArrayList<>();
    List<Integer> childColumns = new ArrayList<>();
    List<RexNode> inherited = new ArrayList<>();
    for (int parentPosition : index.columns()) {
      int position = key.columns().get(referenced.indexOf(parentPosition));
      Column own = child.columns().get(position);
      Column target = parent.columns().get(parentPosition);
      // A fraction would be rounded to a key that it does not equal.
      boolean rounds =
          target.type().name().matches("int[248]") && !own.type().name().matches("int[248]");
      if (own.type().category() != target.type().category() || rounds) {
        throw SqlState.DATATYPE_MISMATCH.error(
            "foreign key constraint \"%s\" cannot be implemented", key.name());
      }
      childColumns.add(position);
      values.add(
          typing
              .assign(
                  typing.read(own, position),
                  Column.plain(
                      target.name(),
                      target.type().base(),
                      target.declaredType(),
                      target.collation()))
              .rex());
      inherited.add(typing.assign(typing.read(target, parentPosition), own).rex());
    }
    return new Relationship(child, key, parent, index, values, childColumns, inherited);
  }
}
