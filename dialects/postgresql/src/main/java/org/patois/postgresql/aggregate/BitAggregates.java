package org.patois.postgresql.aggregate;

import java.util.function.BinaryOperator;
import java.util.function.LongBinaryOperator;
import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.SqlAggregate;
import org.patois.postgresql.binary.BitFunctions;

/** Bitwise AND, OR and exclusive OR of all values. */
@SqlAggregate(
    value = {
      "bit_and(int2) -> int2",
      "bit_and(int4) -> int4",
      "bit_and(int8) -> int8",
      "bit_and(bit) -> bit",
      "bit_or(int2) -> int2",
      "bit_or(int4) -> int4",
      "bit_or(int8) -> int8",
      "bit_or(bit) -> bit",
      "bit_xor(int2) -> int2",
      "bit_xor(int4) -> int4",
      "bit_xor(int8) -> int8",
      "bit_xor(bit) -> bit"
    },
    help = "Combines all values bit by bit.")
public final class BitAggregates {
  private final LongBinaryOperator onIntegers;
  private final BinaryOperator<String> onStrings;
  private @Nullable Object bits;

  public BitAggregates(CallSite site) {
    switch (site.name()) {
      case "bit_and" -> {
        onIntegers = (a, b) -> a & b;
        onStrings = BitFunctions::and;
      }
      case "bit_or" -> {
        onIntegers = (a, b) -> a | b;
        onStrings = BitFunctions::or;
      }
      default -> {
        onIntegers = (a, b) -> a ^ b;
        onStrings = BitFunctions::xor;
      }
    }
  }

  public void add(Object value) {
    bits = bits == null ? value : combine(bits, value);
  }

  private Object combine(Object a, Object b) {
    if (a instanceof String string) {
      return onStrings.apply(string, (String) b);
    }
    long combined = onIntegers.applyAsLong(((Number) a).longValue(), ((Number) b).longValue());
    if (a instanceof Short) {
      return (short) combined;
    }
    if (a instanceof Integer) {
      return (int) combined;
    }
    return combined;
  }

  public void merge(BitAggregates later) {
    if (later.bits != null) {
      add(later.bits);
    }
  }

  public @Nullable Object result() {
    return bits;
  }
}
