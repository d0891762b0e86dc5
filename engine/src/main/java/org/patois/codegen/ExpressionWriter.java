package org.patois.codegen;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Primitives;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Evaluator;
import org.patois.eval.ValueSet;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.type.PseudoTypes;
import org.patois.type.ScaledDecimal;

/**
 * Writes the statements that compute an expression. What it cannot write, it leaves to the
 * interpreter, which the code then calls.
 */
final class ExpressionWriter {
  /** Beyond this the method would be too large for the JIT, so the interpreter is faster. */
  static final int MAX_NODES = 250;

  final Code code;
  final Generator generator;

  /** Whether the code may give up, by throwing, where its fast way does not apply. */
  final boolean speculative;

  private final Set<Value> simpleTexts = new HashSet<>();

  /** Whether a call takes a value of any size, so that one row may take long. */
  private boolean mayTakeLong;

  private final IntFunction<Value> columns;

  /** What has been computed on every path to the current line. */
  private Map<RexNode, Value> known = new HashMap<>();

  private @Nullable Value subject;

  ExpressionWriter(
      Code code, Generator generator, boolean speculative, IntFunction<Value> columns) {
    this.code = code;
    this.generator = generator;
    this.speculative = speculative;
    this.columns = columns;
  }

  List<Value> write(List<? extends RexNode> nodes) {
    List<Value> values = new ArrayList<>();
    nodes.forEach(node -> values.add(write(node)));
    return values;
  }

  Value write(RexNode node) {
    Value value = known.get(node);
    if (value == null) {
      value =
          node instanceof RexInputRef column
              ? columns.apply(column.getIndex())
              : compute((Expr) node);
      if (!Expr.has(node, Expr.Trait.VOLATILE) && !Expr.has(node, Expr.Trait.OPEN_SUBJECT)) {
        known.put(node, value);
      }
    }
    return value;
  }

  /** Runs a writer for code that may be skipped: nothing after it can use what it computes. */
  void conditionally(Runnable writer) {
    Map<RexNode, Value> before = new HashMap<>(known);
    writer.run();
    known = before;
  }

  private Value compute(Expr expr) {
    Operation operation = expr.operation();
    if (operation instanceof Operation.Constant constant) {
      return constant(constant.value());
    } else if (operation instanceof Operation.Parameter parameter) {
      return Value.nullable(
          code.hoist(Object.class, "frame.parameter(" + parameter.index() + ")"), Object.class);
    } else if (!canWrite(expr)) {
      return interpreted(expr);
    } else if (operation instanceof Operation.Invoke call) {
      return new CallWriter(this).write(call, write(expr.getOperands()));
    } else if (operation instanceof Operation.Compare compare) {
      return new ComparisonWriter(this)
          .compare(
              compare.comparison(),
              compare.ordering(),
              write(expr.operand(0)),
              write(expr.operand(1)));
    } else if (operation instanceof Operation.InList list) {
      return inList(expr, list);
    }
    return control(expr, (Operation.Control) operation);
  }

  private boolean canWrite(Expr expr) {
    Operation operation = expr.operation();
    if (operation instanceof Operation.InList list) {
      return list.hashed() || expr.nodeCount() <= MAX_NODES;
    } else if (expr.nodeCount() > MAX_NODES) {
      return false;
    } else if (operation instanceof Operation.Invoke call) {
      return !call.spread() && CallWriter.canCall(call.routine().method());
    } else if (operation instanceof Operation.Control control) {
      return switch (control) {
        case ANY, ALL, MAP, ELEMENT -> false;
        case TRY -> speculative;
        default -> true;
      };
    }
    return operation instanceof Operation.Compare;
  }

  private Value interpreted(Expr expr) {
    BitSet read = Exprs.columns(expr);
    boolean open = Expr.has(expr, Expr.Trait.OPEN_SUBJECT);
    String row = code.declare(Object[].class, "new Object[" + (read.length() + 1) + "]");
    read.stream()
        .forEach(
            column ->
                code.line(
                    row
                        + "["
                        + column
                        + "] = "
                        + write(new RexInputRef(column, PseudoTypes.ANY)).boxedOrNull()
                        + ";"));
    if (open) {
      code.line(row + "[" + read.length() + "] = " + requireNonNull(subject).boxedOrNull() + ";");
    }
    Evaluator evaluator =
        generator.interpret(
            open ? Exprs.bindSubject(expr, new RexInputRef(read.length(), PseudoTypes.ANY)) : expr);
    return Value.nullable(
        code.declare(
            Object.class,
            code.reference(evaluator, Evaluator.class) + ".evaluate(" + row + ", frame)"),
        Object.class);
  }

