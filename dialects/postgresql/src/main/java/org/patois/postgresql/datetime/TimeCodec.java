package org.patois.postgresql.datetime;

import java.sql.Time;
import java.sql.Types;
import java.time.LocalDate;
import java.util.List;
import org.patois.session.Session;
import org.patois.type.Codec;

/** The type time: microseconds from midnight, up to 24:00. */
public class TimeCodec extends Codec<Long> {
  public TimeCodec() {
    super(Long.class, Types.TIME);
  }

  @Override
  public Long parse(String text, Session session) {
    return DateTimeParser.time(text, "time", session).micros();
  }

  @Override
  public String format(Long value, Session session) {
    return TimeText.clock(value, 2);
  }

  @Override
  public List<Integer> checkModifiers(String typeName, List<Integer> modifiers) {
    return Timestamps.checkPrecision(typeName, modifiers);
  }

  @Override
  public Long fit(Long value, List<Integer> modifiers, boolean explicit) {
    return Timestamps.round(value, modifiers.get(0));
  }

  @Override
  public Object toJdbc(Long value, Session session) {
    return new Time(
        JavaTimes.toLegacyMillis(LocalDate.EPOCH.atStartOfDay().plusNanos(value * 1000), null));
  }
}
