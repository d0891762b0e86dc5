package org.patois.postgresql.datetime;

import com.google.common.math.LongMath;
import java.sql.Types;
import java.util.List;
import org.patois.session.Session;
import org.patois.type.Codec;

/** The type interval. Its modifiers are a mask of fields and a precision. */
public class IntervalCodec extends Codec<Interval> {
  static final int YEAR = 1;
  static final int MONTH = 2;
  static final int DAY = 4;
  static final int HOUR = 8;
  static final int MINUTE = 16;
  static final int SECOND = 32;
  static final int ALL_FIELDS = 63;

  public IntervalCodec() {
    super(Interval.class, Types.OTHER);
  }

  @Override
  public Interval parse(String text, Session session) {
    return parse(text, List.of(), session);
  }

  @Override
  public Interval parse(String text, List<Integer> modifiers, Session session) {
    boolean standard = session.get(TimeSettings.INTERVAL_STYLE) == IntervalStyle.SQL_STANDARD;
    return IntervalParser.parse(
        text, modifiers.isEmpty() ? ALL_FIELDS : modifiers.get(0), standard);
  }

  @Override
  public String format(Interval value, Session session) {
    return value.isFinite()
        ? session.get(TimeSettings.INTERVAL_STYLE).format(value)
        : TimeText.infinity(value.infinity());
  }

  @Override
  public List<Integer> checkModifiers(String typeName, List<Integer> modifiers) {
    List<Integer> precision =
        Timestamps.checkPrecision(
            typeName, modifiers.subList(modifiers.size() == 2 ? 1 : 0, modifiers.size()));
    return List.of(modifiers.size() == 2 ? modifiers.get(0) : ALL_FIELDS, precision.get(0));
  }

  /** Drops what is smaller than the last field; larger fields stay. */
  @Override
  public Interval fit(Interval value, List<Integer> modifiers, boolean explicit) {
    if (!value.isFinite()) {
      return value;
    }
    int last = Integer.highestOneBit(modifiers.get(0));
    long micros = value.micros();
    if (last == SECOND) {
      long half = LongMath.pow(10, 6 - modifiers.get(1)) / 2;
      IntervalArithmetic.addMicros(micros, micros < 0 ? -half : half);
      micros = Timestamps.round(micros, modifiers.get(1));
    } else {
      micros -=
          last < HOUR ? micros : micros % (last == HOUR ? Timestamps.HOUR : Timestamps.MINUTE);
    }
    return new Interval(
        value.months() - (last == YEAR ? value.months() % 12 : 0),
        last < DAY ? 0 : value.days(),
        micros);
  }

  @Override
  public Object toJdbc(Interval value, Session session) {
    return format(value, session);
  }
}
