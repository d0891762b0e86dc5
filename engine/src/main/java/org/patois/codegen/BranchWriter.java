package org.patois.codegen;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;

/** Writes the operations that skip operands: AND, OR, CASE and COALESCE. */
final class BranchWriter {
  private final ExpressionWriter expressions;
  private final Code code;

  /** The code that leads to one result; it leaves open a block in which that result is chosen. */
  private record Arm(String lead, Value result) {}

  BranchWriter(ExpressionWriter expressions) {
    this.expressions = expressions;
    this.code = expressions.code;
  }

  Value junction(List<Supplier<Value>> operands, boolean deciding) {
    String decided = code.declare(boolean.class, "false");
    String unknown = code.declare(boolean.class, "false");
    boolean[] mayBeNull = {false};
    expressions.conditionally(
        () -> {
          for (Supplier<Value> operand : operands) {
            code.line("if (!" + decided + ") {");
            Value value = operand.get();
            code.line(decided + " = " + value.is(deciding) + ";");
            if (!value.isNull().equals(Value.NEVER)) {
              code.line(unknown + " |= " + value.isNull() + ";");
              mayBeNull[0] = true;
            }
          }
          operands.forEach(operand -> code.line("}"));
        });
    return Value.of(
        deciding ? decided : "(!" + decided + ")",
        boolean.class,
        mayBeNull[0] ? "(" + unknown + " && !" + decided + ")" : Value.NEVER);
  }

  /**
   * CASE, whose operands are paired, or COALESCE. The arms are written first, to learn their form.
   */
  Value choice(List<RexNode> operands, boolean paired) {
    List<Arm> arms = new ArrayList<>();
    expressions.conditionally(
        () -> {
          for (int i = 0; i < operands.size(); i += paired ? 2 : 1) {
            arms.add(arm(operands.subList(i, Math.min(operands.size(), i + 2)), paired));
          }
        });
    List<Value> results =
        arms.stream().map(Arm::result).filter(result -> result != Value.NULL).toList();
    boolean alike = !results.isEmpty() && results.stream().allMatch(results.get(0)::hasFormOf);
    Value form = alike ? results.get(0) : Value.NULL;
    String result = code.declare(form.type(), Value.zero(form.type()));
    String isNull = code.declare(boolean.class, "true");
    for (Arm arm : arms) {
      code.line(arm.lead);
      if (arm.result != Value.NULL) {
        code.line(isNull + " = " + arm.result.isNull() + ";");
        code.line(result + " = " + (alike ? arm.result.code() : arm.result.boxedOrNull()) + ";");
      }
      code.line(arm == Util.last(arms) ? "}" : "} else {");
    }
    arms.stream().skip(1).forEach(arm -> code.line("}"));
    boolean never =
        paired
            ? arms.stream().allMatch(arm -> arm.result.isNull().equals(Value.NEVER))
            : Util.last(arms).result.isNull().equals(Value.NEVER);
    return new Value(result, form.type(), never ? Value.NEVER : isNull, form.decimal());
  }

  private Arm arm(List<RexNode> rest, boolean paired) {
    Value[] result = {Value.NULL};
    String lead =
        code.aside(
            () -> {
              Value first = expressions.write(rest.get(0));
              result[0] = first;
              code.line(
                  rest.size() == 1
                      ? "{"
                      : "if (" + (paired ? first.is(true) : "!" + first.isNull()) + ") {");
              if (paired && rest.size() > 1) {
                expressions.conditionally(() -> result[0] = expressions.write(rest.get(1)));
              }
            });
    return new Arm(lead, result[0]);
  }
}
