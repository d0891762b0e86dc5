package org.patois.postgresql.datetime.zone;

/** A zone with one offset. */
record FixedZone(String name, String abbreviation, int offset) implements Zone {
  @Override
  public int offsetAt(long instant) {
    return offset;
  }

  @Override
  public String abbreviationAt(long instant) {
    return abbreviation;
  }

  @Override
  public boolean isFixed() {
    return true;
  }
}
