package org.patois.postgresql.datetime;

import com.google.common.base.Ascii;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;

/** The fields that intervals, EXTRACT and date_trunc name, with their other spellings. */
public enum Unit {
  MICROSECOND("us usec usecs usecond useconds microsecon"),
  MILLISECOND("ms msec msecs msecond mseconds millisecon"),
  SECOND("s sec secs seconds"),
  MINUTE("m min mins minutes"),
  HOUR("h hr hrs hours"),
  DAY("d days"),
  WEEK("w weeks"),
  MONTH("mon mons months"),
  QUARTER("qtr"),
  YEAR("y yr yrs years"),
  DECADE("dec decs decades"),
  CENTURY("c cent centuries"),
  MILLENNIUM("mil mils millennia"),
  TIMEZONE(""),
  TIMEZONE_HOUR("timezone_h"),
  TIMEZONE_MINUTE("timezone_m"),
  // The rest are known to EXTRACT alone.
  DOW(""),
  DOY(""),
  ISODOW(""),
  ISOYEAR(""),
  JULIAN("j jd"),
  EPOCH("");

  private static final Map<String, Unit> BY_SPELLING = new HashMap<>();

  static {
    for (Unit unit : values()) {
      for (String spelling :
          (Ascii.toLowerCase(unit.name()) + " " + unit.spellings).strip().split(" ", -1)) {
        BY_SPELLING.put(spelling, unit);
      }
    }
  }

  private final String spellings;

  Unit(String spellings) {
    this.spellings = spellings;
  }

  /** As in PostgreSQL, only the first ten letters count. */
  public static @Nullable Unit find(String word) {
    return BY_SPELLING.get(Ascii.toLowerCase(word.length() > 10 ? word.substring(0, 10) : word));
  }

  static SqlError unknown(String word, String type) {
    return SqlState.INVALID_PARAMETER_VALUE.error(
        "unit \"%s\" not recognized for type %s", Ascii.toLowerCase(word), type);
  }

  static SqlError unsupported(String word, String type) {
    return SqlState.FEATURE_NOT_SUPPORTED.error(
        "unit \"%s\" not supported for type %s", Ascii.toLowerCase(word), type);
  }

  /** The microseconds in this unit, which is a day or less. */
  public long micros() {
    return switch (this) {
      case MICROSECOND -> 1;
      case MILLISECOND -> 1000;
      case SECOND -> Timestamps.SECOND;
      case MINUTE -> Timestamps.MINUTE;
      case HOUR -> Timestamps.HOUR;
      default -> Timestamps.DAY;
    };
  }

  /** The months in this unit, which is from a month to a millennium. */
  int months() {
    return switch (this) {
      case MONTH -> 1;
      case QUARTER -> 3;
      case YEAR -> 12;
      case DECADE -> 120;
      case CENTURY -> 1200;
      default -> 12_000;
    };
  }

  boolean isBetween(Unit least, Unit most) {
    return compareTo(least) >= 0 && compareTo(most) <= 0;
  }
}
