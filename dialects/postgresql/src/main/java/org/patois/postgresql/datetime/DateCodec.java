package org.patois.postgresql.datetime;

import java.sql.Types;
import java.time.LocalDate;
import org.patois.session.Session;
import org.patois.type.Codec;

/** The type date. */
public class DateCodec extends Codec<Integer> {
  public DateCodec() {
    super(Integer.class, Types.DATE);
  }

  @Override
  public Integer parse(String text, Session session) {
    return DateTimeParser.date(text, session);
  }

  @Override
  public String format(Integer value, Session session) {
    return format(value, session.get(TimeSettings.DATE_STYLE));
  }

  private static String format(int value, DateStyle style) {
    LocalDate date = Dates.toLocal(value);
    return Dates.isFinite(value)
        ? TimeText.date(date, style) + TimeText.era(date)
        : TimeText.infinity(value);
  }

  @Override
  public String formatForJson(Integer value, Session session) {
    return format(value, DateStyle.DEFAULT);
  }

  @Override
  public Object toJdbc(Integer value, Session session) {
    return new java.sql.Date(
        JavaTimes.toLegacyMillis(JavaTimes.toLocalDate(value).atStartOfDay(), null));
  }
}
