package org.patois.stock;

import com.google.common.collect.Iterables;
import java.lang.reflect.Modifier;
import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.tree.BlockStatement;
import org.apache.calcite.linq4j.tree.ConstantExpression;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.FunctionExpression;
import org.apache.calcite.linq4j.tree.MethodCallExpression;
import org.apache.calcite.linq4j.tree.ParameterExpression;
import org.apache.calcite.linq4j.tree.Primitive;
import org.apache.calcite.linq4j.tree.Shuttle;
import org.apache.calcite.linq4j.tree.Statement;
import org.jspecify.annotations.Nullable;
import org.patois.session.Session;
import org.patois.standard.call.Boxes;
import org.patois.standard.call.RunContext;

/** Changes to the code that Calcite generates for a statement. */
final class CodeRevision extends Shuttle {
  /** Calcite does not inline a variable whose name starts so. */
  private final ParameterExpression session =
      Expressions.parameter(Modifier.FINAL, Session.class, "_session");

  private CodeRevision() {}

  /** Takes code whose context is a {@link RunContext}. */
  static BlockStatement of(BlockStatement code) {
    CodeRevision revision = new CodeRevision();
    Expression run =
        Expressions.call(Expressions.convert_(DataContext.ROOT, RunContext.class), "execution");
    return prefixed(
        Expressions.declare(Modifier.FINAL, revision.session, Expressions.call(run, "session")),
        code.accept(new Adders()).accept(revision));
  }

  private static BlockStatement prefixed(Statement first, BlockStatement rest) {
    return Expressions.block(Iterables.concat(List.of(first), rest.statements));
  }

  /**
   * Calcite's joins never look for a cancellation, but they call a lambda for each pair of rows.
   */
  @Override
  @SuppressWarnings("rawtypes") // Calcite declares it so.
  public Expression visit(FunctionExpression lambda, BlockStatement body) {
    Statement check = Expressions.statement(Expressions.call(session, "checkCancelled"));
    return super.visit(lambda, lambda.parameterList.size() == 2 ? prefixed(check, body) : body);
  }

  /**
   * Calcite checks the range even of a cast that widens, which would slow every sum of integers.
   */
  @Override
  public Expression visit(
      MethodCallExpression call, @Nullable Expression target, List<Expression> arguments) {
    boolean widens =
        call.method.getDeclaringClass() == Primitive.class
            && call.method.getName().equals("integerCast")
            && arguments.get(0) instanceof ConstantExpression to
            && to.value == Primitive.LONG
            && Primitive.ofBoxOr(arguments.get(1).getType()) == Primitive.INT;
    return widens
        ? Expressions.call(Boxes.class, "widened", arguments.get(1))
        : super.visit(call, target, arguments);
  }
}
