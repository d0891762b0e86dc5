package org.patois.validate.definition;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rex.RexInputRef;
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
import org.patois.type.Category;
import org.patois.typing.Typed;
import org.patois.typing.Typing;

/** Finds the index that a foreign key refers to, and how the two tables' values meet. */
public class ForeignKeyBinder {
  protected final Profile profile;
  private final Namespace namespace;
  private final Typing typing;

  protected ForeignKeyBinder(Namespace namespace, Typing typing) {
    this.profile = namespace.profile();
    this.namespace = namespace;
    this.typing = typing;
  }

  final Relationship bind(TableDefinition child, TableDefinition.ForeignKey key) {
    SchemaObject object = Relationship.parent(child, key, namespace);
    if (!(object instanceof TableDefinition parent)) {
      throw noParent(child, key, object);
    }
    List<Integer> referenced = Relationship.referenced(key, parent, profile);
    checkReferenced(key, parent, referenced);
    Index index = index(child, key, parent, referenced);
    List<RexNode> values = new ArrayList<>();
    List<RexNode> exact = new ArrayList<>();
    List<Integer> childColumns = new ArrayList<>();
    List<RexNode> inherited = new ArrayList<>();
    boolean unconverted = true;
    for (int parentPosition : index.columns()) {
      int position = key.columns().get(referenced.indexOf(parentPosition));
      Column own = child.columns().get(position);
      Column target = parent.columns().get(parentPosition);
      Typed read = typing.read(own, position);
      boolean narrows =
          !own.type().is(target.type())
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
                  target.name(), target.type().base(), lookupType(target), target.collation()));
      if (narrows) {
        RexNode same =
            Expr.of(
                new Operation.Compare(Comparison.EQUAL, typing.key(read).ordering()),
                typing.bool(),
                typing.assign(value, own).rex(),
                read.rex());
        exact.add(Expr.of(Operation.Control.TRY, typing.bool(), same, typing.truth(false)));
      }
      unconverted &= convertsNothing(own, target, value.rex());
      childColumns.add(position);
      values.add(value.rex());
      inherited.add(typing.assign(typing.read(target, parentPosition), own).rex());
    }
    RexNode comparable = exact.isEmpty() ? null : Exprs.and(exact);
    return new Relationship(
        child,
        key,
        parent,
        index,
        values,
        comparable,
        childColumns,
        inherited,
        unconverted,
        actsAtOnce());
  }

  private Index index(
      TableDefinition child,
      TableDefinition.ForeignKey key,
      TableDefinition parent,
      List<Integer> referenced) {
    Index index =
        parent.indexes().stream()
            .filter(
                own ->
                    key.parentColumns().isEmpty()
                        ? own.isPrimary()
                        : own.isUnique()
                            && own.predicate() == null
                            && covers(own, referenced)
                            && suits(own, parent))
            .filter(own -> own.keys().size() == key.columns().size())
            .min(Comparator.comparing(Index::isDeferrable))
            .orElseThrow(() -> profile.error(Problem.NO_PARENT_KEY, parent.name(), child.name()));
    if (index.isDeferrable()) {
      throw SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE.error(
          "cannot use a deferrable unique constraint for referenced table \"%s\"", parent.name());
    }
    return index;
  }

  /** The error for a key that names nothing, or an object that is no table. */
  protected SqlError noParent(
      TableDefinition child, TableDefinition.ForeignKey key, @Nullable SchemaObject found) {
    return found == null
        ? profile.error(Problem.NO_SUCH_TABLE, key.parent())
        : SqlState.WRONG_OBJECT_TYPE.error(
            "referenced relation \"%s\" is not a table", key.parent());
  }

  /** Says exactly what the parent lacks, where the search for an index would only fail. */
  protected void checkReferenced(
      TableDefinition.ForeignKey key, TableDefinition parent, List<Integer> referenced) {
    if (referenced.contains(-1)) {
      throw profile.error(Problem.NO_SUCH_COLUMN, key.parentColumns().get(referenced.indexOf(-1)));
    } else if (referenced.isEmpty()) {
      throw SqlState.UNDEFINED_OBJECT.error(
          "there is no primary key for referenced table \"%s\"", parent.name());
    }
  }

  /** Whether a unique index over the right columns may serve. */
  protected boolean suits(Index index, TableDefinition parent) {
    return true;
  }

  /** The declared type under which a child's value is looked up in a parent's column. */
  protected String lookupType(Column target) {
    return target.declaredType();
  }

  /** Whether the value that is looked up in a parent's column always equals the child's own. */
  protected boolean convertsNothing(Column own, Column target, RexNode value) {
    return Exprs.unlabelled(value) instanceof RexInputRef
        || (family(own).equals("int") && family(target).equals("int"));
  }

  /** Whether actions follow each row, rather than the whole statement. */
  protected boolean actsAtOnce() {
    return false;
  }

  private static boolean covers(Index index, List<Integer> columns) {
    return !columns.contains(-1)
        && index.keys().size() == columns.size()
        && Set.copyOf(index.columns()).equals(Set.copyOf(columns));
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
