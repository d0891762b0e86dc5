package org.patois.validate.definition;

import java.util.List;
import java.util.Optional;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Index;
import org.patois.catalog.Namespace;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;
import org.patois.error.SqlError;
import org.patois.profile.Profile;
import org.patois.typing.Typing;
import org.patois.validate.BindingRules;
import org.patois.validate.Habit;

/**
 * A foreign key, resolved against its parent.
 *
 * @param index the parent's unique index
 * @param values over the child's row, a value for each key of that index
 * @param comparable false of a child row whose values no key of the parent's types can equal; null
 *     if there is no such row
 * @param childColumns the child's column for each key of that index
 * @param inherited over the parent's row, the value to store in each of those columns
 * @param unconverted whether the child's columns compare with the parent's key as they are stored
 * @param actsAtOnce whether its actions follow each row, rather than the whole statement
 */
public record Relationship(
    TableDefinition child,
    TableDefinition.ForeignKey key,
    TableDefinition parent,
    Index index,
    List<RexNode> values,
    @Nullable RexNode comparable,
    List<Integer> childColumns,
    List<RexNode> inherited,
    boolean unconverted,
    boolean actsAtOnce) {

  /** The object that a foreign key names, if it exists. */
  public static @Nullable SchemaObject parent(
      TableDefinition child, TableDefinition.ForeignKey key, Namespace namespace) {
    return namespace.findIn(child.identity().schema(), key.parent());
  }

  /** The parent's columns that a key names; -1 for one that it lacks. */
  public static List<Integer> referenced(
      TableDefinition.ForeignKey key, TableDefinition parent, Profile profile) {
    Index primary = parent.primaryKey();
    return key.parentColumns().isEmpty() && primary != null
        ? primary.columns()
        : key.parentColumns().stream().map(name -> parent.position(name, profile)).toList();
  }

  /** The key, resolved; empty where the engine has let it match nothing. */
  public static Optional<Relationship> find(
      TableDefinition child, TableDefinition.ForeignKey key, Namespace namespace, Typing typing) {
    try {
      return Optional.of(resolve(child, key, namespace, typing));
    } catch (SqlError e) {
      if (!BindingRules.of(namespace.profile()).habits().contains(Habit.FOREIGN_KEYS_BIND_LATE)) {
        throw e;
      }
      return Optional.empty();
    }
  }

  public static Relationship resolve(
      TableDefinition child, TableDefinition.ForeignKey key, Namespace namespace, Typing typing) {
    return BindingRules.of(namespace.profile())
        .definitions()
        .foreignKeys(namespace, typing)
        .bind(child, key);
  }
}
