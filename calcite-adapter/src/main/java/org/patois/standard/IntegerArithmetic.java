package org.patois.standard;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;
import org.patois.interop.CalciteTypes;
import org.patois.interop.Kind;
import org.patois.interop.StandardCalls;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.standard.call.Carriers;
import org.patois.standard.call.Operators;
import org.patois.standard.call.Value;

/**
 * A dynamic dialect's arithmetic, as Calcite's own on primitives. That is exact where the host's
 * types prove that each operand is an integer, and that no result can overflow.
 */
final class IntegerArithmetic {
  /** A sign, and one bit more, so that no value is the one whose negation overflows. */
  private static final int MOST_BITS = Long.SIZE - 2;

  private static final int MOST_LEVELS = 10;

  private final RexBuilder builder;

  /** A BIGINT whose magnitude is at most 2 to the power of {@code bits}. */
  private record Bounded(RexNode rex, int bits) {}

  IntegerArithmetic(Operators operators) {
    this.builder = operators.builder;
  }

  /** Null unless an expression is such arithmetic, or compares its results. */
  @Nullable RexNode of(Expr expr, List<Value> row) {
    if (expr.operation() instanceof Operation.Compare compare
        && compare.comparison() != Comparison.SAME
        && compare.ordering().ordersNumbersByValue()
        && !StandardForms.compares(compare.comparison(), compare.ordering(), expr.getOperands())) {
      Bounded left = bounded(expr.operand(0), row, MOST_LEVELS);
      Bounded right = bounded(expr.operand(1), row, MOST_LEVELS);
      return left == null || right == null
          ? null
          : builder.makeCall(StandardCalls.operator(compare.comparison()), left.rex, right.rex);
    }
    Bounded value = bounded(expr, row, MOST_LEVELS);
    return value == null ? null : value.rex;
  }

  private @Nullable Bounded bounded(RexNode given, List<Value> row, int levels) {
    RexNode node = Exprs.unlabelled(given);
    if (node instanceof RexInputRef reference) {
      return column(row.get(reference.getIndex()));
    } else if (Exprs.valueOf(node) instanceof Long number) {
      BigDecimal value = BigDecimal.valueOf(number);
      return within(builder.makeBigintLiteral(value), value.unscaledValue().bitLength());
    }
    Expr expr = (Expr) node;
    String name =
        expr.operation() instanceof Operation.Invoke call && call.routine().builtIn()
            ? call.routine().name()
            : expr.operation() == Operation.Control.COALESCE ? "coalesce" : null;
    if (name == null || levels == 0 || expr.getOperands().size() != 2) {
      return null;
    }
    Bounded left = bounded(expr.operand(0), row, levels - 1);
    Bounded right = left == null ? null : bounded(expr.operand(1), row, levels - 1);
    return left == null || right == null ? null : operation(name, left, right);
  }

  private @Nullable Bounded column(Value column) {
    RelDataType type = column.rex().getType();
    if (!Carriers.isInteger(column.type())
        || CalciteTypes.kind(type) != Kind.INTEGER
        || type.getSqlTypeName() == SqlTypeName.BIGINT) {
      return null;
    }
    RelDataTypeFactory types = builder.getTypeFactory();
    RelDataType wide =
        types.createTypeWithNullability(types.createSqlType(SqlTypeName.BIGINT), type.isNullable());
    return new Bounded(builder.makeCast(wide, column.rex()), Integer.SIZE - 1);
  }

  private @Nullable Bounded operation(String name, Bounded left, Bounded right) {
    Function<SqlOperator, RexNode> call =
        operator -> builder.makeCall(operator, left.rex, right.rex);
    boolean divides =
        right.rex instanceof RexLiteral divisor
            && !Objects.equals(divisor.getValueAs(Long.class), 0L);
    return switch (name) {
      case "+" -> within(call.apply(SqlStdOperatorTable.PLUS), Math.max(left.bits, right.bits) + 1);
      case "-" ->
          within(call.apply(SqlStdOperatorTable.MINUS), Math.max(left.bits, right.bits) + 1);
      case "*" -> within(call.apply(SqlStdOperatorTable.MULTIPLY), left.bits + right.bits);
      case "/" -> divides ? within(call.apply(SqlStdOperatorTable.DIVIDE), left.bits) : null;
      case "%" -> divides ? within(call.apply(SqlStdOperatorTable.MOD), right.bits) : null;
      case "coalesce" ->
          within(call.apply(SqlStdOperatorTable.COALESCE), Math.max(left.bits, right.bits));
      // Its first operand is written twice, so that must be a column.
      case "nullif" ->
          left.rex.isA(SqlKind.CAST)
              ? within(
                  builder.makeCall(
                      SqlStdOperatorTable.CASE,
                      call.apply(SqlStdOperatorTable.EQUALS),
                      builder.makeNullLiteral(left.rex.getType()),
                      left.rex),
                  left.bits)
              : null;
      default -> null;
    };
  }

  private static @Nullable Bounded within(RexNode value, int bits) {
    return bits <= MOST_BITS ? new Bounded(value, bits) : null;
  }
}
