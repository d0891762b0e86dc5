package org.patois.cockroachdb.number;

import com.google.common.math.LongMath;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.function.LongBinaryOperator;
import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.ExactTotal;
import org.patois.function.SqlAggregate;

/** Sums, means and spreads of numbers. */
public final class NumberAggregates {
  private static final String SPREAD =
      "The sum of squared differences from the mean, the sample variance, or its root.";

  private NumberAggregates() {}

  /** Exact. Integers add up in a long until that overflows. */
  @SqlAggregate(
      value = {
        "sum(int8) -> numeric",
        "sum(numeric) -> numeric",
        "avg(int8) -> numeric",
        "avg(numeric) -> numeric"
      },
      help = "The sum or the mean.")
  public static final class ExactSum implements ExactTotal {
    private final boolean mean;
    private long count;
    private long small;
    private Decimal large = Decimal.of(0L);

    public ExactSum(CallSite site) {
      mean = site.name().equals("avg");
    }

    public void add(Object value) {
      if (value instanceof Long integer) {
        addLong(integer);
      } else {
        count++;
        large = DecimalArithmetic.add(large, value);
      }
    }

    public void addLong(long value) {
      count++;
      if (LongMath.saturatedAdd(small, value) == small + value) {
        small += value;
      } else {
        large = DecimalArithmetic.add(large, value);
      }
    }

    /** Its decimals are never held as longs, so the scale is 0. */
    @Override
    public void addTotal(long digits, int scale, long rows) {
      addLong(digits);
      count += rows - 1;
    }

    public void merge(ExactSum later) {
      count += later.count;
      large = DecimalArithmetic.add(large, DecimalArithmetic.add(later.large, later.small));
    }

    public @Nullable Decimal result() {
      Decimal sum = DecimalArithmetic.add(large, small);
      return count == 0 ? null : mean ? DecimalArithmetic.divide(sum, count) : sum;
    }
  }

  /** In the order of the rows. */
  @SqlAggregate(
      value = {"sum(float8) -> float8", "avg(float8) -> float8"},
      help = "The sum or the mean.")
  public static final class FloatSum {
    private final boolean mean;
    private long count;
    private double sum;

    public FloatSum(CallSite site) {
      mean = site.name().equals("avg");
    }

    public void add(double value) {
      count++;
      sum += value;
    }

    public void merge(FloatSum later) {
      count += later.count;
      sum += later.sum;
    }

    public @Nullable Double result() {
      return count == 0 ? null : (Double) (mean ? sum / count : sum);
    }
  }

  /** Folds that stay integers. */
  @SqlAggregate(
      value = {
        "sum_int(int8) -> int8",
        "xor_agg(int8) -> int8",
        "bit_and(int8) -> int8",
        "bit_or(int8) -> int8"
      },
      help = "The sum, or a bitwise combination, as an integer.")
  public static final class IntFold {
    private final LongBinaryOperator operator;
    private @Nullable Long folded;

    public IntFold(CallSite site) {
      operator =
          switch (site.name()) {
            case "sum_int" -> IntFunctions::add;
            case "xor_agg" -> IntFunctions::xor;
            case "bit_and" -> IntFunctions::and;
            default -> IntFunctions::or;
          };
    }

    public void add(long value) {
      folded = folded == null ? value : operator.applyAsLong(folded, value);
    }

    public void merge(IntFold later) {
      if (later.folded != null) {
        add(later.folded);
      }
    }

    public @Nullable Long result() {
      return folded;
    }
  }

  /** From the exact sums of the values and their squares. */
  @SqlAggregate(
      value = {
        "sqrdiff(int8) -> numeric",
        "sqrdiff(numeric) -> numeric",
        "variance(int8) -> numeric",
        "variance(numeric) -> numeric",
        "stddev(int8) -> numeric",
        "stddev(numeric) -> numeric"
      },
      help = SPREAD)
  public static final class ExactSpread {
    private static final MathContext INTERMEDIATE = new MathContext(25, RoundingMode.HALF_UP);

    private final String name;
    private long count;
    private Decimal sum = Decimal.of(0L);
    private Decimal squares = sum;

    public ExactSpread(CallSite site) {
      name = site.name();
    }

    public void add(Object value) {
      count++;
      sum = DecimalArithmetic.add(sum, value);
      squares = DecimalArithmetic.add(squares, DecimalArithmetic.multiply(value, value));
    }

    public void merge(ExactSpread later) {
      count += later.count;
      sum = DecimalArithmetic.add(sum, later.sum);
      squares = DecimalArithmetic.add(squares, later.squares);
    }

    public @Nullable Decimal result() {
      if (count < (name.equals("sqrdiff") ? 1 : 2)) {
        return null;
      }
      Decimal scaled =
          DecimalArithmetic.subtract(
              DecimalArithmetic.multiply(squares, count), DecimalArithmetic.multiply(sum, sum));
      if (!scaled.isFinite()) {
        return Decimal.NAN;
      }
      Decimal spread =
          Decimal.of(
              scaled
                  .toBigDecimal()
                  .divide(BigDecimal.valueOf(count), INTERMEDIATE)
                  .stripTrailingZeros());
      if (name.equals("sqrdiff")) {
        return spread;
      }
      Decimal variance = DecimalArithmetic.divide(spread, count - 1);
      return name.equals("stddev") ? DecimalFunctions.sqrt(variance) : variance;
    }
  }

  /** By Welford's method. */
  @SqlAggregate(
      value = {
        "sqrdiff(float8) -> float8",
        "variance(float8) -> float8",
        "stddev(float8) -> float8"
      },
      help = SPREAD)
  public static final class FloatSpread {
    private final String name;
    private long count;
    private double mean;
    private double spread;

    public FloatSpread(CallSite site) {
      name = site.name();
    }

    public void add(double value) {
      double difference = value - mean;
      mean += difference / ++count;
      spread += difference * (value - mean);
    }

    public void merge(FloatSpread later) {
      if (later.count > 0) {
        double difference = later.mean - mean;
        double share = (double) later.count / (count + later.count);
        spread += later.spread + (count == 0 ? 0 : difference * difference * count * share);
        mean += difference * share;
        count += later.count;
      }
    }

    public @Nullable Double result() {
      if (name.equals("sqrdiff")) {
        return count == 0 ? null : (Double) spread;
      }
      double variance = spread / (count - 1);
      return count < 2 ? null : (Double) (name.equals("stddev") ? Math.sqrt(variance) : variance);
    }
  }
}
