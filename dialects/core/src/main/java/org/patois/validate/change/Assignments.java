package org.patois.validate.change;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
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
import org.patois.plan.Modification;
import org.patois.profile.Switch;
import org.patois.syntax.Default;
import org.patois.syntax.Definition;
import org.patois.syntax.Mutation;
import org.patois.syntax.RowConstructor;
import org.patois.syntax.Selection;
import org.patois.syntax.Star;
import org.patois.syntax.SubQuery;
import org.patois.type.DataType;
import org.patois.typing.Typed;
import org.patois.validate.Binding;
import org.patois.validate.Habit;
import org.patois.validate.expression.ContainerBinder;
import org.patois.validate.expression.NameBinder;
import org.patois.validate.scope.Attribute;
import org.patois.validate.scope.Scope;

/** Turns the values that a statement gives for some columns into a whole row of a table. */
public class Assignments {
  /** The columns that {@link #update} has been given values for. */
  private final BitSet updated = new BitSet();

  private final Target target;
  protected final TableDefinition table;
  protected final Binding binding;
  protected final List<Column> columns;

  /** The target's columns that an INSERT without a list fills. */
  private final List<Attribute> implied;

  protected Assignments(Target target, Binding binding) {
    this.target = target;
    this.table = target.table();
    this.binding = binding;
    this.columns = table.columns();

    this.implied = target.range().attributes().stream().filter(this::isImplied).toList();
  }

  /** Whether an UPDATE has given a column a value. */
  public final boolean isUpdated(int position) {
    return updated.get(position);
  }

  /** Whether an INSERT without a list of columns fills this one. */
  protected boolean isImplied(Attribute column) {
    return true;
  }

  /** Whether such an INSERT may leave the last columns to their defaults. */
  protected boolean allowsShortRows() {
    return true;
  }

  /** Whether the second value that an INSERT gives a column replaces the first, or is dropped. */
  protected boolean takesSecondValue(List<SqlNode> targets, int position) {
    Column column = columns.get(position);
    throw targets.isEmpty()
            || targets.stream().map(Assignments::nameOf).distinct().count() == targets.size()
        ? repeated(column)
        : binding.error(Problem.DUPLICATE_COLUMN, column.name());
  }

  protected Typed store(Typed value, int position) {
    return binding.typing.assign(value, columns.get(position));
  }

  protected final int position(Attribute column, Modification.Kind kind) {
    if (column.value().rex() instanceof RexInputRef stored) {
      return stored.getIndex();
    }
    throw SqlState.FEATURE_NOT_SUPPORTED.error(
        "cannot %s column \"%s\" of view \"%s\"",
        Target.verb(kind), column.name(), target.object().name());
  }

  /** The table's column that the target of an INSERT is, or is a part of. */
  int position(SqlNode written) {
    return position(written, Modification.Kind.INSERT);
  }

  private int position(SqlNode written, Modification.Kind kind) {
    String name = nameOf(written);
    for (Attribute column : target.range().attributes()) {
      if (binding.profile.sameName(column.name(), name) || column.synonym().equals(name)) {
        return position(column, kind);
      }
    }
    if (table.rowKey() < 0 || !NameBinder.isRowKeyName(name)) {
      throw Binding.at(
          written,
          binding.error(
              kind == Modification.Kind.INSERT
                  ? Problem.NO_SUCH_INSERT_COLUMN
                  : Problem.NO_SUCH_UPDATE_COLUMN,
              name,
              target.object().name()));
    } else if (!binding.profile.has(Switch.WRITABLE_ROW_KEYS)) {
      throw Binding.at(
          written,
          SqlState.GENERATED_ALWAYS.error("the rowid of table %s is read-only", table.name()));
    }
    return table.rowKey();
  }

  private static String nameOf(SqlNode written) {
    return written instanceof Selection selection
        ? nameOf(selection.container())
        : ((SqlIdentifier) written).getSimple();
  }

  private int insertedPosition(Mutation.Insert insert, int index) {
    return insert.targets().isEmpty()
        ? position(implied.get(index), Modification.Kind.INSERT)
        : position(insert.targets().get(index));
  }

  @Nullable DataType insertedType(Mutation.Insert insert, int index) {
    return binding.has(Habit.TYPES_BY_DESIRE)
            && index < (insert.targets().isEmpty() ? implied : insert.targets()).size()
        ? columns.get(insertedPosition(insert, index)).type()
        : null;
  }

