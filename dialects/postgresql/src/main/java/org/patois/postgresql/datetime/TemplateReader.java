package org.patois.postgresql.datetime;

import com.google.common.math.IntMath;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.function.Volatility;
import org.patois.postgresql.datetime.Template.Code;
import org.patois.postgresql.datetime.Template.Item;
import org.patois.postgresql.datetime.Template.Slot;
import org.patois.postgresql.input.InputText;
import org.patois.session.Session;

/** to_date and to_timestamp. Unless the template starts with FX, separators match loosely. */
public final class TemplateReader {
  private final String text;
  private final TemplateFields fields;
  private int position;
  private boolean exact;

  /** The characters skipped beyond those that the template asked for. */
  private int extra;

  private TemplateReader(String text, List<Item> items) {
    this.text = text;
    this.fields = new TemplateFields(text);
    for (int i = 0; i < items.size() && position < text.length(); i++) {
      Item item = items.get(i);
      if (item instanceof Slot slot ? slot.code() != Code.FX : i == 0) {
        skipExtraSpace();
      }
      if (item instanceof Slot slot) {
        Item next = i + 1 < items.size() ? items.get(i + 1) : null;
        boolean digitFollows =
            next instanceof Slot after
                ? after.code().isNumber()
                : next instanceof Template.Literal literal
                    && InputText.isDigit(literal.text().charAt(0));
        read(slot, slot.fill() || !slot.ordinal().isEmpty() || !digitFollows);
        extra = 0;
        skipExtraSpace();
      } else {
        skip((Template.Literal) item);
      }
    }
  }

  @SqlFunction(
      value = "to_timestamp(text, text) -> timestamptz",
      help = "Reads a time by a template.")
  public static long toTimestamp(Session session, CallSite site, String text, String template) {
    return new TemplateReader(text, site.prepare(template, Template::compile))
        .fields.toInstant(TimeSettings.zone(session));
  }

  @SqlFunction(
      value = "to_date(text, text) -> date",
      help = "Reads a date by a template.",
      volatility = Volatility.STABLE)
  public static int toDate(CallSite site, String text, String template) {
    return new TemplateReader(text, site.prepare(template, Template::compile)).fields.toDate();
  }

  private char peek() {
    return position < text.length() ? text.charAt(position) : 0;
  }

  private void skipCharacter() {
    position += position < text.length() ? Character.charCount(text.codePointAt(position)) : 0;
  }

  private void skipExtraSpace() {
    for (; !exact && InputText.isSpace(peek()); position++) {
      extra++;
    }
  }

  private void skip(Template.Literal literal) {
    if (exact || (literal.separator() ? Template.isSeparator(peek()) : extra <= 0)) {
      skipCharacter();
    } else {
      extra--;
    }
  }

  private void read(Slot slot, boolean greedy) {
    Code code = slot.code();
    fields.checkConvention(code);
    switch (code) {
      case FX -> exact = true;
      case ERA -> fields.set(Code.ERA, word(slot, List.of("AD", "BC"), 2), slot);
      case ERA_DOTTED -> fields.set(Code.ERA, word(slot, List.of("A.D.", "B.C."), 4), slot);
      case MERIDIEM, MERIDIEM_DOTTED -> {
        fields.set(
            Code.MERIDIEM,
            word(slot, code == Code.MERIDIEM ? List.of("AM", "PM") : List.of("A.M.", "P.M."), 4),
            slot);
        fields.useTwelveHours();
      }
      case DAY_NAME, DAY_ABBREVIATION ->
          fields.set(
              Code.D, word(slot, TimeText.WEEKDAYS, code == Code.DAY_NAME ? 9 : 3) + 1, slot);
      case MONTH_NAME, MONTH_ABBREVIATION ->
          fields.set(
              Code.MM, word(slot, TimeText.MONTHS, code == Code.MONTH_NAME ? 9 : 3) + 1, slot);
      case ROMAN_MONTH -> fields.set(Code.MM, word(slot, Template.ROMAN_MONTHS, 4) + 1, slot);
      case TZ, OF, TZH, TZM -> readZone(slot, greedy);
      default -> {
        readNumber(slot, greedy);
        for (int i = 0; i < slot.ordinal().length(); i++) {
          skipCharacter();
        }
      }
    }
  }

  /** The index of the longest name that comes next, with names cut to a length. */
  private int word(Slot slot, List<String> names, int most) {
    int found = -1;
    int longest = 0;
    for (int i = 0; i < names.size(); i++) {
      int length = Math.min(most, names.get(i).length());
      if (length > longest && text.regionMatches(true, position, names.get(i), 0, length)) {
        found = i;
        longest = length;
      }
    }
    if (found < 0) {
      throw invalid(text.substring(position).split("\\s", -1)[0], slot);
    }
    position += longest;
    return found;
  }

