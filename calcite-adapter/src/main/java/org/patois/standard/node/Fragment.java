package org.patois.standard.node;

import java.util.ArrayList;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.JavaRowFormat;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.linq4j.function.Function0;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlOperator;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.execution.Execution;
import org.patois.execution.Operator;
import org.patois.execution.RowBuffer;
import org.patois.execution.Rows;
import org.patois.plan.Plans;
import org.patois.plan.TableRead;
import org.patois.standard.call.Linkage;
import org.patois.standard.call.Operators;
import org.patois.standard.call.RunContext;

/** A part of a dialect plan that our own operators run, with a {@link Feed} for each input. */
public final class Fragment {
  final String kind;
  final String name;
  final RelDataType rowType;

  /** The call by which Calcite writes it as SQL. Its operands are the queries of the inputs. */
  final SqlOperator inSql;

  private final Operator operator;
  private final Linkage linkage;
  private final Function<DataContext, @Nullable Object[]> parameters;
  private final boolean remembers;

  /**
   * Compiles a fragment.
   *
   * @param parameters gives the statement's parameters for a run
   * @param remembers whether a second read must give the same rows, though they are volatile
   */
  public Fragment(
      RelNode plan,
      Operators operators,
      int parameterCount,
      Function<DataContext, @Nullable Object[]> parameters,
      boolean remembers) {

    this.operator = operators.compiler.compile(plan);
    this.linkage = operators.linkage;
    this.parameters = parameters;
    this.remembers = remembers;
    this.rowType = operators.row(Plans.types(plan));
    this.kind =
        plan instanceof TableRead ? "TableScan" : plan.getRelTypeName().replace("Logical", "");
    this.name = operators.keep(plan instanceof TableRead scan ? scan.relation.name() : kind, this);
    this.inSql =
        new QueryOperator(operators.dialect, plan, rowType.getFieldNames(), parameterCount);
  }

  /** Generated code calls this. A row of one column is that column's value. */
  public Enumerable<@Nullable Object> bind(DataContext context, Function0<?>[] inputs) {
    Execution outer = linkage.execution(context);
    @Nullable Object[] values = Rows.concat(parameters.apply(context), inputs);
    Supplier<Execution> start = () -> outer.nested(values);
    if (!remembers) {
      return overCursors(
          () -> {
            Execution execution = start.get();
            return new Cursor(Rows.later(() -> operator.open(execution)), execution::close);
          });
    }
    Execution execution = start.get();
    if (context instanceof RunContext) {
      // Nobody ends a host's run, so it must not hold on to this one, which the last row closes.
      outer.replace(execution, execution::close);
    }
    Rows rows = Rows.later(() -> operator.open(execution));
    Rows closing =
        () -> {
          @Nullable Object[] row = rows.next();
          if (row == null) {
            execution.close();
          }
          return row;
        };
    RowBuffer buffer = new RowBuffer(new ArrayList<>(), closing);
    return enumerable(buffer::reader);
  }

  /** Rows that hold nothing to release. A row of one column is that column's value. */
  public static Enumerable<@Nullable Object> enumerable(Supplier<Rows> start) {
    return overCursors(() -> new Cursor(start.get(), () -> {}));
  }

  /** The form in which our operators take and give a node's rows. */
  public static JavaRowFormat format(RelNode node) {
    return node.getRowType().getFieldCount() == 1 ? JavaRowFormat.SCALAR : JavaRowFormat.ARRAY;
  }

  private static Enumerable<@Nullable Object> overCursors(Supplier<Cursor> cursors) {
    return new AbstractEnumerable<@Nullable Object>() {
      @Override
      public Enumerator<@Nullable Object> enumerator() {
        return cursors.get();
      }
    };
  }

  private static final class Cursor implements Enumerator<@Nullable Object> {
    private final Runnable release;
    private Rows rows;
    private @Nullable Object current;

    Cursor(Rows rows, Runnable release) {
      this.rows = rows;
      this.release = release;
    }

    @Override
    public boolean moveNext() {
      @Nullable Object[] row = rows.next();
      if (row == null) {
        rows = Rows.NONE;
        return false;
      }
      current = row.length > 1 ? row : row.length == 1 ? row[0] : Boolean.TRUE;
      return true;
    }

    @Override
    public @Nullable Object current() {
      return current;
    }

    @Override
    public void reset() {
      throw SqlError.unsupported("going back to the first row");
    }

    @Override
    public void close() {
      release.run();
    }
  }
}
