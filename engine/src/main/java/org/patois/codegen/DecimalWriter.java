package org.patois.codegen;

import static java.util.Objects.requireNonNull;

import com.google.common.math.LongMath;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.function.Routine;
import org.patois.type.ScaledDecimal;

/** Writes numeric arithmetic on scaled longs. The code throws if a result does not fit. */
final class DecimalWriter {
  private final ExpressionWriter expressions;

  DecimalWriter(ExpressionWriter expressions) {
    this.expressions = expressions;
  }

  /** The value's digits at a scale that is no less than its own. */
  static String rescaled(Value value, int scale) {
    return scale == value.scale()
        ? value.code()
        : "Math.multiplyExact("
            + value.code()
            + ", "
            + LongMath.pow(10, scale - value.scale())
            + "L)";
  }

  /** Null where the call is not such arithmetic. */
  @Nullable Value write(Routine routine, List<Value> arguments) {
    Class<?> type = routine.signature().result().valueClass();
    if (!ScaledDecimal.class.isAssignableFrom(type) || !routine.builtIn() || arguments.isEmpty()) {
      return null;
    }
    Value a = arguments.get(0);
    if (arguments.size() == 1 && a.isWhole() && routine.name().equals("numeric")) {
      return new Value(a.as(long.class), long.class, a.isNull(), new Value.Decimal(type, 0));
    } else if (arguments.size() != 2 || !a.isDecimal() || !arguments.get(1).isDecimal()) {
      return null;
    }
    Value b = arguments.get(1);
    int common = Math.max(a.scale(), b.scale());
    int product = a.scale() + b.scale();
    return switch (routine.name()) {
      case "+" -> result(arguments, common, "addExact", rescaled(a, common), rescaled(b, common));
      case "-" ->
          result(arguments, common, "subtractExact", rescaled(a, common), rescaled(b, common));
      case "*" ->
          product > ScaledDecimal.MAX_COMPACT_SCALE
              ? null
              : result(arguments, product, "multiplyExact", a.code(), b.code());
      default -> null;
    };
  }

  private Value result(List<Value> arguments, int scale, String method, String left, String right) {
    return expressions.unlessNull(
        arguments,
        long.class,
        new Value.Decimal(requireNonNull(arguments.get(0).decimal()).type(), scale),
        false,
        "Math." + method + "(" + left + ", " + right + ")");
  }
}