  /** The values of a row as written, with null for DEFAULT and each star expanded. */
  List<@Nullable Typed> cells(
      List<SqlNode> written, Scope scope, IntFunction<@Nullable DataType> desired) {
    List<@Nullable Typed> cells = new ArrayList<>(written.size());
    for (SqlNode cell : written) {
      if (Star.expands(cell) && binding.has(Habit.VALUES_EXPAND_STARS)) {
        new NameBinder(scope).expand(cell).forEach(field -> cells.add(field.value()));
      } else {
        cells.add(
            cell instanceof Default
                ? null
                : scope.expressions().value(cell, desired.apply(cells.size())));
      }
    }
    return cells;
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
        || (values.size() < wanted && !(allowsShortRows() && targets.isEmpty()))) {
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
    BitSet whole = new BitSet();
    for (int i = 0; i < values.size(); i++) {
      int position = insertedPosition(insert, i);
      Column column = columns.get(position);
      Typed value = values.get(i);
      SqlNode part =
          !targets.isEmpty() && targets.get(i) instanceof Selection ? targets.get(i) : null;
      if ((part == null ? assigned : whole).get(position) && !takesSecondValue(targets, position)) {
        continue;
      }
      refuseDefault(part, value);
      if (value != null) {
        boolean discarded = column.isIdentity() && insert.overriding().equals("user");
        if (column.isComputed()
            || (column.generation() == Definition.Generation.IDENTITY_ALWAYS
                && insert.overriding().isEmpty())) {
          throw binding.error(Problem.INSERT_GENERATED, column.name());
        }
        try {
          Typed stored =
              part == null
                  ? store(value, position)
                  : new ContainerBinder(scope)
                      .assign(
                          column,
                          Typed.of(
                              assigned.get(position)
                                  ? row.get(position)
                                  : Exprs.constant(null, column.type())),
                          part,
                          value);
          row.set(position, discarded ? column.defaultValue() : stored.rex());
        } catch (SqlError e) {
          throw syntax.size() == values.size() ? Binding.at(syntax.get(i), e) : e;
        }
      }
      assigned.set(position);
      whole.set(position, part == null);
    }
    return row;
  }

  private static SqlError repeated(Column column) {
    return SqlState.SYNTAX_ERROR.error("multiple assignments to same column \"%s\"", column.name());
  }

  private static void refuseDefault(@Nullable SqlNode written, @Nullable Typed value) {
    if (value == null && written instanceof Selection part) {
      throw Binding.at(
          part,
          SqlState.FEATURE_NOT_SUPPORTED.error(
              "cannot set %s to DEFAULT",
              part instanceof Selection.Subscript ? "an array element" : "a subfield"));
    }
  }

  /** The new row, over a row that starts with the old one. */
  List<RexNode> update(List<Mutation.Assignment> list, Scope scope) {
    List<RexNode> row = new ArrayList<>();
    columns.forEach(column -> row.add(new RexInputRef(row.size(), column.type())));
    BitSet assigned = new BitSet();
    BitSet whole = new BitSet();
    for (Mutation.Assignment assignment : list) {
      List<@Nullable Typed> values = values(assignment, scope);
      for (int i = 0; i < values.size(); i++) {
        SqlNode written = assignment.targets().get(i);
        int position = position(written, Modification.Kind.UPDATE);
        Column column = columns.get(position);
        refuseDefault(written, values.get(i));
        // A view has no defaults, and UPDATE does not look below it.
        Typed value =
            values.get(i) == null && target.object() != table
                ? Typed.of(Exprs.constant(null, column.type()))
                : values.get(i);
        if ((written instanceof SqlIdentifier ? assigned : whole).get(position)
            && !binding.has(Habit.LAST_ASSIGNMENT_WINS)) {
          throw repeated(column);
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
                        () -> new ContainerBinder(scope).assign(column, current, written, value))
                    .rex());
        assigned.set(position);
        whole.set(position, written instanceof SqlIdentifier);
      }
    }
    updated.or(assigned);
    return row;
  }

  private List<@Nullable Typed> values(Mutation.Assignment assignment, Scope scope) {
    SqlNode source = assignment.value();
    List<SqlNode> targets = assignment.targets();
    IntFunction<@Nullable DataType> desired =
        index ->
            index < targets.size()
                ? columns.get(position(targets.get(index), Modification.Kind.UPDATE)).type()
                : null;
    List<@Nullable Typed> values = new ArrayList<>();
    if (assignment.ofRow() && SubQuery.isScalar(source)) {
      Typed row = scope.expressions().operand(source);
      values.addAll(Objects.requireNonNullElse(row.fields(), List.of(row)));
    } else if (assignment.ofRow() && source instanceof RowConstructor row) {
      values.addAll(cells(row.fields(), scope, desired));
    } else if (assignment.ofRow() && !binding.has(Habit.COLUMN_LIST_TAKES_PLAIN_VALUE)) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error(
          "source for a multiple-column UPDATE item must be a sub-SELECT or ROW() expression");
    } else {
      values.add(
          source instanceof Default ? null : scope.expressions().value(source, desired.apply(0)));
    }
    if (values.size() != targets.size()) {
      throw binding.error(Problem.UPDATE_WIDTH, targets.size(), values.size());
    }
    return values;
  }
}
