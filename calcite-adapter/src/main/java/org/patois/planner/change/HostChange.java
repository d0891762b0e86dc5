package org.patois.planner.change;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.patois.catalog.HostTable;
import org.patois.catalog.TableDefinition;
import org.patois.error.SqlError;
import org.patois.plan.Exprs;
import org.patois.plan.Modification;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.plan.Spool;
import org.patois.plan.TableRead;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;
import org.patois.validate.Validated;

/**
 * A change of a host's table, as a query for the rows concerned.
 *
 * @param rows its columns are the table's, as they were (none for INSERT), and then the new values
 * @param read the old columns that decide whether a row changes, and how
 * @param assigned the columns that get a value, which for INSERT leaves out those that take their
 *     default
 */
public record HostChange(
    Modification.Kind kind, HostTable table, RelNode rows, List<Integer> assigned, BitSet read) {

  /**
   * Takes the plan of a statement that was validated against a stand-in, and what is behind that.
   */
  public static HostChange of(Validated statement, Function<TableDefinition, HostTable> targets) {
    if (statement.returnsRows()) {
      throw SqlError.unsupported("RETURNING, or a query that changes rows, on a host's table,");
    }
    return of(statement.plan(), targets);
  }

  private static HostChange of(RelNode plan, Function<TableDefinition, HostTable> targets) {
    if (plan instanceof Project) {
      return of(plan.getInput(0), targets);
    } else if (plan instanceof Spool item && !item.modifies) {
      HostChange inner = of(item.getInput(0), targets);
      return new HostChange(
          inner.kind,
          inner.table,
          new Spool(inner.rows, item.getInput(1), item.slot, false),
          inner.assigned,
          inner.read);
    }
    if (!(plan instanceof Modification change) || change.kind == Modification.Kind.MERGE) {
      throw SqlError.unsupported("MERGE, or a change in WITH, on a host's table,");
    } else if (!change.clauses.equals(Modification.Clauses.NONE)) {
      throw SqlError.unsupported("a clause on conflicts, on a host's table,");
    }
    TableDefinition standIn = (TableDefinition) change.table;
    HostTable table = targets.apply(standIn);
    return change.kind == Modification.Kind.INSERT
        ? insert(change.input(), standIn, table)
        : change(change, standIn, table);
  }

  private static HostChange insert(RelNode input, TableDefinition standIn, HostTable table) {
    List<List<RexNode>> rows =
        input instanceof RowList list
            ? list.rows
            : List.of(
                input instanceof Project project ? project.getProjects() : Plans.columns(input));
    List<Integer> assigned = new ArrayList<>();
    for (int i = 0; i < standIn.columns().size(); i++) {
      int column = i;
      long defaults = rows.stream().filter(row -> isDefault(row.get(column), standIn)).count();
      if (defaults == 0) {
        assigned.add(column);
      } else if (defaults < rows.size()) {
        throw SqlError.unsupported("DEFAULT in only some of the rows, on a host's table,");
      }
    }
    RelNode values =
        Plans.project(input, assigned.stream().map(i -> Plans.column(input, i)).toList());
    return new HostChange(Modification.Kind.INSERT, table, values, assigned, new BitSet());
  }

  private static boolean isDefault(RexNode value, TableDefinition standIn) {
    return standIn.columns().stream().anyMatch(column -> column.expression() == value);
  }

  private static HostChange change(Modification change, TableDefinition standIn, HostTable table) {
    int width = standIn.columns().size();
    RelNode picked = change.input();
    List<RexNode> after = List.of();
    if (change.kind == Modification.Kind.UPDATE) {
      after = Util.last(((Project) picked).getProjects(), width);
      picked = picked.getInput(0);
    }
    RelNode input = overHost(picked, standIn, table);
    List<RexNode> values = new ArrayList<>();
    for (DataType type : table.columnTypes()) {
      values.add(Exprs.relabel(Plans.column(input, values.size()), type));
    }
    List<Integer> assigned = new ArrayList<>();
    for (int i = 0; i < after.size(); i++) {
      if (isDefault(after.get(i), standIn)) {
        throw SqlError.unsupported("SET to DEFAULT, on a host's table,");
      } else if (!(after.get(i) instanceof RexInputRef old && old.getIndex() == i)) {
        assigned.add(i);
      }
    }
    // An UPDATE that changes nothing still counts its rows.
    if (assigned.isEmpty() && !after.isEmpty()) {
      assigned.add(0);
    }
    assigned.stream().map(after::get).forEach(values::add);
    BitSet read = Exprs.columns(Util.last(values, assigned.size()));
    for (RelNode step = picked; step instanceof Filter filter; step = filter.getInput()) {
      read.or(Exprs.columns(filter.getCondition()));
    }
    return new HostChange(change.kind, table, Plans.project(input, values), assigned, read);
  }

  /** A host's rows have no positions, by which FROM and LIMIT would pick them. */
  private static RelNode overHost(RelNode picked, TableDefinition standIn, HostTable table) {
    if (picked instanceof Filter) {
      return Plans.mapInputs(picked, input -> overHost(input, standIn, table));
    } else if (!(picked instanceof TableRead)) {
      throw SqlError.unsupported("FROM, USING, ORDER BY or LIMIT in a change of a host's table");
    }
    RelNode read = TableRead.whole(picked.getCluster(), table, false);
    List<RexNode> columns = new ArrayList<>();
    standIn
        .columnTypes()
        .forEach(type -> columns.add(Exprs.relabel(Plans.column(read, columns.size()), type)));
    columns.add(Exprs.constant(null, PseudoTypes.ANY));
    return Plans.project(read, columns);
  }

  /** How many of the columns of {@link #rows} are old ones. */
  int oldWidth() {
    return Plans.width(rows) - assigned.size();
  }

  /** The rows with only some of their old columns. */
  RelNode rowsWith(List<Integer> old) {
    List<RexNode> all = Plans.columns(rows);
    List<RexNode> kept = new ArrayList<>(old.stream().map(all::get).toList());
    kept.addAll(Util.last(all, assigned.size()));
    return Plans.project(rows, kept);
  }
}
