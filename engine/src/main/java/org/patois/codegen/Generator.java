package org.patois.codegen;

import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;
import org.patois.eval.Interpreter;
import org.patois.plan.Exprs;
import org.patois.typing.Dialect;

/** Generates the code for one plan. */
public final class Generator {
  /** The interface of the classes generated for single expressions. */
  public interface Body {
    @Nullable Object evaluate(@Nullable Object[] row, Frame frame, Object[] references);
  }

  final Dialect dialect;
  private final Interpreter interpreter;

  public Generator(Dialect dialect, Interpreter interpreter) {
    this.dialect = dialect;
    this.interpreter = interpreter;
  }

  Evaluator interpret(RexNode expression) {
    return interpreter.compile(expression);
  }

  /** The kernel for a scan or an aggregate; null if the plan cannot be fused into one loop. */
  public @Nullable Kernel kernel(RelNode plan) {
    Loop loop = Loop.of(plan);
    return loop == null ? null : new Kernel(loop, this);
  }

  /** An expression over rows of objects, compiled. */
  public Evaluator evaluator(RexNode expression) {
    if (Exprs.isTrivial(expression)) {
      return interpret(expression);
    }
    Code code = new Code();
    Value result =
        new ExpressionWriter(
                code,
                this,
                false,
                column ->
                    Value.nullable(code.declare(Object.class, "row[" + column + "]"), Object.class))
            .write(expression);
    code.line("return " + result.boxedOrNull() + ";");
    Body body =
        JavaCompiler.compile(
            Body.class,
            String.format(
                "public Object evaluate(Object[] row, %s frame, Object[] references) {%n%s}",
                Code.typeName(Frame.class), code.text()));
    Object[] references = code.references();
    return (row, frame) -> body.evaluate(row, frame, references);
  }
}
