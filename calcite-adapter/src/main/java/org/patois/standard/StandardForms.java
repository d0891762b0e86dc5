package org.patois.standard;

import com.google.common.base.CharMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.interop.StandardCalls;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.standard.call.Carriers;
import org.patois.standard.call.Operators;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/** The expressions that Calcite's standard operators compute exactly as a dialect does. */
public final class StandardForms {
  /** Calcite refuses literals outside Latin-1, and writes the others into generated code. */
  private static final CharMatcher PLAIN_TEXT =
      CharMatcher.inRange(' ', '~').and(CharMatcher.isNot('\\'));

  private static final int LONGEST_LITERAL = 1000;
  private static final int LONGEST_LIST = 20;

  private final Operators operators;
  private final RexBuilder builder;

  StandardForms(Operators operators) {
    this.operators = operators;
    this.builder = operators.builder;
  }

  /** Null if no literal holds the value. */
  @Nullable RexLiteral literal(@Nullable Object value, DataType type) {
    SqlTypeName carrier = Carriers.of(type);
    if (value == null) {
      return carrier == SqlTypeName.ANY ? null : builder.makeNullLiteral(operators.type(carrier));
    }
    boolean fits =
        value instanceof String text
            ? carrier == SqlTypeName.VARCHAR
                && text.length() <= LONGEST_LITERAL
                && PLAIN_TEXT.matchesAllOf(text)
            : carrier == SqlTypeName.BOOLEAN || Carriers.isInteger(type);
    return fits
            && builder.makeLiteral(value, builder.getTypeFactory().createSqlType(carrier), true)
                instanceof RexLiteral literal
        ? literal
        : null;
  }

  /** Takes the way to lower an operand. Null if the expression has no standard form. */
  @Nullable RexNode of(Expr expr, Function<RexNode, RexNode> lower) {
    Operation operation = expr.operation();
    List<RexNode> operands = expr.getOperands();
    if (operation instanceof Operation.Compare compare) {
      return compares(compare.comparison(), compare.ordering(), operands)
          ? compare(
              compare.comparison(), lower.apply(operands.get(0)), lower.apply(operands.get(1)))
          : null;
    } else if (operation instanceof Operation.InList list) {
      if (operands.size() < 2
          || operands.size() > LONGEST_LIST
          // Calcite asserts that no filter compares with a literal NULL.
          || operands.stream().anyMatch(Exprs::isNull)
          || !areEager(operands)
          || !compares(Comparison.EQUAL, list.ordering(), operands)) {
        return null;
      }
      RexNode value = lower.apply(operands.get(0));
      return RexUtil.composeDisjunction(
          builder,
          Exprs.map(
              Util.skip(operands), item -> compare(Comparison.EQUAL, value, lower.apply(item))));
    } else if (operation instanceof Operation.Invoke call) {
      if (!widens(call, expr)) {
        return null;
      }
      RexNode value = lower.apply(operands.get(0));
      return Carriers.isInteger(expr.dataType())
          ? builder.makeCast(operators.carrier(expr.dataType()), value)
          : value;
    }
    return control((Operation.Control) operation, expr, lower);
  }

  private @Nullable RexNode control(
      Operation.Control control, Expr expr, Function<RexNode, RexNode> lower) {
    List<RexNode> operands = expr.getOperands();
    Supplier<List<RexNode>> lowered = () -> Exprs.map(operands, lower::apply);
    boolean logical = operands.stream().allMatch(StandardForms::isCondition) && areEager(operands);
    return switch (control) {
      case AND -> logical ? RexUtil.composeConjunction(builder, lowered.get()) : null;
      case OR -> logical ? RexUtil.composeDisjunction(builder, lowered.get()) : null;
      case NOT -> logical ? builder.makeCall(SqlStdOperatorTable.NOT, lowered.get()) : null;
      case IS_TRUE -> logical ? builder.makeCall(SqlStdOperatorTable.IS_TRUE, lowered.get()) : null;
      // In SQL, this would test the fields of a row.
      case IS_NULL ->
          Exprs.typeOf(operands.get(0)).isRow()
              ? null
              : builder.makeCall(SqlStdOperatorTable.IS_NULL, lowered.get());
      case CASE -> hasUniformBranches(expr) ? choice(expr, lowered.get()) : null;
      default -> null;
    };
  }

