package org.patois.cockroachdb.typing;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Exprs;
import org.patois.type.Category;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;
import org.patois.typing.Typed;

/** The types that each of CockroachDB's literals can become, the most natural first. */
final class CockroachConstants {
  static final DataType NUMBER =
      DataType.of("number", "number", Category.UNKNOWN, PseudoTypes.UNKNOWN.codec());
  static final DataType BYTES =
      DataType.of("byte string", "bytes", Category.UNKNOWN, PseudoTypes.UNKNOWN.codec());

  private static final List<String> FROM_STRING =
      List.of(
          "text",
          "bytea",
          "bool",
          "int8",
          "float8",
          "numeric",
          "date",
          "time",
          "timestamp",
          "timestamptz",
          "interval",
          "uuid",
          "jsonb",
          "varbit");

  private CockroachConstants() {}

  /** Empty for a typed value, NULL or a parameter. */
  static List<String> availableTypes(Typed value) {
    Object constant = value.isUntyped() ? Exprs.valueOf(value.rex()) : null;
    if (constant instanceof ExactNumber number) {
      if (!number.fitsLong()) {
        return List.of("numeric", "float8");
      }
      return number.integer()
          ? List.of("int8", "numeric", "float8")
          : List.of("numeric", "float8", "int8");
    }
    return constant == null
        ? List.of()
        : value.type() == BYTES ? List.of("bytea", "uuid", "text") : FROM_STRING;
  }

  static boolean isConstant(Typed value) {
    return !availableTypes(value).isEmpty();
  }

  static boolean canBecome(Typed value, DataType type) {
    List<String> available = availableTypes(value);
    return available.isEmpty()
        || (available == FROM_STRING && type.isArray())
        || available.contains(type.base().name());
  }

  /**
   * The first type that suits all of some constants. 2.0 can be an integer, but is none by choice.
   */
  static @Nullable String commonType(List<Typed> constants) {
    for (String type : availableTypes(constants.get(0))) {
      if (constants.stream().allMatch(constant -> suits(constant, type))) {
        return type;
      }
    }
    return null;
  }

  private static boolean suits(Typed constant, String type) {
    return availableTypes(constant).contains(type)
        && !(type.equals("int8")
            && Exprs.valueOf(constant.rex()) instanceof ExactNumber number
            && !number.integer());
  }

  static Typed of(ExactNumber number) {
    return Typed.of(Exprs.constant(number, NUMBER));
  }

  /** The constant that an operator makes of constants; null where it runs on typed values. */
  static @Nullable Typed fold(String symbol, List<Typed> operands) {
    if (!operands.stream().allMatch(CockroachConstants::isConstant)) {
      return null;
    }
    Object last = Exprs.valueOf(Util.last(operands).rex());
    if (Exprs.valueOf(operands.get(0).rex()) instanceof ExactNumber left) {
      ExactNumber folded =
          operands.size() == 1
              ? left.prefix(symbol)
              : last instanceof ExactNumber right ? left.infix(symbol, right) : null;
      return folded == null ? null : of(folded);
    } else if (!symbol.equals("||") || !(last instanceof String)) {
      return null;
    }
    boolean bytes = operands.stream().anyMatch(operand -> operand.type() == BYTES);
    StringBuilder joined = new StringBuilder();
    for (Typed operand : operands) {
      String text = String.valueOf(Exprs.valueOf(operand.rex()));
      joined.append(
          bytes && operand.type() != BYTES
              ? new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1)
              : text);
    }
    return Typed.of(Exprs.constant(joined.toString(), bytes ? BYTES : PseudoTypes.UNKNOWN));
  }
}
