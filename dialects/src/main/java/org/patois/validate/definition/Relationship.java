package org.patois.validate.definition;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.Index;
import org.patois.catalog.Namespace;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CastContext;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.profile.Profile;
import org.patois.sqlite.value.SqliteTypes;
import org.patois.type.Category;
import org.patois.typing.Typed;
import org.patois.typing.Typing;

/**
 * A foreign key, resolved against its parent.
 *
 * @param index the parent's unique index
 * @param values over the child's row, a value for each key of that index
 * @param comparable false of a child row whose values no key of the parent's types can equal; null
 *     if there is no such row
 * @param childColumns the child's column for each key of that index
 * @param inherited over the parent's row, the value to store in each of those columns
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

  /** The key, resolved; empty where SQLite has let it match nothing. */
  public static Optional<Relationship> find(
      TableDefinition child, TableDefinition.ForeignKey key, Namespace namespace, Typing typing) {
    try {
      return Optional.of(resolve(child, key, namespace, typing));
    } catch (SqlError e) {
      if (!namespace.profile().family().key().equals("sqlite")) {
        throw e;
      }
      return Optional.empty();
    }
  }

  public static Relationship resolve(
      TableDefinition child, TableDefinition.ForeignKey key, Namespace namespace, Typing typing) {
    Profile profile = namespace.profile();
    boolean sqlite = profile.family().key().equals("sqlite");
    SchemaObject object = parent(child, key, namespace);
    if (!(object instanceof TableDefinition parent)) {
      throw object == null
          ? profile.error(Problem.NO_SUCH_TABLE, (sqlite ? "main." : "") + key.parent())
          : sqlite
              ? profile.error(Problem.NO_PARENT_KEY, key.parent(), child.name())
              : SqlState.WRONG_OBJECT_TYPE.error(
                  "referenced relation \"%s\" is not a table", key.parent());
    }
    List<Integer> referenced = referenced(key, parent, profile);
    if (referenced.contains(-1) && !sqlite) {
      throw profile.error(Problem.NO_SUCH_COLUMN, key.parentColumns().get(referenced.indexOf(-1)));
    } else if (referenced.isEmpty() && !sqlite) {
      throw SqlState.UNDEFINED_OBJECT.error(
          "there is no primary key for referenced table \"%s\"", parent.name());
    }
    Index index =
        parent.indexes().stream()
            .filter(
                own ->
                    key.parentColumns().isEmpty()
                        ? own.isPrimary()
                        : own.isUnique()
                            && own.predicate() == null
                            && covers(own, referenced)
                            && (!sqlite || hasOwnCollations(own, parent)))
            .filter(own -> own.keys().size() == key.columns().size())
            .min(Comparator.comparing(Index::isDeferrable))
            .orElseThrow(() -> profile.error(Problem.NO_PARENT_KEY, parent.name(), child.name()));
    if (index.isDeferrable()) {
      throw SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE.error(
          "cannot use a deferrable unique constraint for referenced table \"%s\"", parent.name());
    }
    List<RexNode> values = new ArrayList<>();
    List<RexNode> exact = new ArrayList<>();
    List<Integer> childColumns = new ArrayList<>();
    List<RexNode> inherited = new ArrayList<>();
    for (int parentPosition : index.columns()) {
      int position = key.columns().get(referenced.indexOf(parentPosition));
      Column own = child.columns().get(position);
      Column target = parent.columns().get(parentPosition);
      Typed read = typing.read(own, position);
      boolean narrows =
          !sqlite
              && !own.type().is(target.type())
              && typing.coerce(read, target.type().base(), CastContext.IMPLICIT) == null;
      if (own.type().category() != target.type().category()
          || (narrows && !family(own).equals(family(target)))) {
        throw SqlState.DATATYPE_MISMATCH.error(
            "foreign key constraint \"%s\" cannot be implemented", key.name());
      }
      Typed value =
          typing.assign(
              read,
              Column.plain(
                  target.name(),
                  sqlite ? SqliteTypes.VALUE : target.type().base(),
                  target.type().constrains() && target.declaredType().equalsIgnoreCase("any")
                      ? ""
                      : target.declaredType(),
                  target.collation()));
      if (narrows) {
        RexNode same =
            Expr.of(
                new Operation.Compare(Comparison.EQUAL, typing.key(read).ordering()),
                typing.bool(),
                typing.assign(value, own).rex(),
                read.rex());
        exact.add(Expr.of(Operation.Control.TRY, typing.bool(), same, typing.truth(false)));
      }
      childColumns.add(position);
      values.add(value.rex());
      inherited.add(typing.assign(typing.read(target, parentPosition), own).rex());
    }
    return new Relationship(
        child,
        key,
        parent,
        index,
        values,
        exact.isEmpty() ? null : Exprs.and(exact),
        childColumns,
        inherited,
        sqlite);
  }

  private static boolean covers(Index index, List<Integer> columns) {
    return !columns.contains(-1)
        && index.keys().size() == columns.size()
        && Set.copyOf(index.columns()).equals(Set.copyOf(columns));
  }

  private static boolean hasOwnCollations(Index index, TableDefinition table) {
    return index.name().equals(IndexBinder.ROW_KEY)
        || index
            .collations()
            .equals(
                index.columns().stream()
                    .map(column -> table.columns().get(column).collation())
                    .toList());
  }

  /** Types of one family compare with each other as they are. */
  private static String family(Column column) {
    return column.type().category() == Category.STRING
        ? "text"
        : column
            .type()
            .name()
            .replaceFirst("^(int|float)[248]$", "$1")
            .replaceFirst("^timestamp(tz)?$", "date");
  }
}
