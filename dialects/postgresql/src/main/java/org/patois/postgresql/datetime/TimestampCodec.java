package org.patois.postgresql.datetime;

import java.sql.Timestamp;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import org.patois.session.Session;
import org.patois.type.Codec;

/** The types timestamp and timestamptz. */
public class TimestampCodec extends Codec<Long> {
  private final boolean zoned;

  public TimestampCodec(boolean zoned) {
    super(Long.class, Types.TIMESTAMP);
    this.zoned = zoned;
  }

  @Override
  public Long parse(String text, Session session) {
    return DateTimeParser.timestamp(text, zoned, session);
  }

  @Override
  public String format(Long value, Session session) {
    return Timestamps.isFinite(value)
        ? TimeText.timestamp(
            value, zoned ? TimeSettings.zone(session) : null, session.get(TimeSettings.DATE_STYLE))
        : TimeText.infinity(value);
  }

  @Override
  public String formatForJson(Long value, Session session) {
    if (!Timestamps.isFinite(value)) {
      return TimeText.infinity(value);
    }
    int offset = zoned ? Timestamps.offset(value, TimeSettings.zone(session)) : 0;
    long local = value + offset * Timestamps.SECOND;
    LocalDate date = Timestamps.date(local);
    return TimeText.date(date, DateStyle.DEFAULT)
        + "T"
        + TimeText.clock(Timestamps.time(local), 2)
        + (zoned ? TimeText.fullOffset(offset) : "")
        + TimeText.era(date);
  }

  @Override
  public List<Integer> checkModifiers(String typeName, List<Integer> modifiers) {
    return Timestamps.checkPrecision("timestamp", modifiers);
  }

  @Override
  public Long fit(Long value, List<Integer> modifiers, boolean explicit) {
    return Timestamps.isFinite(value) ? Timestamps.round(value, modifiers.get(0)) : value;
  }

  @Override
  public Object toJdbc(Long value, Session session) {
    LocalDateTime time = JavaTimes.toLocalDateTime(value);
    Timestamp result = new Timestamp(JavaTimes.toLegacyMillis(time, zoned ? ZoneOffset.UTC : null));
    if (Timestamps.isFinite(value)) {
      result.setNanos(time.getNano());
    }
    return result;
  }
}
