package org.patois.planner.change;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.linq4j.function.Function1;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableModify;
import org.apache.calcite.rel.logical.LogicalTableModify;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactoryImpl;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.ColumnStrategy;
import org.apache.calcite.schema.ModifiableTable;
import org.apache.calcite.schema.Table;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.sql2rel.InitializerExpressionFactory;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.host.CalciteTable;
import org.patois.host.HostCatalog;
import org.patois.interop.CalciteValues;
import org.patois.plan.Modification;
import org.patois.standard.EnumerableStep;
import org.patois.standard.Lowered;
import org.patois.standard.Lowering;
import org.patois.standard.call.Carriers;
import org.patois.standard.call.Operators;
import org.patois.standard.call.Value;
import org.patois.typing.Dialect;

/** Plans a change of a host's table. The plan gives the number of rows. */
public final class ChangePlanner {
  private final Dialect dialect;
  private final HostCatalog catalog;
  private final Lowering lowering;
  private final Operators operators;

  public ChangePlanner(
      Dialect dialect, HostCatalog catalog, Lowering lowering, Operators operators) {
    this.dialect = dialect;
    this.catalog = catalog;
    this.lowering = lowering;
    this.operators = operators;
  }

  /** Takes Calcite's own object for the changed table. */
  public RelNode plan(HostChange change, Table changed) {
    RelDataType count =
        RelOptUtil.createDmlRowType(SqlKind.INSERT, operators.builder.getTypeFactory());
    if (changed instanceof JdbcTable jdbc) {
      JdbcChange write = new JdbcChange(dialect, operators.linkage, change, jdbc);
      return new EnumerableStep(
          lowering.inOwnValues(lowering.query(write.rows())).node(), count, write);
    }
    ModifiableTable table = (ModifiableTable) changed;
    RelOptTable target = catalog.table(((CalciteTable) change.table()).path);
    RelNode rows = hostRows(change, target);
    boolean isCollection = table.getModifiableCollection() != null;
    // Calcite's own INSERT cannot fill a field of a JDBC class. It also writes each row before it
    // computes the next, and may then read it back.
    boolean stockInserts =
        change.kind() == Modification.Kind.INSERT
            && target.getRowType().getFieldList().stream()
                .noneMatch(
                    field ->
                        RelDataTypeFactoryImpl.isJavaType(field.getType())
                            && SqlTypeUtil.isDatetime(field.getType()));
    boolean updates = change.kind() == Modification.Kind.UPDATE;
    List<String> names = target.getRowType().getFieldNames();
    TableModify modify =
        table.toModificationRel(
            rows.getCluster(),
            target,
            catalog.reader,
            isCollection && stockInserts
                ? new EnumerableStep(rows, rows.getRowType(), new Buffer())
                : rows,
            TableModify.Operation.valueOf(change.kind().name()),
            updates ? change.assigned().stream().map(names::get).toList() : null,
            updates
                ? List.copyOf(
                    Util.last(
                        operators.builder.identityProjects(rows.getRowType()),
                        change.assigned().size()))
                : null,
            false);
    return modify instanceof LogicalTableModify && isCollection && !stockInserts
        ? new EnumerableStep(rows, count, new CollectionChange(dialect, change, table, target))
        : modify;
  }

  /**
   * The input that Calcite's TableModify takes: all columns, and for UPDATE the new values after
   * them.
   */
  private RelNode hostRows(HostChange change, RelOptTable target) {
    Lowered rows = lowering.query(change.rows());
    List<RelDataTypeField> fields = target.getRowType().getFieldList();
    List<RexNode> values = new ArrayList<>();
    for (RelDataTypeField field : fields) {
      int place =
          change.kind() == Modification.Kind.INSERT
              ? change.assigned().indexOf(field.getIndex())
              : field.getIndex();
      values.add(place < 0 ? defaultOf(field, target) : stored(rows.columns().get(place), field));
    }
    for (int i = 0;
        change.kind() == Modification.Kind.UPDATE && i < change.assigned().size();
        i++) {
      values.add(
          stored(rows.columns().get(fields.size() + i), fields.get(change.assigned().get(i))));
    }
    List<String> names = new ArrayList<>(target.getRowType().getFieldNames());
    IntStream.range(names.size(), values.size()).forEach(i -> names.add("EXPR$" + i));
    return Lowered.project(rows.node(), values, SqlValidatorUtil.uniquify(names, true));
  }

  private RexNode defaultOf(RelDataTypeField field, RelOptTable target) {
    InitializerExpressionFactory defaults = target.unwrap(InitializerExpressionFactory.class);
    ColumnStrategy strategy = target.getColumnStrategies().get(field.getIndex());
    if (strategy == ColumnStrategy.NOT_NULLABLE) {
      throw missing(field);
    } else if (defaults == null || strategy == ColumnStrategy.NULLABLE) {
      return operators.builder.makeNullLiteral(
          CalciteTable.standardType(field.getType(), operators.builder.getTypeFactory()));
    }
    return operators.builder.ensureType(
        field.getType(),
        defaults.newColumnDefaultValue(target, field.getIndex(), catalog.initializer()),
        true);
  }

  private RexNode stored(Value value, RelDataTypeField field) {
    RelDataType given = value.rex().getType();
    boolean required = !field.getType().isNullable();
    if ((given.equals(field.getType()) && value.hosted() && !SqlTypeUtil.isDatetime(given))
        || (Carriers.of(value.type()) != SqlTypeName.ANY
            && given.getSqlTypeName() == field.getType().getSqlTypeName()
            && !(required && given.isNullable()))) {
      return value.rex();
    }
    JavaTypeFactory types = (JavaTypeFactory) operators.builder.getTypeFactory();
    RelDataType target =
        types.createTypeWithNullability(CalciteTable.standardType(field.getType(), types), true);
    CalciteValues values = new CalciteValues(dialect);
    return operators.call(
        "store",
        List.of(value.type(), field),
        target,
        List.of(lowering.own(value).rex()),
        (row, run) -> {
          if (row[0] == null && required) {
            throw missing(field);
          }
          return row[0] == null
              ? null
              : values.writeOperand(row[0], value.type(), target, run.session());
        });
  }

  private static SqlError missing(RelDataTypeField field) {
    return SqlState.NOT_NULL_VIOLATION.error(
        "null value in column \"%s\" violates not-null constraint", field.getName());
  }

  private record Buffer() implements EnumerableStep.Action {
    @Override
    public String name() {
      return "Buffer";
    }

    @Override
    public Enumerable<@Nullable Object> run(
        DataContext context, Function1<DataContext, Enumerable<@Nullable Object>> input) {
      return Linq4j.asEnumerable(input.apply(context).toList());
    }
  }
}
