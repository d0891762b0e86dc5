package org.patois.postgresql.datetime;

import java.util.List;
import org.patois.type.Ordering;

/** A time of day in microseconds, with an offset in seconds east of Greenwich. */
public record ZonedTime(long micros, int offset)
    implements Comparable<ZonedTime>, Ordering.Ordered {
  /** The microseconds after midnight UTC, which may be negative or more than a day. */
  long utc() {
    return micros - offset * Timestamps.SECOND;
  }

  @Override
  public int compareTo(ZonedTime other) {
    int order = Long.compare(utc(), other.utc());
    return order != 0 ? order : Integer.compare(other.offset, offset);
  }

  @Override
  public Object plain() {
    return List.of(utc(), -offset);
  }
}