  private Value constant(@Nullable Object value) {
    if (value == null) {
      return Value.NULL;
    } else if (value instanceof Boolean || value instanceof Integer) {
      return Value.of("(" + value + ")", Primitives.unwrap(value.getClass()), Value.NEVER);
    } else if (value instanceof Long) {
      return Value.of("(" + value + "L)", long.class, Value.NEVER);
    } else if (value instanceof ScaledDecimal number && number.isCompact() && speculative) {
      return new Value(
          "(" + number.unscaled() + "L)", long.class, Value.NEVER, Value.Decimal.like(number));
    } else if (Primitives.isWrapperType(value.getClass())) {
      Class<?> type = Primitives.unwrap(value.getClass());
      return Value.of(
          code.hoist(
              type, Value.nullable(code.reference(value, Object.class), Object.class).as(type)),
          type,
          Value.NEVER);
    }
    Class<?> type = value instanceof String ? String.class : Object.class;
    Value constant = Value.of(code.reference(value, type), type, Value.NEVER);
    if (value instanceof String text && text.chars().allMatch(c -> c < Character.MIN_SURROGATE)) {
      simpleTexts.add(constant);
    }
    return constant;
  }

  /** Whether this is a constant against which the order of UTF-16 is that of code points. */
  boolean isSimpleText(Value value) {
    return simpleTexts.contains(value);
  }

  private Value inList(Expr expr, Operation.InList list) {
    Value value = write(expr.operand(0));
    if (list.hashed()) {
      return Value.nullable(
          code.declare(
              Object.class,
              code.reference(ValueSet.of(expr), ValueSet.class)
                  + ".contains("
                  + value.boxedOrNull()
                  + ")"),
          Object.class);
    }
    List<Supplier<Value>> tests = new ArrayList<>();
    expr.getOperands().stream()
        .skip(1)
        .forEach(
            item ->
                tests.add(
                    () ->
                        new ComparisonWriter(this)
                            .compare(Comparison.EQUAL, list.ordering(), value, write(item))));
    return new BranchWriter(this).junction(tests, true);
  }

  private Value control(Expr expr, Operation.Control control) {
    List<RexNode> operands = expr.getOperands();
    return switch (control) {
      case AND, OR ->
          new BranchWriter(this)
              .junction(
                  operands.stream().<Supplier<Value>>map(operand -> () -> write(operand)).toList(),
                  control == Operation.Control.OR);
      case CASE, COALESCE ->
          new BranchWriter(this).choice(operands, control == Operation.Control.CASE);
      case NOT -> {
        Value value = write(operands.get(0));
        yield Value.of(code.declare(boolean.class, value.is(false)), boolean.class, value.isNull());
      }
      case IS_NULL -> Value.of(write(operands.get(0)).isNull(), boolean.class, Value.NEVER);
      case IS_TRUE ->
          Value.of(
              code.declare(boolean.class, write(operands.get(0)).is(true)),
              boolean.class,
              Value.NEVER);
      case SUBJECT -> requireNonNull(subject);
      case LET -> {
        Value outer = subject;
        subject = write(operands.get(0));
        Value result = write(operands.get(1));
        subject = outer;
        yield result;
      }
      // Also TRY: if its operand fails, speculative code gives up.
      default -> write(operands.get(0));
    };
  }

  /** The value of some Java that may run only if none of some values is NULL. */
  Value unlessNull(
      List<Value> required,
      Class<?> type,
      Value.@Nullable Decimal decimal,
      boolean mayGiveNull,
      String java) {
    String missing = Value.anyNull(required);
    String isNull = missing.equals(Value.NEVER) ? missing : code.declare(boolean.class, missing);
    String result = code.declare(type, isNull.equals(Value.NEVER) ? java : Value.zero(type));
    if (!isNull.equals(Value.NEVER)) {
      code.line("if (!" + isNull + ") " + result + " = " + java + ";");
    }
    return mayGiveNull ? Value.nullable(result, type) : new Value(result, type, isNull, decimal);
  }

  /** A call over anything but primitives may take long. */
  void noteCall(List<Value> arguments) {
    mayTakeLong |= arguments.stream().anyMatch(value -> !value.type().isPrimitive());
  }

  boolean mayTakeLong() {
    return mayTakeLong;
  }
}
