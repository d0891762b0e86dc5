package org.patois.eval;

import org.patois.error.SqlError;
import org.patois.plan.Operation;
import org.patois.type.ArrayValue;

/** Evaluators for the operations that evaluate their operands lazily, or more than once. */
final class ControlFlow {
  private ControlFlow() {}

  static Evaluator of(Operation.Control control, Evaluator[] operands) {
    return switch (control) {
      case AND -> junction(operands, Boolean.FALSE);
      case OR -> junction(operands, Boolean.TRUE);
      case NOT ->
          (row, frame) ->
              operands[0].evaluate(row, frame) instanceof Boolean truth ? (Object) !truth : null;
      case IS_NULL -> (row, frame) -> operands[0].evaluate(row, frame) == null;
      case IS_TRUE -> operands[0]::holds;
      case CASE -> choice(operands);
      case COALESCE -> coalesce(operands);
      case LET -> let(operands[0], operands[1]);
      case SUBJECT -> (row, frame) -> frame.subject();
      case ELEMENT -> (row, frame) -> frame.element();
      case ANY -> quantifier(operands[0], operands[1], Boolean.TRUE);
      case ALL -> quantifier(operands[0], operands[1], Boolean.FALSE);
      case MAP ->
          (row, frame) ->
              operands[0].evaluate(row, frame) instanceof ArrayValue array
                  ? array.map(element -> frame.withElement(element, operands[1], row))
                  : null;
      case RELABEL, RECHECK -> operands[0];
      case TRY -> attempt(operands);
    };
  }

  /** AND or OR: the first operand with the deciding value ends it. */
  private static Evaluator junction(Evaluator[] operands, Boolean deciding) {
    return (row, frame) -> {
      boolean unknown = false;
      for (Evaluator operand : operands) {
        Object truth = operand.evaluate(row, frame);
        if (deciding.equals(truth)) {
          return deciding;
        }
        unknown |= truth == null;
      }
      return unknown ? null : (Object) !deciding;
    };
  }

  private static Evaluator choice(Evaluator[] operands) {
    return (row, frame) -> {
      int last = operands.length - 1;
      for (int i = 0; i < last; i += 2) {
        if (operands[i].holds(row, frame)) {
          return operands[i + 1].evaluate(row, frame);
        }
      }
      return operands[last].evaluate(row, frame);
    };
  }

  private static Evaluator coalesce(Evaluator[] operands) {
    return (row, frame) -> {
      Object value = null;
      for (int i = 0; value == null && i < operands.length; i++) {
        value = operands[i].evaluate(row, frame);
      }
      return value;
    };
  }

  private static Evaluator let(Evaluator value, Evaluator body) {
    return (row, frame) -> frame.withSubject(value.evaluate(row, frame), body, row);
  }

  private static Evaluator quantifier(Evaluator values, Evaluator test, Boolean deciding) {
    return (row, frame) -> {
      if (!(values.evaluate(row, frame) instanceof ArrayValue array)) {
        return null;
      }
      boolean unknown = false;
      for (int i = 0; i < array.size(); i++) {
        Object truth = frame.withElement(array.get(i), test, row);
        if (deciding.equals(truth)) {
          return deciding;
        }
        unknown |= truth == null;
      }
      return unknown ? null : (Object) !deciding;
    };
  }

  private static Evaluator attempt(Evaluator[] operands) {
    return (row, frame) -> {
      try {
        return operands[0].evaluate(row, frame);
      } catch (SqlError e) {
        e.rethrowIfFinal();
        if (operands.length > 2 && !e.state().equals(operands[2].evaluate(row, frame))) {
          throw e;
        }
        return operands[1].evaluate(row, frame);
      }
    };
  }
}
