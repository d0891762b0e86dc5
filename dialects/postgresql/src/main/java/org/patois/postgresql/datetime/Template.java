package org.patois.postgresql.datetime;

import java.util.ArrayList;
import java.util.List;
import org.patois.postgresql.input.InputText;

/** A compiled template of to_char, to_date and to_timestamp. */
final class Template {
  /** The patterns. Each has the spellings that give it, with the longest first. */
  enum Code {
    ERA_DOTTED("A.D. B.C. a.d. b.c."),
    MERIDIEM_DOTTED("A.M. P.M. a.m. p.m."),
    ERA("AD BC ad bc"),
    MERIDIEM("AM PM am pm"),
    DAY_NAME("DAY Day day"),
    DAY_ABBREVIATION("DY Dy dy"),
    MONTH_NAME("MONTH Month month"),
    MONTH_ABBREVIATION("MON Mon mon"),
    ROMAN_MONTH("RM rm"),
    FX("FX fx"),
    TZH("TZH tzh"),
    TZM("TZM tzm"),
    TZ("TZ tz"),
    OF("OF of"),
    // From here on the patterns are numbers.
    CC("CC cc"),
    DDD("DDD ddd"),
    DD("DD dd"),
    D("D d"),
    FF("FF1 FF2 FF3 FF4 FF5 FF6 ff1 ff2 ff3 ff4 ff5 ff6"),
    HH24("HH24 hh24"),
    HH12("HH12 HH hh12 hh"),
    IDDD("IDDD iddd"),
    ID("ID id"),
    IW("IW iw"),
    ISO_YEAR("IYYY IYY IY I iyyy iyy iy i"),
    J("J j"),
    MI("MI mi"),
    MM("MM mm"),
    MS("MS ms"),
    Q("Q q"),
    SSSS("SSSSS SSSS sssss ssss"),
    SS("SS ss"),
    US("US us"),
    WW("WW ww"),
    W("W w"),
    YEAR_WITH_COMMA("Y,YYY y,yyy"),
    YEAR("YYYY YYY YY Y yyyy yyy yy y");

    private final String spellings;

    Code(String spellings) {
      this.spellings = spellings;
    }

    boolean isNumber() {
      return compareTo(CC) >= 0;
    }
  }

  /** One step of a template. */
  sealed interface Item {}

  /** A character that stands for itself. A separator is unquoted punctuation or white space. */
  record Literal(String text, boolean separator) implements Item {}

  /**
   * A pattern with its modifiers.
   *
   * @param ordinal TH, th or nothing
   */
  record Slot(Code code, String spelling, boolean fill, boolean translated, String ordinal)
      implements Item {
    /** The digits that a fraction of a second shows. */
    int fractionDigits() {
      return code == Code.MS ? 3 : code == Code.US ? 6 : spelling.charAt(2) - '0';
    }
  }

  static final List<String> ROMAN_MONTHS =
      List.of("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII");

  private final String text;
  private final List<Item> items = new ArrayList<>();
  private int position;

  private Template(String text) {
    this.text = text;
  }

  static List<Item> compile(String text) {
    Template template = new Template(text);
    while (template.position < text.length()) {
      template.readItem();
    }
    return List.copyOf(template.items);
  }

  private String take(String... choices) {
    for (String choice : choices) {
      if (text.startsWith(choice, position)) {
        position += choice.length();
        return choice;
      }
    }
    return "";
  }

  private void readItem() {
    String prefix = take("FM", "fm", "TM", "tm");
    for (Code code : Code.values()) {
      String spelling = take(code.spellings.split(" ", -1));
      if (!spelling.isEmpty()) {
        String suffix = take("TH", "th", "SP");
        items.add(
            new Slot(
                code,
                spelling,
                prefix.equalsIgnoreCase("FM"),
                prefix.equalsIgnoreCase("TM"),
                suffix.equals("SP") ? "" : suffix));
        return;
      }
    }
    if (!take("\"").isEmpty()) {
      while (position < text.length() && take("\"").isEmpty()) {
        position += text.charAt(position) == '\\' && position + 1 < text.length() ? 1 : 0;
        addCharacter(false);
      }
    } else if (position < text.length()) {
      position += text.startsWith("\\\"", position) ? 1 : 0;
      addCharacter(isSeparator(text.charAt(position)));
    }
  }

  static boolean isSeparator(char c) {
    return InputText.isSpace(c) || (c > ' ' && c < 0x7F && !Character.isLetterOrDigit(c));
  }

  private void addCharacter(boolean separator) {
    String character = Character.toString(text.codePointAt(position));
    items.add(new Literal(character, separator));
    position += character.length();
  }
}
