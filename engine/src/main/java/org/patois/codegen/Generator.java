package org.patois.codegen;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;
import org.patois.eval.Interpreter;
import org.patois.plan.AggregateUse;
import org.patois.plan.Exprs;
import org.patois.typing.Dialect;

/** Generates the code for one plan. */
public final class Generator {
  /** The interface of the classes generated for single expressions. */
  public interface Body {
    @Nullable Object evaluate(@Nullable Object[] row, Frame frame, Object[] references);
  }

  private static final int COST_OF_RESULT = 5;

  private final Dialect dialect;
  private final Interpreter interpreter;
  private final Consumer<String> kernelReader;

  public Generator(Dialect dialect, Interpreter interpreter) {
    this(dialect, interpreter, source -> {});
  }

  /** Takes what is shown the Java of each kernel. */
  public Generator(Dialect dialect, Interpreter interpreter, Consumer<String> kernelReader) {
    this.kernelReader = kernelReader;
    this.dialect = dialect;
    this.interpreter = interpreter;
  }

  Evaluator interpret(RexNode expression) {
    return interpreter.compile(expression);
  }

  public Dialect dialect() {
    return dialect;
  }

  Kernel.Body compile(String source) {
    kernelReader.accept(source);
    return JavaCompiler.compile(Kernel.Body.class, source);
  }

  /** Whether an expression, which may be left to the interpreter, fits in a kernel. */
  public static boolean fits(RexNode expression) {
    return cost(expression) <= ExpressionWriter.MAX_NODES;
  }

  /** Whether an expression is so large that a kernel leaves it to the interpreter. */
  public static boolean isInterpreted(RexNode expression) {
    return expression.nodeCount() > ExpressionWriter.MAX_NODES;
  }

  /** Whether a kernel can call an aggregate. */
  public static boolean fits(AggregateUse use) {
    return Code.canName(use.call().routine().aggregateClass())
        && cost(use.expressions()) <= ExpressionWriter.MAX_NODES;
  }

  private static int cost(RexNode node) {
    return isInterpreted(node) ? Exprs.columns(node).cardinality() : node.nodeCount();
  }

  private static int cost(List<RexNode> nodes) {
    return nodes.stream().mapToInt(Generator::cost).sum();
  }

  /** Splits some work into runs that are each small enough for one kernel. */
  public static <T> List<List<T>> split(List<T> items, Function<T, List<RexNode>> expressions) {
    List<List<T>> runs = new ArrayList<>();
    int room = 0;
    for (T item : items) {
      int cost = COST_OF_RESULT + cost(expressions.apply(item));
      if (cost > room) {
        runs.add(new ArrayList<>());
        room = ExpressionWriter.MAX_NODES;
      }
      room -= cost;
      Util.last(runs).add(item);
    }
    return runs;
  }

  /** Lists the rows for which a condition holds in a {@link Scratch}, and returns their count. */
  public Kernel selection(RexNode condition) {
    return new Kernel(this, List.of(condition), (loop, targets) -> loop.select(condition));
  }

  /** Writes each value to an {@link Output}. */
  public Kernel projection(List<RexNode> values) {
    return new Kernel(
        this,
        values,
        (loop, targets) -> {
          for (int i = 0; i < values.size(); i++) {
            loop.store(values.get(i), i);
          }
        });
  }

  /** As {@link AggregateWriter} describes. */
  public Kernel aggregation(List<AggregateUse> uses, boolean grouped, boolean countsRows) {
    return new Kernel(
        this,
        uses.stream().flatMap(use -> use.expressions().stream()).toList(),
        (loop, targets) -> new AggregateWriter(loop, grouped).write(uses, targets, countsRows));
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
