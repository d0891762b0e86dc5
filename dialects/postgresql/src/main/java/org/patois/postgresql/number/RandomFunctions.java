package org.patois.postgresql.number;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.patois.error.SqlState;
import org.patois.function.SqlFunction;
import org.patois.function.Volatility;
import org.patois.session.Session;

/** Pseudo-random numbers. A seed repeats a sequence, though not PostgreSQL's own. */
public final class RandomFunctions {
  private RandomFunctions() {}

  @SqlFunction(
      value = "random() -> float8",
      help = "A random number from 0 up to 1.",
      volatility = Volatility.VOLATILE)
  public static double random(Session session) {
    return session.random().nextDouble();
  }

  @SqlFunction(
      value = "random(min int4, max int4) -> int4",
      help = "A random integer between two bounds, inclusive.",
      volatility = Volatility.VOLATILE)
  public static int randomInteger(Session session, int min, int max) {
    return (int) randomBigint(session, min, max);
  }

  @SqlFunction(
      value = "random(min int8, max int8) -> int8",
      help = "A random integer between two bounds, inclusive.",
      volatility = Volatility.VOLATILE)
  public static long randomBigint(Session session, long min, long max) {
    return between(session, BigInteger.valueOf(min), BigInteger.valueOf(max)).longValue();
  }

  @SqlFunction(
      value = "random(min numeric, max numeric) -> numeric",
      help = "A random number between two bounds, inclusive, with as many decimals as they have.",
      volatility = Volatility.VOLATILE)
  public static Numeric randomNumeric(Session session, Numeric min, Numeric max) {
    int scale = Math.max(min.scale(), max.scale());
    return Numeric.of(
        new BigDecimal(
            between(session, digits(min, scale, "lower"), digits(max, scale, "upper")), scale));
  }

  private static BigInteger digits(Numeric bound, int scale, String which) {
    if (!bound.isFinite()) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "%s bound cannot be %s", which, bound.isNaN() ? "NaN" : "infinity");
    }
    return bound.toBigDecimal().setScale(scale).unscaledValue();
  }

  private static BigInteger between(Session session, BigInteger min, BigInteger max) {
    BigInteger span = max.subtract(min);
    if (span.signum() < 0) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "lower bound must be less than or equal to upper bound");
    }
    BigInteger offset;
    do {
      offset = new BigInteger(span.bitLength(), session.random());
    } while (offset.compareTo(span) > 0);
    return min.add(offset);
  }

  @SqlFunction(
      value = "random_normal(mean float8 = 0, stddev float8 = 1) -> float8",
      help = "A random number from a normal distribution.",
      volatility = Volatility.VOLATILE)
  public static double normal(Session session, double mean, double deviation) {
    return mean + deviation * session.random().nextGaussian();
  }

  @SqlFunction(
      value = "setseed(float8) -> void",
      help = "Seeds the session's random numbers with a value from -1 to 1.",
      volatility = Volatility.VOLATILE)
  public static String setSeed(Session session, double seed) {
    if (!(Math.abs(seed) <= 1)) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "setseed parameter %s is out of allowed range [-1,1]", FloatText.rounded(seed, 6));
    }
    session.random().setSeed((long) (seed * 0x1p47));
    return "";
  }
}
