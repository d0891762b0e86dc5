package org.patois.cockroachdb.number;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.type.Ordering;

/** A decimal that keeps its exponent, as in the General Decimal Arithmetic. NaN is the least. */
public final class Decimal implements Comparable<Decimal>, Ordering.Ordered {
  public static final Decimal NAN = new Decimal(BigDecimal.ZERO, Double.NaN);
  static final int MAX_EXPONENT = 2000;

  /** For the operations that are not exact. */
  static final MathContext CONTEXT = new MathContext(20, RoundingMode.HALF_UP);

  private final BigDecimal value;

  /** NaN or an infinity; zero for a finite value. */
  private final double special;

  private Decimal(BigDecimal value, double special) {
    this.value = value;
    this.special = special;
  }

  public static Decimal of(long value) {
    return new Decimal(BigDecimal.valueOf(value), 0);
  }

  public static Decimal of(BigDecimal value) {
    // Most values are far from the limits, and need not count their digits.
    if (value.signum() != 0
        && (Math.abs((long) value.scale()) > 1000 || value.precision() > 1000)) {
      long exponent = value.precision() - 1L - value.scale();
      if (Math.abs(exponent) > MAX_EXPONENT) {
        throw outOfRange(exponent > 0);
      }
    }
    return new Decimal(value, 0);
  }

  /** The shortest decimal that reads back as this float. */
  public static Decimal of(double value) {
    return Double.isFinite(value)
        ? of(new BigDecimal(NumberOutput.toString(value, true)).stripTrailingZeros())
        : new Decimal(BigDecimal.ZERO, value);
  }

  static SqlError outOfRange(boolean large) {
    return SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error(large ? "overflow" : "underflow, subnormal");
  }

  public boolean isFinite() {
    return special == 0;
  }

  public boolean isNaN() {
    return Double.isNaN(special);
  }

  /** The value, if it is finite. */
  public BigDecimal toBigDecimal() {
    return value;
  }

  public double toDouble() {
    return isFinite() ? Double.parseDouble(value.toString()) : special;
  }

  /** The sign, or the special value: float arithmetic on these gives the special results. */
  double outline() {
    return isFinite() ? value.signum() : special;
  }

  @Override
  public int compareTo(Decimal other) {
    return isFinite() && other.isFinite()
        ? value.compareTo(other.value)
        : GoFloatCodec.compareFloats(special, other.special);
  }

  @Override
  public Object plain() {
    return isFinite() ? value : Double.isNaN(special) ? false : (Object) special;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Decimal that && compareTo(that) == 0;
  }

  @Override
  public int hashCode() {
    return value.stripTrailingZeros().hashCode() + Double.hashCode(special);
  }

  @Override
  public String toString() {
    return isFinite() ? value.toString() : Double.toString(special);
  }
}
