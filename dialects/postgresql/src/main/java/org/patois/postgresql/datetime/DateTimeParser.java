package org.patois.postgresql.datetime;

import static org.patois.postgresql.datetime.DateFields.DATE;
import static org.patois.postgresql.datetime.DateFields.TIME;
import static org.patois.postgresql.datetime.DateFields.ZONE;

import com.google.common.math.LongMath;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.postgresql.datetime.TimeInput.Shape;
import org.patois.postgresql.datetime.TimeInput.Token;
import org.patois.postgresql.datetime.zone.Zone;
import org.patois.postgresql.datetime.zone.Zones;
import org.patois.postgresql.input.InputText;
import org.patois.session.Session;

/** Reads dates, times and timestamps, by the rules of the manual's appendix on their input. */
public final class DateTimeParser {
  private final TimeInput input;
  private final Session session;
  private final Zone home;
  private final boolean timeOnly;
  private final List<Token> tokens;
  private final DateFields fields;

  /** The word that says what the next number is. */
  private String label = "";

  /** Infinity or the epoch. */
  private @Nullable Long special;

  /** A zone whose offset depends on the date; null once an offset is known. */
  private @Nullable Zone zone;

  private boolean needsDate;
  private int offset;

  private DateTimeParser(String text, String typeName, boolean timeOnly, Session session) {
    this(
        text,
        typeName,
        timeOnly,
        session,
        TimeSettings.zone(session),
        session.get(TimeSettings.DATE_STYLE).order());
  }

  private DateTimeParser(
      String text,
      String typeName,
      boolean timeOnly,
      Session session,
      Zone home,
      DateStyle.Order order) {
    this.home = home;
    this.input = new TimeInput(text, typeName);
    this.session = session;
    this.timeOnly = timeOnly;
    this.tokens = input.tokens(typeName.startsWith("timestamp") ? 153 : 129);
    this.fields = new DateFields(input, order);
    this.zone = home;
    for (int i = 0; i < tokens.size(); i++) {
      read(tokens.get(i), i == 0);
    }
    input.require(label.isEmpty());
    if (special == null) {
      fields.validate();
      input.require(
          fields.has(timeOnly ? TIME : DATE) && (zone == null || !fields.has(DateFields.SUMMER)));
    }
  }

  /** A local date and time, and the zone that the text named or implied. */
  public record Reading(long days, long time, Zone zone) {}

  /**
   * For a dialect with settings of its own. The days are unchecked, and may be an infinite date.
   */
  public static Reading read(String text, Session session, Zone home, DateStyle.Order order) {
    DateTimeParser parser = new DateTimeParser(text, "timestamp", false, session, home, order);
    return parser.special != null
        ? new Reading(TimeCasts.timestampToDate(parser.special), 0, Zone.UTC)
        : new Reading(
            parser.fields.days(),
            parser.fields.time(),
            parser.zone != null ? parser.zone : Zone.ofOffset(parser.offset));
  }

  static int date(String text, Session session) {
    DateTimeParser parser = new DateTimeParser(text, "date", false, session);
    if (parser.special != null) {
      return TimeCasts.timestampToDate(parser.special);
    }
    if (!Dates.isValid(parser.fields.days())) {
      throw SqlState.DATETIME_FIELD_OVERFLOW.error("date out of range: \"%s\"", text);
    }
    return (int) parser.fields.days();
  }

  static long timestamp(String text, boolean zoned, Session session) {
    DateTimeParser parser =
        new DateTimeParser(text, zoned ? "timestamp with time zone" : "timestamp", false, session);
    if (parser.special != null) {
      return parser.special;
    }
    long local = Timestamps.of(parser.fields.days(), parser.fields.time());
    long result =
        zoned
            ? LongMath.saturatedSubtract(local, parser.offsetOf(local) * Timestamps.SECOND)
            : local;
    if (!Timestamps.isValid(result)) {
      throw SqlState.DATETIME_FIELD_OVERFLOW.error("timestamp out of range: \"%s\"", text);
    }
    return result;
  }

  static ZonedTime time(String text, String typeName, Session session) {
    DateTimeParser parser = new DateTimeParser(text, typeName, true, session);
    DateFields fields = parser.fields;
    fields.checkTimeOfDay();
    parser.input.require(
        fields.has(DATE) || !(parser.needsDate || (parser.zone != null && fields.hasAny(DATE))));
    long day = fields.has(DATE) ? fields.days() : ClockFunctions.currentDate(session);
    return new ZonedTime(fields.time(), parser.offsetOf(Timestamps.of(day, fields.time())));
  }

  private int offsetOf(long local) {
    return zone == null ? offset : zone.offsetOfLocal(Timestamps.unixSeconds(local));
  }

  private void read(Token token, boolean first) {
    String text = token.text();
    switch (token.shape()) {
      case WORD -> readWord(text);
      case SIGNED -> setOffset(input.offset(text));
      case CLOCK -> {
        takeTimeLabel();
        TimeInput.Clock clock = input.clock(text, false);
        input.requireInRange(clock.hour() <= Integer.MAX_VALUE);
        fields.setClock(clock);
        if (!timeOnly) {
          fields.checkTimeOfDay();
        }
      }
      case DATE -> readJoined(text, first);
      case NUMBER -> readNumber(text, first);
    }
  }

