package org.patois.cockroachdb.time;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import org.patois.postgresql.datetime.TimeText;
import org.patois.postgresql.datetime.Timestamps;
import org.patois.postgresql.datetime.zone.Zone;
import org.patois.type.Ordering;

/**
 * A TIMESTAMPTZ. Until it is stored it remembers the zone that it was written in, which its fields
 * and its cast to a string show.
 */
public record ZonedInstant(long micros, Zone zone)
    implements Comparable<ZonedInstant>, Ordering.Ordered {
  public static ZonedInstant utc(long micros) {
    return new ZonedInstant(micros, Zone.UTC);
  }

  static ZonedInstant ofLocal(long local, Zone zone) {
    return new ZonedInstant(Timestamps.check(Timestamps.toInstant(local, zone)), zone);
  }

  long local() {
    return Timestamps.toLocal(micros, zone);
  }

  /** As Go writes it: the year may be negative, and the offset is always there. */
  String format(String separator, String suffixForUtc) {
    LocalDate date = Timestamps.date(local());
    int offset = Timestamps.offset(micros, zone) / 60 * 60;
    return TimeText.digits(date.getYear(), 4)
        + "-"
        + TimeText.digits(date.getMonthValue(), 2)
        + "-"
        + TimeText.digits(date.getDayOfMonth(), 2)
        + separator
        + TimeText.clock(Timestamps.time(local()), 2)
        + (offset == 0 ? suffixForUtc : TimeText.fullOffset(offset));
  }

  @Override
  public int compareTo(ZonedInstant other) {
    return Long.compare(micros, other.micros);
  }

  @Override
  public Object plain() {
    return micros;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ZonedInstant that && micros == that.micros;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(micros);
  }

  @Override
  public String toString() {
    return format(" ", "+00:00");
  }
}
