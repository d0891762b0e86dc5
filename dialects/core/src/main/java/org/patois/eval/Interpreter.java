package org.patois.eval;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.function.CallSite;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Operation;
import org.patois.session.Session;
import org.patois.type.ArrayValue;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/** Turns an expression into a tree of evaluators. */
public final class Interpreter {
  private final Cells cells;
  private final Function<Expr, Evaluator> subQueries;

  public Interpreter(Cells cells, Function<Expr, Evaluator> subQueries) {
    this.cells = cells;
    this.subQueries = subQueries;
  }

  /** An interpreter for expressions that hold no query. */
  public static Interpreter standalone() {
    return new Interpreter(
        new Cells(),
        query -> {
          throw SqlError.unsupported("a sub-query in this place");
        });
  }

  /** The value of an expression that reads no row, parameter or table. */
  public static @Nullable Object valueOf(RexNode expression, Session session) {
    return standalone().compile(expression).evaluate(Evaluator.NO_ROW, new Frame(session));
  }

  public Evaluator[] compile(List<? extends RexNode> nodes) {
    Evaluator[] evaluators = new Evaluator[nodes.size()];
    for (int i = 0; i < evaluators.length; i++) {
      evaluators[i] = compile(nodes.get(i));
    }
    return evaluators;
  }

  public Evaluator compile(RexNode node) {
    if (node instanceof RexInputRef column) {
      int index = column.getIndex();
      return (row, frame) -> row[index];
    }
    Expr expr = (Expr) node;
    Operation operation = expr.operation();
    if (operation instanceof Operation.Constant constant) {
      Object value = constant.value();
      return (row, frame) -> value;
    } else if (operation instanceof Operation.Parameter parameter) {
      int index = parameter.index();
      return (row, frame) -> frame.parameter(index);
    } else if (operation instanceof Operation.Variable variable) {
      int cell = cells.of(variable.slot());
      return (row, frame) -> frame.get(cell);
    } else if (operation instanceof Operation.SubQuery) {
      return subQueries.apply(expr);
    } else if (operation instanceof Operation.InList list && list.hashed()) {
      ValueSet set = ValueSet.of(expr);
      Evaluator value = compile(expr.operand(0));
      return (row, frame) -> set.contains(value.evaluate(row, frame));
    }
    Evaluator[] operands = compile(expr.getOperands());
    if (operation instanceof Operation.Invoke call) {
      return call.spread() ? spread(call, operands) : invoke(call, operands);
    } else if (operation instanceof Operation.Compare compare) {
      return compare(compare.comparison(), compare.ordering(), operands[0], operands[1]);
    }
    return operation instanceof Operation.InList list
        ? inList(list.ordering(), operands)
        : ControlFlow.of((Operation.Control) operation, operands);
  }

  private static Evaluator invoke(Operation.Invoke call, Evaluator[] operands) {
    Invoker invoker = Invoker.of(call.routine(), call.site());
    return (row, frame) ->
        invoker.call(null, Evaluator.evaluateAll(operands, row, frame), frame.session(), null);
  }

  /** The number of arguments, and so the call site, is known only once the array is. */
  private static Evaluator spread(Operation.Invoke call, Evaluator[] operands) {
    CallSite site = call.site();
    int fixed = operands.length - 1;
    return (row, frame) -> {
      List<@Nullable Object> values =
          Lists.newArrayList(Evaluator.evaluateAll(operands, row, frame));
      ArrayValue array = (ArrayValue) values.remove(fixed);
      if (array == null && !site.name().equals("format")) {
        return null;
      }
      values.addAll(array == null ? List.of() : array.elements());
      List<DataType> types = new ArrayList<>(site.argumentTypes().subList(0, fixed));
      types.addAll(Collections.nCopies(values.size() - fixed, site.argumentType(fixed).element()));
      return Invoker.of(
              call.routine(), new CallSite(site.name(), types, site.resultType(), site.collation()))
          .call(null, values.toArray(), frame.session(), null);
    };
  }

  private static Evaluator compare(
      Comparison comparison, Ordering ordering, Evaluator left, Evaluator right) {
    return (row, frame) -> {
      Object a = left.evaluate(row, frame);
      Object b = right.evaluate(row, frame);
      if (a == null || b == null) {
        return comparison == Comparison.SAME ? (Object) (a == b) : null;
      }
      return comparison.holds(ordering.compare(a, b));
    };
  }

  private static Evaluator inList(Ordering ordering, Evaluator[] operands) {
    return (row, frame) -> {
      Object value = operands[0].evaluate(row, frame);
      boolean unknown = false;
      for (int i = 1; i < operands.length; i++) {
        Object item = operands[i].evaluate(row, frame);
        if (value == null || item == null) {
          unknown = true;
        } else if (ordering.compare(value, item) == 0) {
          return true;
        }
      }
      return unknown ? null : Boolean.FALSE;
    };
  }
}
