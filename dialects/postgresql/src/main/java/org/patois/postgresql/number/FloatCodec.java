package org.patois.postgresql.number;

import java.sql.Types;
import org.patois.error.SqlState;
import org.patois.postgresql.input.InputText;
import org.patois.session.Session;
import org.patois.session.Setting;
import org.patois.type.Codec;
import org.patois.type.Collation;
import org.patois.type.Ordering;

/** The two float types. NaN is the greatest value and equals itself; the two zeros are equal. */
public abstract class FloatCodec<T extends Number> extends Codec<T> implements Ordering {
  /** Above zero, output is the shortest that reads back exactly; otherwise it is rounded. */
  public static final Setting<Integer> EXTRA_DIGITS =
      new Setting<>("extra_float_digits", 1, (text, old) -> readExtraDigits(text), String::valueOf);

  private FloatCodec(Class<T> valueClass, int jdbcType) {
    super(valueClass, jdbcType);
  }

  private static int readExtraDigits(String text) {
    long digits;
    try {
      digits = (long) Math.rint(Double.parseDouble(text));
    } catch (NumberFormatException e) {
      throw InputText.invalidSetting("extra_float_digits", text);
    }
    if (digits < -15 || digits > 3) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "%d is outside the valid range for parameter \"extra_float_digits\" (-15 .. 3)", digits);
    }
    return (int) digits;
  }

  /** Compares in SQL order. */
  public static int compareFloats(double a, double b) {
    return a == b ? 0 : Double.compare(a, b);
  }

  @Override
  public Ordering ordering(Collation collation) {
    return this;
  }

  @Override
  public int compare(Object a, Object b) {
    return compareFloats(((Number) a).doubleValue(), ((Number) b).doubleValue());
  }

  @Override
  public Object key(Object value) {
    return ((Number) value).doubleValue() + 0.0; // Adding zero turns -0 into 0.
  }

  @Override
  public Object plain(Object value) {
    return key(value);
  }

  static final class Real extends FloatCodec<Float> {
    Real() {
      super(Float.class, Types.REAL);
    }

    @Override
    public Float parse(String text, Session session) {
      return FloatText.readFloat(text);
    }

    @Override
    public String format(Float value, Session session) {
      int extra = session.get(EXTRA_DIGITS);
      return extra > 0
          ? FloatText.shortest(value.floatValue())
          : FloatText.rounded(value, Math.max(1, 6 + extra));
    }
  }

  static final class DoublePrecision extends FloatCodec<Double> {
    DoublePrecision() {
      super(Double.class, Types.DOUBLE);
    }

    @Override
    public Double parse(String text, Session session) {
      return FloatText.readDouble(text);
    }

    @Override
    public String format(Double value, Session session) {
      int extra = session.get(EXTRA_DIGITS);
      return extra > 0
          ? FloatText.shortest(value.doubleValue())
          : FloatText.rounded(value, Math.max(1, 15 + extra));
    }
  }
}
