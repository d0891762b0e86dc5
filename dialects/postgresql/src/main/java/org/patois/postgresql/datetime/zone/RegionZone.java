package org.patois.postgresql.datetime.zone;

import com.google.common.collect.Lists;
import java.time.Instant;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A zone of the IANA database, with Java's rules and our own table of abbreviations. */
record RegionZone(String name, ZoneRules rules, List<Label> labels) implements Zone {
  /** What the zone calls an offset from some instant on. */
  record Label(int offset, String abbreviation, long since) {}

  @Override
  public int offsetAt(long instant) {
    return rules.getOffset(Instant.ofEpochSecond(instant)).getTotalSeconds();
  }

  @Override
  public String abbreviationAt(long instant) {
    int offset = offsetAt(instant);
    for (Label label : Lists.reverse(labels)) {
      if (label.offset == offset && label.since <= instant) {
        return label.abbreviation;
      }
    }
    return Zone.offsetText(offset, "");
  }

  @Override
  public boolean isFixed() {
    return rules.isFixedOffset();
  }

  /** This zone as one of its abbreviations sees it: the meaning last in use, or else the first. */
  Zone through(String abbreviation) {
    NavigableMap<Long, Integer> meanings = new TreeMap<>();
    for (ZoneOffsetTransition change : rules.getTransitions()) {
      if (abbreviationAt(change.toEpochSecond()).equals(abbreviation)) {
        meanings.put(change.toEpochSecond(), change.getOffsetAfter().getTotalSeconds());
      }
    }
    return meanings.isEmpty() ? this : new Meanings(abbreviation, this, meanings);
  }

  private record Meanings(String name, Zone region, NavigableMap<Long, Integer> offsets)
      implements Zone {
    @Override
    public int offsetAt(long instant) {
      Map.Entry<Long, Integer> entry = offsets.floorEntry(instant);
      return (entry == null ? offsets.firstEntry() : entry).getValue();
    }

    @Override
    public int offsetOfLocal(long local) {
      return offsetAt(local - region.offsetOfLocal(local));
    }

    @Override
    public String abbreviationAt(long instant) {
      return name;
    }

    @Override
    public boolean isFixed() {
      return false;
    }
  }
}
