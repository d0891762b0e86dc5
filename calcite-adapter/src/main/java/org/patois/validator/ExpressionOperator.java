package org.patois.validator;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Function;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.type.InferTypes;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.sql2rel.SqlRexContext;
import org.apache.calcite.sql2rel.SqlRexConvertlet;
import org.apache.calcite.sql2rel.StandardConvertletTable;
import org.jspecify.annotations.Nullable;
import org.patois.engine.Engine;

/**
 * A whole expression of a dialect, as one call of the values that the host computes for it. It
 * knows its type, and converts itself to standard operators and calls of declared methods.
 */
public final class ExpressionOperator extends SqlFunction implements SqlRexConvertlet {
  private final RelDataType type;
  private final @Nullable RelDataType parameterType;
  private final Function<List<RexNode>, RexNode> conversion;

  /** Calcite tells calls apart by name alone, so no two meanings may share one. */
  ExpressionOperator(String name, RelDataType type, Function<List<RexNode>, RexNode> conversion) {
    this(name, type, null, conversion);
  }

  /** With a type for the operand, which is one of the statement's parameters. */
  ExpressionOperator(
      String name,
      RelDataType type,
      @Nullable RelDataType parameterType,
      Function<List<RexNode>, RexNode> conversion) {
    super(
        name,
        SqlKind.OTHER_FUNCTION,
        ReturnTypes.explicit(type),
        parameterType == null ? null : InferTypes.explicit(List.of(parameterType)),
        OperandTypes.VARIADIC,
        SqlFunctionCategory.SYSTEM);
    this.type = type;
    this.parameterType = parameterType;
    this.conversion = conversion;
  }

  /** The convertlet of a call: its own if it is a dialect's, and else Calcite's. */
  public static @Nullable SqlRexConvertlet convertlet(SqlCall call) {
    return call.getOperator() instanceof ExpressionOperator own
        ? own
        : StandardConvertletTable.INSTANCE.get(call);
  }

  @Override
  public RelDataType deriveType(SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
    SqlValidatorScope inner = scope.getOperandScope(call);
    for (SqlNode operand : call.getOperandList()) {
      if (operand instanceof SqlDynamicParam) {
        validator.setValidatedNodeType(operand, requireNonNull(parameterType));
      } else {
        validator.deriveType(inner, operand);
      }
    }
    return type;
  }

  @Override
  public RexNode convertCall(SqlRexContext context, SqlCall call) {
    List<RexNode> operands =
        call.getOperandList().stream().map(context::convertExpression).toList();
    RexNode value = Engine.guarded(() -> conversion.apply(operands));
    return value.getType().equals(type)
        ? value
        : context.getRexBuilder().makeAbstractCast(type, value, false);
  }
}
