package org.patois.postgresql.datetime;

import com.google.common.base.Ascii;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.patois.postgresql.datetime.zone.Zone;
import org.patois.postgresql.datetime.zone.Zones;
import org.patois.postgresql.input.InputText;
import org.patois.session.Session;
import org.patois.session.Setting;

/** The settings that govern dates and times. */
public final class TimeSettings {
  public static final Setting<Zone> TIME_ZONE =
      new Setting<>("TimeZone", Zone.UTC, (text, old) -> parseZone(text), Zone::name);
  public static final Setting<DateStyle> DATE_STYLE =
      new Setting<>("DateStyle", DateStyle.DEFAULT, DateStyle::parse, DateStyle::toString);
  public static final Setting<IntervalStyle> INTERVAL_STYLE =
      new Setting<>(
          "IntervalStyle",
          IntervalStyle.POSTGRES,
          (text, old) -> IntervalStyle.parse(text),
          style -> Ascii.toLowerCase(style.name()));

  private TimeSettings() {}

  public static Zone zone(Session session) {
    return session.get(TIME_ZONE);
  }

  /** A number of hours or an interval counts eastward, unlike a POSIX name. */
  private static Zone parseZone(String text) {
    Matcher quoted = Pattern.compile("(?i)interval\\s*'(.*)'").matcher(text);
    Zone zone;
    if (quoted.matches()) {
      Interval interval = IntervalParser.parse(quoted.group(1), IntervalCodec.ALL_FIELDS, false);
      zone =
          interval.months() == 0 && interval.days() == 0
              ? ofSeconds(interval.micros() / Timestamps.SECOND)
              : null;
    } else if (text.matches("\\s*[-+]?(\\d+\\.?\\d*|\\.\\d+)")) {
      zone = ofSeconds((long) (Double.parseDouble(text) * 3600));
    } else {
      zone = Zones.byName(text);
    }
    if (zone == null) {
      throw InputText.invalidSetting("TimeZone", text);
    }
    return zone;
  }

  private static @Nullable Zone ofSeconds(long offset) {
    return offset > -168 * 3600 && offset < 168 * 3600 ? Zone.ofOffset((int) offset) : null;
  }
}
