package org.patois.cockroachdb.number;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.Types;
import java.util.List;
import org.patois.cockroachdb.codec.CockroachCodec;
import org.patois.error.SqlState;
import org.patois.session.Session;

/** The type DECIMAL, whose modifiers are a precision and a scale. */
final class DecimalCodec extends CockroachCodec<Decimal> {
  DecimalCodec() {
    super("decimal", Decimal.class, Types.NUMERIC);
  }

  @Override
  protected Decimal read(String text, List<Integer> modifiers, Session session) {
    if (!GoFloatCodec.NUMBER.matcher(text).matches()) {
      if (text.matches("(?i)[-+]?inf(inity)?")) {
        return Decimal.of(
            text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
      }
      if (text.matches("(?i)[-+]?s?nan\\d*")) {
        return Decimal.NAN;
      }
      throw invalid("parse mantissa: " + text);
    }
    if (text.length() > 100_000 || text.matches(".*[eE][-+]?0*[1-9]\\d{5,}")) {
      throw invalid("exponent out of range");
    }
    return Decimal.of(new BigDecimal(text));
  }

  @Override
  public List<Integer> checkModifiers(String typeName, List<Integer> modifiers) {
    int precision = modifiers.get(0);
    int scale = modifiers.size() > 1 ? modifiers.get(1) : 0;
    if (modifiers.size() > 2 || scale < 0 || scale > precision || scale > Decimal.MAX_EXPONENT) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "scale (%d) must be between 0 and precision (%d)", scale, precision);
    }
    return List.of(precision, scale);
  }

  @Override
  public Decimal fit(Decimal value, List<Integer> modifiers, boolean explicit) {
    int precision = modifiers.get(0);
    int scale = modifiers.get(1);
    if (!value.isFinite() || precision == 0) {
      return value;
    }
    BigDecimal rounded = value.toBigDecimal().setScale(scale, RoundingMode.HALF_UP);
    if (rounded.precision() > precision) {
      throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error(
          "%svalue with precision %d, scale %d must round to an absolute value less than %s",
          explicit ? "" : "type DECIMAL(" + precision + (scale > 0 ? "," + scale : "") + "): ",
          precision,
          scale,
          precision == scale ? "1" : "10^" + (precision - scale));
    }
    return Decimal.of(rounded);
  }

  @Override
  public Object toJdbc(Decimal value, Session session) {
    return value.isFinite() ? value.toBigDecimal() : (Object) value.toDouble();
  }
}
