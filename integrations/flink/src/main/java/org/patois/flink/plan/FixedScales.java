package org.patois.flink.plan;

import java.math.BigDecimal;
import java.util.List;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeFamily;
import org.apache.flink.table.types.logical.utils.LogicalTypeChecks;
import org.jspecify.annotations.Nullable;
import org.patois.flink.value.Carrier;
import org.patois.flink.value.Carriers;
import org.patois.interop.Kind;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.type.DataType;
import org.patois.type.ScaledDecimal;
import org.patois.typing.Dialect;

/**
 * Finds the decimals whose values all have one scale and a bounded number of digits, such as {@code
 * price * (1 - discount)}. Flink's DECIMAL holds these exactly, and can sum and compare them.
 */
final class FixedScales {
  private final Dialect dialect;
  private final List<Term> row;

  private record Digits(int whole, int scale) {}

  FixedScales(Dialect dialect, List<Term> row) {
    this.dialect = dialect;
    this.row = row;
  }

  @Nullable Carrier carrier(RexNode value) {
    DataType type = Exprs.typeOf(value);
    Digits digits = ScaledDecimal.class.isAssignableFrom(type.valueClass()) ? of(value) : null;
    return digits == null
        ? null
        : Carriers.decimal(type.base(), digits.whole + digits.scale, digits.scale);
  }

  private @Nullable Digits of(RexNode written) {
    RexNode value = Exprs.unlabelled(written);
    if (Kind.of(Exprs.typeOf(value)) == Kind.INTEGER && !Exprs.isConstant(value)) {
      return ofFlink(Carriers.computed(Exprs.typeOf(value)).flinkType());
    } else if (value instanceof RexInputRef column) {
      return ofFlink(row.get(column.getIndex()).carrier().flinkType());
    } else if (Exprs.valueOf(value) instanceof ScaledDecimal number && number.isCompact()) {
      int precision = BigDecimal.valueOf(number.unscaled()).precision();
      return new Digits(Math.max(0, precision - number.scale()), number.scale());
    }
    if (!(Expr.operationOf(value) instanceof Operation.Invoke call && call.routine().builtIn())) {
      return null;
    }
    List<RexNode> operands = ((Expr) value).getOperands();
    if (dialect.keepsValue(call.routine())) {
      return of(operands.get(0));
    }
    Digits a = operands.size() == 2 ? of(operands.get(0)) : null;
    Digits b = a == null ? null : of(operands.get(1));
    return a == null || b == null
        ? null
        : switch (call.routine().name()) {
          case "+", "-" -> new Digits(Math.max(a.whole, b.whole) + 1, Math.max(a.scale, b.scale));
          case "*" -> new Digits(a.whole + b.whole, a.scale + b.scale);
          default -> null;
        };
  }

  private static @Nullable Digits ofFlink(LogicalType type) {
    if (!type.is(LogicalTypeFamily.EXACT_NUMERIC)) {
      return null;
    }
    int scale = LogicalTypeChecks.getScale(type);
    return new Digits(LogicalTypeChecks.getPrecision(type) - scale, scale);
  }
}
