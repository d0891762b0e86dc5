package org.patois.typing;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.profile.Choice;
import org.patois.profile.Profile;
import org.patois.type.Collation;
import org.patois.type.DataType;

/** Divides as a user's profile has chosen, where that departs from its engine. */
final class Divisions {
  private final Typing typing;
  private final Profile profile;

  Divisions(Typing typing) {
    this.typing = typing;
    this.profile = typing.profile;
  }

  /** An operator as a statement writes it. */
  Typed operator(String symbol, List<Typed> operands, @Nullable DataType desired) {
    boolean divides = operands.size() == 2 && Set.of("/", "//", "%").contains(symbol);
    if (!divides || profile.choices().isEmpty()) {
      return typing.operator(symbol, operands, desired);
    }
    Typed result =
        symbol.equals("/") && typing.dialect.departs(Choice.INTEGER_DIVISION)
            ? typing.otherQuotient(operands, desired)
            : typing.operator(symbol, operands, desired);
    boolean raises = "error".equals(typing.dialect.choice(Choice.DIVISION_BY_ZERO));
    return typing.dialect.departs(Choice.DIVISION_BY_ZERO)
            && result.rex() instanceof Expr call
            && call.getOperands().size() == 2
        ? result.with(guarded(call, symbol, raises))
        : result;
  }

  /** Tests the divisor first, with each operand evaluated once. */
  private RexNode guarded(Expr division, String symbol, boolean raises) {
    boolean repeatable = division.getOperands().stream().allMatch(Exprs::isTrivial);
    Typed pair = typing.row(Lists.transform(division.getOperands(), Typed::of), List.of());
    Typed subject = Typed.of(Expr.of(Operation.Control.SUBJECT, pair.type()));
    List<RexNode> sides =
        repeatable
            ? division.getOperands()
            : List.of(typing.field(subject, 0).rex(), typing.field(subject, 1).rex());
    Typed divisor = typing.divisor(Typed.of(sides.get(1)), symbol);
    DataType type = division.dataType();
    RexNode isZero =
        Expr.of(
            new Operation.Compare(Comparison.EQUAL, divisor.type().ordering(Collation.DEFAULT)),
            typing.bool(),
            divisor.rex(),
            Exprs.constant(
                divisor.type().parse("0", typing.environment.session()), divisor.type()));
    RexNode body =
        Expr.of(
            Operation.Control.CASE,
            type,
            isZero,
            raises
                ? typing.intrinsic("$division_by_zero", type, sides.get(0))
                : Exprs.constant(null, type),
            Expr.of(division.operation(), type, sides));
    return repeatable ? body : Expr.of(Operation.Control.LET, type, pair.rex(), body);
  }
}
