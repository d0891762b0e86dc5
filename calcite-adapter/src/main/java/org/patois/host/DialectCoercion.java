package org.patois.host;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.sql.SqlBinaryOperator;
import org.apache.calcite.sql.SqlCallBinding;
import org.apache.calcite.sql.type.SqlTypeFamily;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.implicit.TypeCoercionImpl;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.interop.CalciteTypes;
import org.patois.plan.Comparison;
import org.patois.syntax.Literal;
import org.patois.type.DataType;
import org.patois.typing.Dialect;
import org.patois.typing.Typed;
import org.patois.typing.Typing;

/**
 * Lets a stock validator convert operands only where the dialect would. Calcite gives a string
 * literal the type CHAR, so that type stands for the dialect's untyped literal.
 */
public final class DialectCoercion extends TypeCoercionImpl {
  private final Typing typing;
  private final CalciteTypes mapping;
  private final RelDataTypeFactory types;

  public DialectCoercion(Dialect dialect, RelDataTypeFactory types, SqlValidator validator) {
    super(types, validator);
    this.typing = dialect.typing(RowExpression.environment(dialect, dialect.newSession()));
    this.mapping = new CalciteTypes(dialect);
    this.types = types;
  }

  private Typed sample(RelDataType type) {
    return type.getSqlTypeName() == SqlTypeName.CHAR || type.getSqlTypeName() == SqlTypeName.NULL
        ? typing.literal(Literal.Kind.NULL, "")
        : typing.read(mapping.column("", type), 0);
  }

  /** Whichever of two types the dialect chose, or else the standard type for its choice. */
  private @Nullable RelDataType choose(
      @Nullable RelDataType a,
      @Nullable RelDataType b,
      BinaryOperator<Typed> choice,
      Supplier<@Nullable RelDataType> standard) {
    if (a == null || b == null) {
      return null;
    }
    Typed first = sample(a);
    Typed second = sample(b);
    try {
      DataType chosen = choice.apply(first, second).type();
      boolean isFirst = first.type().is(chosen);
      if (isFirst == second.type().is(chosen) || a.getFamily() == b.getFamily()) {
        return standard.get();
      }
      return types.createTypeWithNullability(isFirst ? a : b, a.isNullable() || b.isNullable());
    } catch (SqlError refused) {
      return null;
    }
  }

  @Override
  public @Nullable RelDataType getWiderTypeForTwo(
      @Nullable RelDataType a, @Nullable RelDataType b, boolean toString) {
    return choose(
        a,
        b,
        (x, y) -> typing.unify(List.of(x, y), "CASE", null).get(0),
        () -> super.getWiderTypeForTwo(a, b, toString));
  }

  @Override
  public @Nullable RelDataType commonTypeForBinaryComparison(
      @Nullable RelDataType a, @Nullable RelDataType b) {
    return choose(
        a,
        b,
        (x, y) -> typing.operands(Comparison.EQUAL, x, y).left(),
        () -> super.commonTypeForBinaryComparison(a, b));
  }

  @Override
  public boolean binaryArithmeticCoercion(SqlCallBinding call) {
    return hasOperator(call) && super.binaryArithmeticCoercion(call);
  }

  @Override
  public boolean builtinFunctionCoercion(
      SqlCallBinding call, List<RelDataType> operands, List<SqlTypeFamily> families) {
    return (!(call.getOperator() instanceof SqlBinaryOperator) || hasOperator(call))
        && super.builtinFunctionCoercion(call, operands, families);
  }

  private boolean hasOperator(SqlCallBinding call) {
    try {
      typing.operator(
          call.getOperator().getName(),
          Lists.transform(call.collectOperandTypes(), this::sample),
          null);
    } catch (SqlError refused) {
      return false;
    }
    return true;
  }
}
