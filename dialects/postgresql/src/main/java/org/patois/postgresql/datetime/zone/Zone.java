package org.patois.postgresql.datetime.zone;

/** A time zone. Instants are seconds since 1970, and offsets are seconds east of Greenwich. */
public interface Zone {
  Zone UTC = new FixedZone("UTC", "UTC", 0);

  /** As SHOW gives it. */
  String name();

  int offsetAt(long instant);

  String abbreviationAt(long instant);

  /** Whether the offset never changes. */
  boolean isFixed();

  /** The offset of a local time. Of two readings near a change, it takes the later instant. */
  default int offsetOfLocal(long local) {
    int after = offsetAt(local + 86_400);
    return offsetAt(local - after) == after ? after : offsetAt(local - 86_400);
  }

  /** A zone with one offset, named as PostgreSQL names it. */
  static Zone ofOffset(int offset) {
    String abbreviation = offsetText(offset, ":");
    return new FixedZone(
        "<" + abbreviation + ">" + (offset < 0 ? "+" : "-") + abbreviation.substring(1),
        abbreviation,
        offset);
  }

  /** Hours with a sign, then minutes and seconds as far as they are needed. */
  static String offsetText(int offset, String separator) {
    int size = Math.abs(offset);
    StringBuilder text = new StringBuilder(offset < 0 ? "-" : "+");
    for (int unit = 3600; unit == 3600 || size > 0; unit /= 60) {
      text.append(unit == 3600 ? "" : separator)
          .append(size / unit < 10 ? "0" : "")
          .append(size / unit);
      size %= unit;
    }
    return text.toString();
  }
}