  private static SqlError invalid(String value, Slot slot) {
    return SqlState.INVALID_DATETIME_FORMAT.error(
        "invalid value \"%s\" for \"%s\"", value, slot.spelling());
  }

  private void readZone(Slot slot, boolean greedy) {
    Code code = slot.code();
    if (code == Code.TZ && Character.isLetter(peek())) {
      for (int end = Math.min(text.length(), position + 10); end > position; end--) {
        if (fields.tryZone(text.substring(position, end))) {
          position = end;
          return;
        }
      }
      throw invalid(text.substring(position), slot);
    }
    if (code != Code.TZM) {
      // A minus sign may have been skipped as a separator.
      boolean signed = "+- ".indexOf(peek()) >= 0;
      fields.startOffset(signed ? peek() == '-' : extra > 0 && text.charAt(position - 1) == '-');
      position += signed ? 1 : 0;
      fields.set(Code.TZH, integer(slot, 2, greedy), slot);
    }
    if (code == Code.TZM || (code != Code.TZH && peek() == ':')) {
      position += code == Code.TZM ? 0 : 1;
      fields.continueOffset();
      fields.set(Code.TZM, integer(slot, 2, greedy), slot);
    }
  }

  private void readNumber(Slot slot, boolean greedy) {
    Code code = slot.code();
    int start = position;
    int width =
        switch (code) {
          case FF, MS, US -> slot.fractionDigits();
          case IDDD -> 3;
          case ID -> 1;
          case HH12, HH24 -> 2;
          default -> slot.spelling().length();
        };
    int value = code == Code.YEAR_WITH_COMMA ? yearWithComma() : integer(slot, width, greedy);
    int length = position - start;
    switch (code) {
      case YEAR, ISO_YEAR, YEAR_WITH_COMMA -> {
        boolean near2020 = width < 4 && length < 4;
        fields.set(
            Code.YEAR,
            !near2020
                ? value
                : value + (value < 70 ? 2000 : value < 100 ? 1900 : value < 520 ? 2000 : 1000),
            slot);
        fields.setYearDigits(width);
      }
      case HH12, HH24 -> {
        fields.set(Code.HH24, value, slot);
        if (code == Code.HH12) {
          fields.useTwelveHours();
        }
      }
      case FF, MS, US -> {
        int digits = code == Code.MS ? 3 : 6;
        fields.set(
            code == Code.MS ? code : Code.US,
            value * IntMath.pow(10, Math.max(0, digits - length)),
            slot);
        if (code == Code.FF) {
          fields.roundTo(width);
        }
      }
      case ID -> fields.set(Code.D, value >= 7 ? 1 : value + 1, slot);
      case IDDD -> fields.set(Code.DDD, value, slot);
      case IW -> fields.set(Code.WW, value, slot);
      case Q -> {}
      default -> fields.set(code, value, slot);
    }
  }

  private int yearWithComma() {
    Matcher year =
        Pattern.compile("([-+]?\\d{1,6}),\\s*(\\d{1,3})")
            .matcher(text)
            .region(position, text.length());
    if (!year.lookingAt()) {
      throw SqlState.INVALID_DATETIME_FORMAT.error("invalid input string for \"Y,YYY\"");
    }
    position = year.end();
    return Integer.parseInt(year.group(1)) * 1000 + Integer.parseInt(year.group(2));
  }

  /** Takes all the digits there are, or exactly a width of them where another number follows. */
  private int integer(Slot slot, int width, boolean greedy) {
    while (InputText.isSpace(peek())) {
      position++;
    }
    String field = text.substring(position, Math.min(text.length(), position + width));
    if (!greedy && field.length() < width) {
      throw SqlState.INVALID_DATETIME_FORMAT.error(
          "source string too short for \"%s\" formatting field", slot.spelling());
    }
    int end =
        greedy
            ? TimeInput.endOfInteger(text, position)
            : position + TimeInput.endOfInteger(field, 0);
    if (end == position || (!greedy && end < position + width)) {
      throw invalid(field, slot);
    }
    try {
      int value = Integer.parseInt(text, position, end, 10);
      position = end;
      return value;
    } catch (NumberFormatException e) {
      throw SqlState.DATETIME_FIELD_OVERFLOW.error(
          "value for \"%s\" in source string is out of range", slot.spelling());
    }
  }
}
