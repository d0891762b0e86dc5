package org.patois.postgresql.aggregate;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.ExactTotal;
import org.patois.function.SqlAggregate;
import org.patois.postgresql.number.DoubleOperators;
import org.patois.postgresql.number.Numeric;
import org.patois.postgresql.number.NumericOperators;
import org.patois.postgresql.number.NumericSum;
import org.patois.postgresql.number.RealOperators;

/** sum of every numeric type, and avg of the exact ones. */
public final class Sums {
  private Sums() {}

  private static @Nullable Numeric finish(Numeric total, long count, boolean average) {
    return count == 0 ? null : average ? NumericOperators.divide(total, Numeric.of(count)) : total;
  }

  /** No table has enough rows to overflow this. */
  @SqlAggregate(
      value = {"sum(int2) -> int8", "sum(int4) -> int8"},
      help = "The sum.")
  public static final class IntegerSum implements ExactTotal {
    private long sum;
    private long count;

    public void add(int value) {
      sum += value;
      count++;
    }

    @Override
    public void addTotal(long digits, int scale, long rows) {
      sum += digits;
      count += rows;
    }

    public void remove(int value) {
      sum -= value;
      count--;
    }

    public void merge(IntegerSum later) {
      sum += later.sum;
      count += later.count;
    }

    public @Nullable Long result() {
      return count == 0 ? null : sum;
    }
  }

  /** Adds in 128 bits. */
  @SqlAggregate(
      value = {
        "sum(int8) -> numeric",
        "avg(int2) -> numeric",
        "avg(int4) -> numeric",
        "avg(int8) -> numeric"
      },
      help = "The sum, or the mean.")
  public static final class BigintSum implements ExactTotal {
    private final boolean average;

    /** The total is {@code wraps * 2^64 + sum}. */
    private long sum;

    private long wraps;
    private long count;

    public BigintSum(CallSite site) {
      average = site.name().equals("avg");
    }

    public void add(long value) {
      long next = sum + value;
      if (((sum ^ next) & (value ^ next)) < 0) {
        wraps += Long.signum(value);
      }
      sum = next;
      count++;
    }

    @Override
    public void addTotal(long digits, int scale, long rows) {
      add(digits);
      count += rows - 1;
    }

    public void remove(long value) {
      long next = sum - value;
      if (((sum ^ value) & (sum ^ next)) < 0) {
        wraps -= Long.signum(value);
      }
      sum = next;
      count--;
    }

    public void merge(BigintSum later) {
      add(later.sum);
      wraps += later.wraps;
      count += later.count - 1;
    }

    public @Nullable Numeric result() {
      Numeric total =
          wraps == 0
              ? Numeric.of(sum)
              : Numeric.of(
                  new BigDecimal(
                      BigInteger.valueOf(wraps).shiftLeft(Long.SIZE).add(BigInteger.valueOf(sum))));
      return finish(total, count, average);
    }
  }

  /** Has no remove: the result's scale is that of the rows that remain. */
  @SqlAggregate(
      value = {"sum(numeric) -> numeric", "avg(numeric) -> numeric"},
      help = "The sum, or the mean.")
  public static final class DecimalSum implements ExactTotal {
    private final boolean average;
    private final NumericSum finite = new NumericSum();

    /** The sum of the NaNs and infinities; zero while there are none. */
    private Numeric special = Numeric.ZERO;

    private long count;

    public DecimalSum(CallSite site) {
      average = site.name().equals("avg");
    }

    public void add(Numeric value) {
      if (value.isFinite()) {
        finite.add(value);
      } else {
        special = special.add(value);
      }
      count++;
    }

    public void addDecimal(long digits, int scale) {
      finite.add(digits, scale);
      count++;
    }

    @Override
    public void addTotal(long digits, int scale, long rows) {
      finite.add(digits, scale);
      count += rows;
    }

    public void merge(DecimalSum later) {
      finite.add(later.finite.total());
      special = special.add(later.special);
      count += later.count;
    }

    public @Nullable Numeric result() {
      return finish(special.isFinite() ? Numeric.of(finite.total()) : special, count, average);
    }
  }

  /** Adds in single precision. Negative zero is the start that changes no first value. */
  @SqlAggregate(value = "sum(float4) -> float4", help = "The sum.")
  public static final class RealSum {
    private float sum = -0f;
    private boolean seen;

    public void add(float value) {
      sum = RealOperators.add(sum, value);
      seen = true;
    }

    public void merge(RealSum later) {
      if (later.seen) {
        add(later.sum);
      }
    }

    public @Nullable Float result() {
      return seen ? sum : null;
    }
  }

  /** Adds without compensation, as PostgreSQL does. */
  @SqlAggregate(value = "sum(float8) -> float8", help = "The sum.")
  public static final class DoubleSum {
    private double sum = -0d;
    private boolean seen;

    public void add(double value) {
      sum = DoubleOperators.add(sum, value);
      seen = true;
    }

    public void merge(DoubleSum later) {
      if (later.seen) {
        add(later.sum);
      }
    }

    public @Nullable Double result() {
      return seen ? sum : null;
    }
  }
}
