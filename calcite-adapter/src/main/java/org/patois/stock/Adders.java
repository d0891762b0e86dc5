package org.patois.stock;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.adapter.enumerable.BasicAggregateLambdaFactory;
import org.apache.calcite.linq4j.function.Function2;
import org.apache.calcite.linq4j.tree.BlockStatement;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.FunctionExpression;
import org.apache.calcite.linq4j.tree.GotoStatement;
import org.apache.calcite.linq4j.tree.MemberDeclaration;
import org.apache.calcite.linq4j.tree.MethodCallExpression;
import org.apache.calcite.linq4j.tree.NewExpression;
import org.apache.calcite.linq4j.tree.ParameterExpression;
import org.apache.calcite.linq4j.tree.Shuttle;
import org.apache.calcite.linq4j.tree.Statement;
import org.jspecify.annotations.Nullable;

/**
 * Joins the lambdas that add a row to each aggregate of a group. Calcite keeps them in a linked
 * list, and so makes a call that the JIT cannot inline for each aggregate of each row.
 */
final class Adders extends Shuttle {
  /** The JIT does not compile a very long method. */
  private static final int MOST_JOINED = 16;

  /** The statement {@code accumulatorAdders.add((acc, in) -> {...; return acc;})}. */
  private record Adder(MethodCallExpression call, FunctionExpression<?> lambda) {
    static @Nullable Adder of(Statement statement) {
      return statement instanceof GotoStatement plain
              && plain.expression instanceof MethodCallExpression call
              && call.targetExpression instanceof ParameterExpression list
              && list.name.startsWith("accumulatorAdders")
              && call.expressions.size() == 1
              && call.expressions.get(0) instanceof FunctionExpression<?> lambda
              && lambda.body != null
              && returnsFirstParameter(lambda, lambda.body)
          ? new Adder(call, lambda)
          : null;
    }

    private static boolean returnsFirstParameter(
        FunctionExpression<?> lambda, BlockStatement body) {
      return body.statements
          .get(body.statements.size() - 1)
          .equals(Expressions.return_(null, lambda.parameterList.get(0)));
    }

    boolean belongsWith(Adder other) {
      return call.targetExpression == other.call.targetExpression
          && lambda.parameterList.equals(other.lambda.parameterList);
    }

    /** In a block of its own, since each adder names its variables alike. */
    Statement work() {
      List<Statement> body = requireNonNull(lambda.body).statements;
      return Expressions.block(body.subList(0, body.size() - 1));
    }
  }

  @Override
  public BlockStatement visit(BlockStatement block, List<Statement> statements) {
    List<Statement> revised = new ArrayList<>();
    List<Adder> run = new ArrayList<>();
    for (Statement statement : statements) {
      Adder adder = Adder.of(statement);
      if (adder == null) {
        run.clear();
        revised.add(statement);
      } else if (run.isEmpty() || run.size() == MOST_JOINED || !adder.belongsWith(run.get(0))) {
        run = new ArrayList<>(List.of(adder));
        revised.add(statement);
      } else {
        run.add(adder);
        revised.set(revised.size() - 1, joined(run));
      }
    }
    return super.visit(block, revised);
  }

  @Override
  public Expression visit(
      NewExpression creation,
      List<Expression> arguments,
      @Nullable List<MemberDeclaration> members) {
    return creation.type == BasicAggregateLambdaFactory.class
        ? Expressions.new_(SoleAdderFactory.class, arguments)
        : super.visit(creation, arguments, members);
  }

  private static Statement joined(List<Adder> adders) {
    Adder first = adders.get(0);
    List<Statement> body = new ArrayList<>(adders.stream().map(Adder::work).toList());
    body.add(Expressions.return_(null, first.lambda.parameterList.get(0)));
    Expression lambda =
        Expressions.lambda(Function2.class, Expressions.block(body), first.lambda.parameterList);
    return Expressions.statement(
        Expressions.call(first.call.targetExpression, first.call.method, lambda));
  }
}
