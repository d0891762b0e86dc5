package org.patois.validate;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.TableDefinition;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.plan.Exprs;
import org.patois.profile.Switch;
import org.patois.syntax.Definition;
import org.patois.syntax.Form;
import org.patois.syntax.Mutation;
import org.patois.syntax.Phrase;
import org.patois.type.DataType;
import org.patois.typing.Typed;

/** Turns the values that a statement gives for some columns into a whole row of a table. */
final class Assignments {
  private final TableDefinition table;
  private final Binding binding;
  private final List<Column> columns;

  /** The columns that an INSERT without a list fills. */
  private final List<Integer> implied;

  Assignments(TableDefinition table, Binding binding) {
    this.table = table;
    this.binding = binding;
    this.columns = table.columns();
    this.implied =
        IntStream.range(0, columns.size())
            .filter(
                i -> !columns.get(i).hidden() && !(binding.sqlite && columns.get(i).isComputed()))
            .boxed()
            .toList();
  }

  /** The column that a target is, or is a part of. */
  int position(SqlNode target) {
    return position(target, Problem.NO_SUCH_INSERT_COLUMN);
  }

  private int position(SqlNode target, Problem missing) {
    if (target instanceof Phrase selection) {
      return position(selection.get(0), missing);
    }
    String name = ((SqlIdentifier) target).getSimple();
    int position = table.position(name, binding.profile);
    if (position < 0 && table.rowKey() >= 0 && NameBinder.isRowKeyName(name)) {
      if (!binding.profile.has(Switch.WRITABLE_ROW_KEYS)) {
        throw Binding.at(
            target,
            SqlState.GENERATED_ALWAYS.error("the rowid of table %s is read-only", table.name()));
      }
      return table.rowKey();
    } else if (position < 0) {
      throw Binding.at(target, binding.error(missing, name, table.name()));
    }
    return position;
  }

  @Nullable DataType insertedType(Mutation.Insert insert, int index) {
    if (!binding.cockroach
        || index >= (insert.targets().isEmpty() ? implied : insert.targets()).size()) {
      return null;
    }
    return columns
        .get(
            insert.targets().isEmpty() ? implied.get(index) : position(insert.targets().get(index)))
        .type();
  }

  /**
   * The row for some values, in which null stands for DEFAULT. Errors point into their syntax, if
   * any.
   */
  List<RexNode> insert(
      Mutation.Insert insert, List<@Nullable Typed> values, List<SqlNode> syntax, Scope scope) {
    List<SqlNode> targets = insert.targets();
    int wanted = targets.isEmpty() ? implied.size() : targets.size();
    if (values.size() > wanted
        || (values.size() < wanted && (binding.sqlite || !targets.isEmpty()))) {
      throw binding.error(
          targets.isEmpty() ? Problem.INSERT_WIDTH : Problem.INSERT_LIST_WIDTH,
          values.size() > wanted
              ? "expressions than target columns"
              : "target columns than expressions",
          table.name(),
          wanted,
          values.size());
    }
    List<RexNode> row = new ArrayList<>(columns.size());
    columns.forEach(column -> row.add(column.defaultValue()));
    BitSet assigned = new BitSet();
    for (int i = 0; i < values.size(); i++) {
      int position = targets.isEmpty() ? implied.get(i) : position(targets.get(i));
      Column column = columns.get(position);
      Typed value = values.get(i);
      if (assigned.get(position)
          && targets.get(i) instanceof SqlIdentifier
          && !(binding.sqlite && position == table.rowKey())) {
        if (binding.sqlite) {
          continue;
        }
        throw SqlState.DUPLICATE_COLUMN.error(
            "column \"%s\" specified more than once", column.name());
      }
      boolean identity =
          column.generation() == Definition.Generation.IDENTITY_ALWAYS
              || column.generation() == Definition.Generation.IDENTITY_BY_DEFAULT;
      if (value != null && !(identity && insert.overriding().equals("user"))) {
        if (column.isComputed()
            || (column.generation() == Definition.Generation.IDENTITY_ALWAYS
                && insert.overriding().isEmpty())) {
          throw binding.error(Problem.INSERT_GENERATED, column.name());
        }
        Typed current =
            Typed.of(
                assigned.get(position) ? row.get(position) : Exprs.constant(null, column.type()));
        try {
          row.set(
              position,
              (targets.isEmpty()
                      ? binding.typing.assign(value, column)
                      : new ContainerBinder(scope).assign(column, current, targets.get(i), value))
                  .rex());
        } catch (SqlError e) {
          throw syntax.isEmpty() ? e : Binding.at(syntax.get(i), e);
        }
      }
      assigned.set(position);
    }
    return row;
  }

  /** The new row, over a row that starts with the old one. */
  List<RexNode> update(List<Mutation.Assignment> list, Scope scope) {
    List<RexNode> row = new ArrayList<>();
    columns.forEach(column -> row.add(new RexInputRef(row.size(), column.type())));
    BitSet assigned = new BitSet();
    for (Mutation.Assignment assignment : list) {
      List<@Nullable Typed> values = values(assignment, scope);
      for (int i = 0; i < values.size(); i++) {
        SqlNode target = assignment.targets().get(i);
        int position = position(target, Problem.NO_SUCH_UPDATE_COLUMN);
        Column column = columns.get(position);
        Typed value = values.get(i);
        if (assigned.get(position) && target instanceof SqlIdentifier && !binding.sqlite) {
          throw SqlState.SYNTAX_ERROR.error(
              "multiple assignments to same column \"%s\"", column.name());
        } else if (value != null
            && (column.isComputed()
                || column.generation() == Definition.Generation.IDENTITY_ALWAYS)) {
          throw binding.error(Problem.UPDATE_GENERATED, column.name());
        }
        Typed current = Typed.of(row.get(position));
        row.set(
            position,
            value == null
                ? column.defaultValue()
                : Binding.within(
                        assignment.value(),
                        () -> new ContainerBinder(scope).assign(column, current, target, value))
                    .rex());
        assigned.set(position);
      }
    }
    return row;
  }

  private List<@Nullable Typed> values(Mutation.Assignment assignment, Scope scope) {
    SqlNode source = assignment.value();
    List<SqlNode> targets = assignment.targets();
    List<@Nullable Typed> values = new ArrayList<>();
    if (assignment.ofRow() && Form.of(source) == Form.SUBQUERY) {
      Typed row = scope.expressions().operand(source);
      values.addAll(Objects.requireNonNullElse(row.fields(), List.of(row)));
    } else if (assignment.ofRow() && Form.of(source) != Form.ROW && !binding.sqlite) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error(
          "source for a multiple-column UPDATE item must be a sub-SELECT or ROW() expression");
    } else {
      for (SqlNode cell :
          assignment.ofRow() && source instanceof Phrase row && row.form() == Form.ROW
              ? row.getOperandList()
              : List.of(source)) {
        DataType desired =
            values.size() < targets.size()
                ? columns
                    .get(position(targets.get(values.size()), Problem.NO_SUCH_UPDATE_COLUMN))
                    .type()
                : null;
        values.add(Form.of(cell) == Form.DEFAULT ? null : scope.expressions().value(cell, desired));
      }
    }
    if (values.size() != targets.size()) {
      throw binding.error(Problem.UPDATE_WIDTH, targets.size(), values.size());
    }
    return values;
  }
}
