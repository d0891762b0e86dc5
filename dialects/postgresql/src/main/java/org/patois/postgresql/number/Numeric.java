package org.patois.postgresql.number;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.type.Ordering;
import org.patois.type.ScaledDecimal;

/**
 * An exact decimal that remembers its scale, or NaN, or an infinity. Equality and order go by
 * value, with NaN greatest. A value that fits is held as a scaled long.
 */
public final class Numeric implements Comparable<Numeric>, Ordering.Ordered, ScaledDecimal {
  /** The most digits after the point. */
  public static final int MAX_SCALE = 16383;

  /** The most digits before the point. */
  public static final int MAX_INTEGER_DIGITS = 131072;

  private static final int SPECIAL = -1;
  private static final long HASH_PRIME = Integer.MAX_VALUE;
  private static final long[] POWERS_OF_TEN = new long[MAX_COMPACT_SCALE + 1];

  static {
    POWERS_OF_TEN[0] = 1;
    for (int i = 1; i < POWERS_OF_TEN.length; i++) {
      POWERS_OF_TEN[i] = POWERS_OF_TEN[i - 1] * 10;
    }
  }

  public static final Numeric ZERO = new Numeric(0, 0, null);
  public static final Numeric ONE = new Numeric(1, 0, null);
  public static final Numeric NEGATIVE_INFINITY = new Numeric(-1, SPECIAL, BigDecimal.ZERO);
  public static final Numeric POSITIVE_INFINITY = new Numeric(1, SPECIAL, BigDecimal.ZERO);
  public static final Numeric NAN = new Numeric(2, SPECIAL, BigDecimal.ZERO);

  /** The digits of a compact value; for a special one, its rank relative to finite values. */
  private final long unscaled;

  private final int scale;

  /** Null exactly when the value is compact, so that fast paths need one test. */
  private final @Nullable BigDecimal big;

  private Numeric(long unscaled, int scale, @Nullable BigDecimal big) {
    this.unscaled = unscaled;
    this.scale = scale;
    this.big = big;
  }

  public static Numeric of(long value) {
    return new Numeric(value, 0, null);
  }

  /** The value {@code unscaled / 10^scale}. */
  public static Numeric of(long unscaled, int scale) {
    return scale >= 0 && scale <= MAX_COMPACT_SCALE
        ? new Numeric(unscaled, scale, null)
        : of(BigDecimal.valueOf(unscaled, scale));
  }

  /** Keeps the scale, unless it is negative. Refuses a value with too many digits. */
  public static Numeric of(BigDecimal value) {
    if (value.scale() >= 0
        && value.scale() <= MAX_COMPACT_SCALE
        && value.precision() <= MAX_COMPACT_SCALE) {
      // This way makes no BigInteger.
      return new Numeric(value.scaleByPowerOfTen(value.scale()).longValue(), value.scale(), null);
    } else if (value.scale() > MAX_SCALE
        || (value.signum() != 0 && (long) value.precision() - value.scale() > MAX_INTEGER_DIGITS)) {
      throw overflow();
    }
    BigDecimal plain = value.scale() < 0 ? value.setScale(0) : value;
    if (plain.scale() <= MAX_COMPACT_SCALE) {
      BigInteger digits = plain.unscaledValue();
      if (digits.bitLength() < Long.SIZE) {
        return new Numeric(digits.longValue(), plain.scale(), null);
      }
    }
    return new Numeric(0, plain.scale(), plain);
  }

  /** The infinity of a sign; NaN for zero. */
  static Numeric infinity(int sign) {
    return sign == 0 ? NAN : sign > 0 ? POSITIVE_INFINITY : NEGATIVE_INFINITY;
  }

  static SqlError overflow() {
    return SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("value overflows numeric format");
  }

  @Override
  public boolean isCompact() {
    return big == null;
  }

  @Override
  public long unscaled() {
    return unscaled;
  }

  /** The number of digits shown after the point, for a finite value. */
  @Override
  public int scale() {
    return scale;
  }

  @Override
  public Numeric withUnscaled(long digits) {
    return of(digits, scale());
  }

  @Override
  public Numeric withoutTrailingZeros() {
    if (big != null) {
      return isFinite() ? of(big.stripTrailingZeros()) : this;
    }
    long digits = unscaled;
    int places = scale;
    for (; places > 0 && digits % 10 == 0; places--) {
      digits /= 10;
    }
    return places == scale ? this : new Numeric(digits, places, null);
  }

  public boolean isFinite() {
    return scale != SPECIAL;
  }

  public boolean isNaN() {
    return scale == SPECIAL && unscaled == 2;
  }

  public boolean isInfinite() {
    return scale == SPECIAL && unscaled != 2;
  }

  /** -1, 0 or 1. NaN counts as positive. */
  public int signum() {
    return big == null || scale == SPECIAL ? Long.signum(unscaled) : big.signum();
  }

  /** The value, which must be finite. */
  public BigDecimal toBigDecimal() {
    if (scale == SPECIAL) {
      throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("%s is not a finite number", this);
    }
    return big == null ? BigDecimal.valueOf(unscaled, scale) : big;
  }

  /** The nearest double, which may be infinite or zero where the value is not. */
  public double toDouble() {
    if (big == null && unscaled > -(1L << 53) && unscaled < 1L << 53) {
      return unscaled / (double) POWERS_OF_TEN[scale];
    }
    return Double.parseDouble(isFinite() ? toBigDecimal().toString() : toString());
  }

