package org.patois.cockroachdb.number;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.patois.cockroachdb.codec.CockroachCodec;
import org.patois.postgresql.number.FloatCodec;
import org.patois.postgresql.number.FloatText;
import org.patois.session.Session;
import org.patois.session.Setting;
import org.patois.type.Collation;
import org.patois.type.Ordering;

/** Floats, read and written as Go does. NaN is the least, and every width holds a double. */
public final class GoFloatCodec extends CockroachCodec<Double> implements Ordering {
  /** Starts at 3, for the shortest exact text, as the JDBC driver of PostgreSQL sets it. */
  static final Setting<Integer> EXTRA_DIGITS =
      new Setting<>("extra_float_digits", 3, FloatCodec.EXTRA_DIGITS.parser(), String::valueOf);

  static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

  GoFloatCodec(int jdbcType) {
    super("float", Double.class, jdbcType);
  }

  @Override
  protected Double read(String text, List<Integer> modifiers, Session session) {
    if (!NUMBER.matcher(text).matches()) {
      if (text.matches("(?i)[-+]?inf(inity)?|nan")) {
        return text.equalsIgnoreCase("nan")
            ? Double.NaN
            : text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
      }
      throw invalid("strconv.ParseFloat: parsing \"" + text + "\": invalid syntax");
    }
    double value = Double.parseDouble(text);
    if (Double.isInfinite(value)) {
      throw invalid("strconv.ParseFloat: parsing \"" + text + "\": value out of range");
    }
    return value;
  }

  @Override
  public String format(Double value, Session session) {
    if (value.isInfinite()) {
      return value < 0 ? "-Inf" : "+Inf";
    }
    int extra = session.get(EXTRA_DIGITS);
    if (extra < 3 || value == 0 || value.isNaN()) {
      return FloatText.rounded(value, Math.max(1, 15 + extra));
    }
    return shortest(value);
  }

  /** Inside a container, a small whole number shows that it is a float. */
  @Override
  public String formatInArray(Double value, Session session) {
    if (!Double.isFinite(value)) {
      return format(value, session);
    }
    return value == Math.rint(value) && Math.abs(value) < 1e6 ? value.toString() : shortest(value);
  }

  private static String shortest(double value) {
    BigDecimal digits = Decimal.of(value).toBigDecimal();
    int exponent = digits.precision() - digits.scale() - 1;
    return exponent >= -4 && exponent < 6
        ? digits.toPlainString()
        : String.format(
            Locale.ROOT, "%se%+03d", digits.scaleByPowerOfTen(-exponent).toPlainString(), exponent);
  }

  static int compareFloats(double a, double b) {
    return a < b ? -1 : a > b ? 1 : Boolean.compare(Double.isNaN(b), Double.isNaN(a));
  }

  @Override
  public Ordering ordering(Collation collation) {
    return this;
  }

  @Override
  public int compare(Object a, Object b) {
    return compareFloats((Double) a, (Double) b);
  }

  @Override
  public Object key(Object value) {
    return (Double) value + 0.0; // Adding zero turns -0 into 0.
  }

  @Override
  public Object plain(Object value) {
    return ((Double) value).isNaN() ? false : value;
  }
}