  /**
   * A CASE without the last branches that give what ELSE gives. Calcite drops these only while it
   * builds a program, and then asserts that the program has no unused part.
   */
  private @Nullable RexNode choice(Expr expr, List<RexNode> lowered) {
    List<RexNode> parts = new ArrayList<>(lowered);
    while (parts.size() > 1 && parts.get(parts.size() - 2).equals(Util.last(parts))) {
      parts.subList(parts.size() - 3, parts.size() - 1).clear();
    }
    if (parts.size() > 1) {
      return builder.makeCall(operators.carrier(expr.dataType()), SqlStdOperatorTable.CASE, parts);
    }
    return Exprs.isHarmless(expr.operand(0)) ? parts.get(0) : null;
  }

  /** Calcite evaluates all the operands of AND and OR, so only the first may be one that fails. */
  private static boolean areEager(List<RexNode> operands) {
    return operands.stream().skip(1).allMatch(Exprs::isHarmless);
  }

  private static boolean isCondition(RexNode node) {
    return Carriers.of(Exprs.typeOf(node)) == SqlTypeName.BOOLEAN;
  }

  /** Rules reason about a CASE, and move its parts, so none of them may fail. */
  private static boolean hasUniformBranches(Expr choice) {
    List<RexNode> operands = choice.getOperands();
    SqlTypeName result = Carriers.of(choice.dataType());
    boolean uniform = operands.size() <= LONGEST_LIST && areEager(operands);
    for (int i = 0; i < operands.size(); i++) {
      boolean isTest = i % 2 == 0 && i < operands.size() - 1;
      uniform &=
          Carriers.of(Exprs.typeOf(operands.get(i))) == (isTest ? SqlTypeName.BOOLEAN : result);
    }
    return uniform;
  }

  /** A cast is named after its target type. */
  private static boolean widens(Operation.Invoke call, Expr expr) {
    return call.routine().builtIn()
        && expr.getOperands().size() == 1
        && call.routine().name().equals(expr.dataType().name())
        && (Carriers.of(expr.dataType()) == SqlTypeName.BIGINT
            ? Carriers.isInteger(Exprs.typeOf(expr.operand(0)))
            : expr.dataType().name().equals("text")
                && Carriers.of(Exprs.typeOf(expr.operand(0))) == SqlTypeName.VARCHAR);
  }

  /** A dialect's expression without the conversions that change none of its values. */
  static RexNode bare(RexNode node) {
    RexNode value = Exprs.unlabelled(node);
    return value instanceof Expr expr
            && expr.operation() instanceof Operation.Invoke call
            && widens(call, expr)
        ? bare(expr.operand(0))
        : value;
  }

  public static boolean compares(Comparison comparison, Ordering ordering, List<RexNode> operands) {
    DataType first = Exprs.typeOf(operands.get(0));
    boolean equality = comparison == Comparison.EQUAL || comparison == Comparison.NOT_EQUAL;
    return comparison != Comparison.SAME
        && Exprs.types(operands).stream()
            .allMatch(
                type ->
                    Carriers.isInteger(first)
                        ? Carriers.isInteger(type) && Carriers.sortsAlike(type, ordering)
                        : equality
                            && Carriers.of(type) == Carriers.of(first)
                            && Carriers.equatesAlike(type, ordering));
  }

  /** Integers of two widths get one, since a hash join would hold an Integer unequal to a Long. */
  RexNode compare(Comparison comparison, RexNode left, RexNode right) {
    SqlOperator operator = StandardCalls.operator(comparison);
    if (left instanceof RexDynamicParam || right instanceof RexDynamicParam) {
      return builder.makeCall(operator, unwidened(left), unwidened(right));
    } else if (left.getType().getSqlTypeName() == right.getType().getSqlTypeName()) {
      return builder.makeCall(operator, left, right);
    }
    RelDataType wide = operators.type(SqlTypeName.BIGINT);
    return builder.makeCall(
        operator, builder.ensureType(wide, left, true), builder.ensureType(wide, right, true));
  }

  /** An integer without the cast that widens it, which would hide a database's index. */
  static RexNode unwidened(RexNode value) {
    return value instanceof RexCall cast && cast.isA(SqlKind.CAST)
        ? unwidened(cast.getOperands().get(0))
        : value;
  }
}