  private void takeTimeLabel() {
    input.require(label.isEmpty() || label.equals("t"));
    label = "";
  }

  private void setOffset(int seconds) {
    fields.claim(ZONE);
    offset += seconds;
    zone = null;
  }

  private void setZone(Zone named) {
    fields.claim(ZONE);
    zone = named;
    needsDate = !named.isFixed();
  }

  private boolean endsWithJoined() {
    return tokens.size() > 1 && tokens.get(tokens.size() - 1).shape() == Shape.DATE;
  }

  private void readJoined(String text, boolean first) {
    boolean isDate =
        timeOnly
            ? first
                && (endsWithJoined() || (tokens.size() > 1 && tokens.get(1).shape() == Shape.CLOCK))
            : label.isEmpty() && !fields.has(DateFields.MONTH | DateFields.DAY);
    if (isDate) {
      fields.readJoined(text);
    } else if (label.isEmpty() && !InputText.isDigit(text.charAt(0))) {
      Zone named = Zones.byName(text);
      if (named == null) {
        throw Zones.unknown(text);
      }
      setZone(named);
    } else {
      // A number with a negative offset glued to it.
      int dash = text.indexOf('-');
      input.require(dash >= 0 && !fields.has(TIME));
      setOffset(input.offset(text.substring(dash)));
      if (label.startsWith("j")) {
        readJulian(text.substring(0, dash));
        fields.claim(TIME);
      } else {
        takeTimeLabel();
        fields.readPacked(text.substring(0, dash), !timeOnly);
      }
    }
  }

  private void readJulian(String text) {
    int end = TimeInput.endOfInteger(text, 0);
    fields.setDate((long) input.intValue(text.substring(0, end)) - Dates.JULIAN_EPOCH);
    if (end < text.length()) {
      fields.setTime((long) (input.fraction(text.substring(end)) * Timestamps.DAY));
    }
    label = "";
  }

  private void readNumber(String text, boolean first) {
    int dot = text.indexOf('.');
    if (label.startsWith("j")) {
      readJulian(text);
    } else if (dot >= 0
        && label.isEmpty()
        && (timeOnly ? first && endsWithJoined() : !fields.hasAny(DATE))) {
      fields.readJoined(text);
    } else if (timeOnly || !label.isEmpty()) {
      takeTimeLabel();
      fields.readPacked(text, false);
    } else if (dot > 2 || (text.length() >= 6 && !(fields.hasAny(DATE) && fields.has(TIME)))) {
      fields.readPacked(text, true);
    } else {
      fields.readNumber(text);
    }
  }

  private void readWord(String word) {
    if (DateWords.SPECIAL.contains(word)) {
      readSpecial(word);
    } else if (DateWords.LABELS.contains(word)) {
      input.require(label.isEmpty() && (timeOnly || !word.equals("t") || fields.has(DATE)));
      label = word;
    } else if (word.equals("am") || word.equals("pm")) {
      fields.claim(DateFields.MERIDIEM);
      fields.setMeridiem(word.equals("pm"));
    } else if (word.equals("ad") || word.equals("bc")) {
      fields.claim(DateFields.ERA);
      fields.setEra(word.equals("bc"));
    } else if (word.equals("dst")) {
      fields.claim(DateFields.SUMMER);
      offset += fields.has(ZONE) ? 3600 : 0;
    } else if (!timeOnly && DateWords.month(word) > 0) {
      fields.nameMonth(DateWords.month(word));
    } else if (!timeOnly && DateWords.isWeekday(word)) {
      fields.claim(DateFields.WEEKDAY);
    } else if (!DateWords.isNoise(word)) {
      readZoneWord(word);
    }
  }

  private void readZoneWord(String word) {
    Zone abbreviated = Zones.byAbbreviation(word);
    Zone named = abbreviated != null ? abbreviated : Zones.byName(word);
    if (named == null) {
      throw input.malformed();
    }
    if (abbreviated != null && abbreviated.isFixed()) {
      fields.claim(Zones.isSummer(word) ? DateFields.SUMMER : 0);
      setOffset(abbreviated.offsetAt(0));
    } else {
      setZone(named);
      needsDate &= abbreviated == null;
    }
  }

  private void readSpecial(String word) {
    input.require(!timeOnly || word.equals("now") || word.equals("allballs"));
    long now = Timestamps.toLocal(ClockFunctions.now(session), home);
    switch (word) {
      case "now" -> {
        fields.setTime(Timestamps.time(now));
        if (!timeOnly) {
          fields.setDate(Timestamps.day(now));
          setOffset(Timestamps.offset(ClockFunctions.now(session), home));
        }
      }
      case "today" -> fields.setDate(Timestamps.day(now));
      case "tomorrow" -> fields.setDate(Timestamps.day(now) + 1L);
      case "yesterday" -> fields.setDate(Timestamps.day(now) - 1L);
      case "allballs" -> {
        fields.setTime(0);
        setOffset(0);
      }
      default -> {
        fields.claim(DATE | TIME | ZONE);
        special =
            word.equals("epoch")
                ? -Timestamps.UNIX_SECONDS * Timestamps.SECOND
                : word.startsWith("-") ? Timestamps.NEGATIVE_INFINITY : Timestamps.INFINITY;
      }
    }
  }
}
