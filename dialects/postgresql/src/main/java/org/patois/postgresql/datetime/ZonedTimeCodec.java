package org.patois.postgresql.datetime;

import java.sql.Time;
import java.sql.Types;
import java.util.List;
import org.patois.postgresql.datetime.zone.Zone;
import org.patois.session.Session;
import org.patois.type.Codec;

/** The type timetz. */
final class ZonedTimeCodec extends Codec<ZonedTime> {
  ZonedTimeCodec() {
    super(ZonedTime.class, Types.TIME);
  }

  @Override
  public ZonedTime parse(String text, Session session) {
    return DateTimeParser.time(text, "time with time zone", session);
  }

  @Override
  public String format(ZonedTime value, Session session) {
    return TimeText.clock(value.micros(), 2) + Zone.offsetText(value.offset(), ":");
  }

  @Override
  public List<Integer> checkModifiers(String typeName, List<Integer> modifiers) {
    return Timestamps.checkPrecision("time", modifiers);
  }

  @Override
  public ZonedTime fit(ZonedTime value, List<Integer> modifiers, boolean explicit) {
    return new ZonedTime(Timestamps.round(value.micros(), modifiers.get(0)), value.offset());
  }

  @Override
  public Object toJdbc(ZonedTime value, Session session) {
    return new Time(Math.floorDiv(value.utc(), 1000));
  }
}
