package org.patois.sqlite.validate;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.patois.catalog.Column;
import org.patois.plan.Exprs;
import org.patois.plan.Modification;
import org.patois.sqlite.value.Affinity;
import org.patois.sqlite.value.SqliteTypes;
import org.patois.typing.Typed;
import org.patois.validate.Binding;
import org.patois.validate.change.Assignments;
import org.patois.validate.change.Target;
import org.patois.validate.scope.Attribute;

/** SQLite's way of filling a row. */
final class SqliteAssignments extends Assignments {
  private final boolean unconverted;

  /** If unconverted, INSERT leaves most values for {@link #conversions} to give their affinity. */
  SqliteAssignments(Target target, Binding binding, boolean unconverted) {
    super(target, binding);
    this.unconverted = unconverted;
  }

  @Override
  protected boolean isImplied(Attribute column) {
    return !columns.get(position(column, Modification.Kind.INSERT)).isComputed();
  }

  @Override
  protected boolean allowsShortRows() {
    return false;
  }

  /** The first value counts, except that the last of the rowid's names wins. */
  @Override
  protected boolean takesSecondValue(List<SqlNode> targets, int position) {
    return position == table.rowKey();
  }

  /** The row to store, over an unconverted one. */
  List<RexNode> conversions() {
    List<RexNode> row = new ArrayList<>();
    columns.forEach(
        column ->
            row.add(
                binding
                    .typing
                    .assign(Typed.of(new RexInputRef(row.size(), SqliteTypes.VALUE)), column)
                    .rex()));
    return row;
  }

  /** Reading a REAL column makes an integer a real, even before it is stored. */
  @Override
  protected Typed store(Typed value, int position) {
    Column column = columns.get(position);
    boolean real =
        Affinity.of(binding.typing.read(column, position)) == Affinity.REAL
            && value.type().valueClass() != String.class
            && !value.isUntyped();
    if (!unconverted || position == table.rowKey()) {
      return binding.typing.assign(value, column);
    }
    Column lax =
        Column.plain(column.name(), SqliteTypes.VALUE, real ? "REAL" : "", column.collation());
    return Typed.of(Exprs.relabel(binding.typing.assign(value, lax).rex(), column.type()));
  }
}
