package org.patois.postgresql.datetime.zone;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneRulesProvider;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;

/** Finds zones by name, without regard to case. The tables load when they are first needed. */
public final class Zones {
  private static final Map<String, Zone> LOADED = new ConcurrentHashMap<>();

  private Zones() {}

  /** A region, or a zone in POSIX notation. */
  public static @Nullable Zone byName(String name) {
    String key = Ascii.toUpperCase(name);
    if (key.equals("UTC")) {
      return Zone.UTC;
    }
    List<String> row = Regions.TABLE.get(key);
    if (row == null
        || (row.size() > 2 && !ZoneRulesProvider.getAvailableZoneIds().contains(row.get(0)))) {
      return PosixZone.parse(key);
    }
    return LOADED.computeIfAbsent(row.get(0), id -> region(row));
  }

  private static Zone region(List<String> row) {
    List<RegionZone.Label> labels = new ArrayList<>();
    for (String entry : row.subList(1, row.size())) {
      String[] parts = entry.split(",", -1);
      labels.add(
          new RegionZone.Label(
              Integer.parseInt(parts[0]),
              parts[1],
              parts.length > 2 ? Long.parseLong(parts[2]) : Long.MIN_VALUE));
    }
    String id = row.get(0);
    // Java leaves out a few old names, such as EST, which have one offset.
    ZoneId zone =
        ZoneRulesProvider.getAvailableZoneIds().contains(id)
            ? ZoneId.of(id)
            : ZoneOffset.ofTotalSeconds(labels.isEmpty() ? 0 : labels.get(0).offset());
    return new RegionZone(id, zone.getRules(), labels);
  }

  public static @Nullable Zone byAbbreviation(String abbreviation) {
    List<String> row = Abbreviations.TABLE.get(Ascii.toUpperCase(abbreviation));
    if (row == null) {
      return null;
    }
    String name = row.get(0);
    return row.get(1).contains("/") && byName(row.get(1)) instanceof RegionZone region
        ? LOADED.computeIfAbsent(" " + name, key -> region.through(name))
        : new FixedZone(name, name, Integer.parseInt(row.get(1)));
  }

  /** Whether an abbreviation stands for a summer time. */
  public static boolean isSummer(String abbreviation) {
    return Abbreviations.TABLE.getOrDefault(Ascii.toUpperCase(abbreviation), List.of()).size() > 2;
  }

  /** The zone that a function's argument names: an abbreviation first. */
  public static Zone require(String name) {
    Zone zone = byAbbreviation(name);
    zone = zone != null ? zone : byName(name);
    if (zone == null) {
      throw unknown(name);
    }
    return zone;
  }

  public static SqlError unknown(String name) {
    return SqlState.INVALID_PARAMETER_VALUE.error("time zone \"%s\" not recognized", name);
  }

  private static Map<String, List<String>> read(String resource) {
    Map<String, List<String>> rows = new HashMap<>();
    try (InputStream in = requireNonNull(Zones.class.getResourceAsStream(resource))) {
      new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> !line.startsWith("#"))
          .map(line -> List.of(line.split(" ", -1)))
          .forEach(row -> rows.put(Ascii.toUpperCase(row.get(0)), row));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return rows;
  }

  private static final class Regions {
    static final Map<String, List<String>> TABLE = read("zone-names.txt");
  }

  private static final class Abbreviations {
    static final Map<String, List<String>> TABLE = read("abbreviations.txt");
  }
}
