package org.patois.validator;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.util.SqlShuttle;
import org.jspecify.annotations.Nullable;
import org.patois.interop.CalciteTypes;
import org.patois.interop.CalciteValues;
import org.patois.standard.call.Carriers;
import org.patois.standard.call.Operators;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/** The parameters of a statement, as Calcite's dynamic ones. */
final class HostParameters {
  private final Operators operators;
  private final CalciteValues values;
  private final List<SqlDynamicParam> nodes = new ArrayList<>();
  private final List<SqlNode> reads = new ArrayList<>();

  HostParameters(Dialect dialect, Operators operators, List<DataType> types) {
    this.operators = operators;
    this.values = new CalciteValues(dialect);
    for (DataType type : types) {
      SqlDynamicParam node = new SqlDynamicParam(nodes.size(), Nodes.POS);
      reads.add(reader(node.getIndex(), type).createCall(Nodes.POS, node));
      nodes.add(node);
    }
  }

  private ExpressionOperator reader(int index, DataType type) {
    RelDataType declared = CalciteTypes.computed(type, operators.builder.getTypeFactory());
    RelDataType carrier = operators.carrier(type);
    return new ExpressionOperator(
        "parameter#" + index,
        carrier,
        declared,
        operands -> {
          RexNode given = operands.get(0);
          if (Carriers.isInteger(type) && given.getType().equals(carrier)) {
            return given;
          }
          // Any other is taken as it comes, since Calcite's own cast may round it or fail.
          RexNode raw =
              given instanceof RexDynamicParam
                  ? operators.builder.makeDynamicParam(operators.type(SqlTypeName.ANY), index)
                  : given;
          return operators.call(
              "parameter",
              type,
              carrier,
              List.of(raw),
              (value, run) ->
                  value[0] == null ? null : values.readParameter(value[0], type, run.session()));
        });
  }

  /** A parameter as the host takes it. */
  SqlNode node(int index) {
    return nodes.get(index);
  }

  /** A parameter as a value of the dialect. */
  SqlNode read(int index) {
    return reads.get(index);
  }

  /**
   * Calcite lists parameters as it meets them, whatever their numbers. Unless that is their order,
   * this gives a query that names them all, to be put first.
   */
  @Nullable SqlNode declaration(SqlNode statement) {
    Set<SqlNode> met = new LinkedHashSet<>();
    statement.accept(
        new SqlShuttle() {
          @Override
          public SqlNode visit(SqlDynamicParam parameter) {
            met.add(parameter);
            return parameter;
          }
        });
    return List.copyOf(met).equals(nodes)
        ? null
        : SqlStdOperatorTable.VALUES.createCall(
            Nodes.POS, SqlStdOperatorTable.ROW.createCall(Nodes.POS, reads));
  }
}