  public Numeric add(Numeric other) {
    if (big == null && other.big == null) {
      int common = Math.max(scale, other.scale);
      long a = unscaledAt(common);
      long b = other.unscaledAt(common);
      long sum = a + b;
      if (a != Long.MIN_VALUE && b != Long.MIN_VALUE && ((a ^ sum) & (b ^ sum)) >= 0) {
        return new Numeric(sum, common, null);
      }
    }
    return addLarge(other);
  }

  public Numeric subtract(Numeric other) {
    if (big == null && other.big == null) {
      int common = Math.max(scale, other.scale);
      long a = unscaledAt(common);
      long b = other.unscaledAt(common);
      long difference = a - b;
      if (a != Long.MIN_VALUE && b != Long.MIN_VALUE && ((a ^ b) & (a ^ difference)) >= 0) {
        return new Numeric(difference, common, null);
      }
    }
    return addLarge(other.negate());
  }

  /** The digits of a compact value at a scale no less than its own; the least long on overflow. */
  long unscaledAt(int wanted) {
    if (wanted == scale) {
      return unscaled;
    }
    long factor = POWERS_OF_TEN[wanted - scale];
    long product = unscaled * factor;
    return Math.multiplyHigh(unscaled, factor) == product >> 63 ? product : Long.MIN_VALUE;
  }

  private Numeric addLarge(Numeric other) {
    if (isFinite() && other.isFinite()) {
      return of(toBigDecimal().add(other.toBigDecimal()));
    }
    return isNaN() || other.isNaN() ? NAN : infinity(rank() + other.rank());
  }

  public Numeric multiply(Numeric other) {
    if (big == null && other.big == null && scale + other.scale <= MAX_COMPACT_SCALE) {
      long product = unscaled * other.unscaled;
      if (Math.multiplyHigh(unscaled, other.unscaled) == product >> 63) {
        return new Numeric(product, scale + other.scale, null);
      }
    }
    return multiplyLarge(other);
  }

  private Numeric multiplyLarge(Numeric other) {
    if (isFinite() && other.isFinite()) {
      BigDecimal product = toBigDecimal().multiply(other.toBigDecimal());
      return of(product.setScale(Math.min(product.scale(), MAX_SCALE), RoundingMode.HALF_UP));
    }
    return isNaN() || other.isNaN() ? NAN : infinity(signum() * other.signum());
  }

  public Numeric negate() {
    if (big == null && unscaled != Long.MIN_VALUE) {
      return new Numeric(-unscaled, scale, null);
    }
    return isFinite() ? of(toBigDecimal().negate()) : isNaN() ? NAN : infinity(-signum());
  }

  /** Rounds to a number of digits after the point, or before it if that is negative. */
  public Numeric round(int digits, RoundingMode mode) {
    if (digits == scale && digits >= 0) {
      return this;
    }
    if (big == null && digits >= 0 && digits < scale && mode == RoundingMode.HALF_UP) {
      long divisor = POWERS_OF_TEN[scale - digits];
      return new Numeric(unscaled / divisor + unscaled % divisor * 2 / divisor, digits, null);
    }
    return isFinite() ? of(toBigDecimal().setScale(digits, mode)) : this;
  }

  /** Whether a finite value is less than {@code 10^exponent} in size. */
  boolean isBelowPowerOfTen(int exponent) {
    int digits = exponent + scale;
    if (big == null && digits >= 0 && digits <= MAX_COMPACT_SCALE) {
      return unscaled < POWERS_OF_TEN[digits] && unscaled > -POWERS_OF_TEN[digits];
    }
    return signum() == 0 || toBigDecimal().precision() <= digits;
  }

  private int rank() {
    return scale == SPECIAL ? (int) unscaled : 0;
  }

  @Override
  public int compareTo(Numeric other) {
    if (big == null && other.big == null) {
      int common = Math.max(scale, other.scale);
      long a = unscaledAt(common);
      long b = other.unscaledAt(common);
      if (a != Long.MIN_VALUE && b != Long.MIN_VALUE) {
        return Long.compare(a, b);
      }
    }
    return compareLarge(other);
  }

  @Override
  public Object plain() {
    return isFinite() ? toBigDecimal() : (Object) toDouble();
  }

  private int compareLarge(Numeric other) {
    return isFinite() && other.isFinite()
        ? toBigDecimal().compareTo(other.toBigDecimal())
        : Integer.compare(rank(), other.rank());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Numeric that && compareTo(that) == 0;
  }

  /** The value times 10^18 modulo a prime, which trailing zeros do not change. */
  @Override
  public int hashCode() {
    if (big == null) {
      long factor = POWERS_OF_TEN[MAX_COMPACT_SCALE - scale] % HASH_PRIME;
      return (int) (Math.floorMod(unscaled, HASH_PRIME) * factor % HASH_PRIME);
    }
    BigInteger prime = BigInteger.valueOf(HASH_PRIME);
    BigInteger factor = BigInteger.TEN.modPow(BigInteger.valueOf(MAX_COMPACT_SCALE - scale), prime);
    return big.unscaledValue().multiply(factor).mod(prime).intValue() + rank();
  }

  /** PostgreSQL's output text. */
  @Override
  public String toString() {
    if (isFinite()) {
      return toBigDecimal().toPlainString();
    }
    return isNaN() ? "NaN" : unscaled > 0 ? "Infinity" : "-Infinity";
  }
}
