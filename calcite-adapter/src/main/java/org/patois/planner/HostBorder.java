package org.patois.planner;

import java.util.Arrays;
import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;
import org.patois.host.CalciteTable;
import org.patois.interop.CalciteTypes;
import org.patois.interop.CalciteValues;
import org.patois.plan.Relation;
import org.patois.session.Session;
import org.patois.standard.Border;
import org.patois.standard.call.Carriers;
import org.patois.standard.call.Operators;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/** The border in a host's plan: its own tables, and Calcite's dynamic parameters. */
final class HostBorder implements Border {
  private final HostCluster host;
  private final List<DataType> types;
  private final CalciteValues values;

  HostBorder(Dialect dialect, HostCluster host, List<DataType> types) {
    this.host = host;
    this.types = types;
    this.values = new CalciteValues(dialect);
  }

  @Override
  public RelNode scan(Relation table) {
    return host.scan(((CalciteTable) table).pathForPlanning());
  }

  @Override
  public RexNode parameter(int index, DataType type) {
    Operators operators = host.operators;
    RelDataType declared = CalciteTypes.computed(type, host.cluster.getTypeFactory());
    if (Carriers.isInteger(type) && declared.equals(operators.carrier(type))) {
      return operators.builder.makeDynamicParam(declared, index);
    }
    // Any other is taken as it comes, since Calcite's own cast may round it or fail.
    return operators.call(
        "parameter",
        type,
        operators.carrier(type),
        List.of(operators.builder.makeDynamicParam(operators.type(SqlTypeName.ANY), index)),
        (given, run) -> read(given[0], type, run.session()));
  }

  @Override
  public int parameterCount() {
    return types.size();
  }

  @Override
  public @Nullable Object[] parameters(DataContext context) {
    Session session = host.operators.linkage.session(context);
    @Nullable Object[] all = new Object[types.size()];
    Arrays.setAll(all, i -> read(context.get("?" + i), types.get(i), session));
    return all;
  }

  private @Nullable Object read(@Nullable Object given, DataType type, Session session) {
    return given == null ? null : values.readParameter(given, type, session);
  }
}
