package org.patois.sqlite.text;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Strings;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.patois.function.SqlFunction;
import org.patois.session.Limits;
import org.patois.sqlite.json.JsonStrings;
import org.patois.sqlite.value.RealDigits;
import org.patois.sqlite.value.SqliteNumbers;
import org.patois.sqlite.value.Values;
import org.patois.type.Utf8;

/** SQLite's printf. A missing argument is NULL, and an unknown conversion ends the output. */
public final class Printf {
  private final String format;
  private final @Nullable Object[] arguments;
  private final StringBuilder out = new StringBuilder();
  private int position;
  private int nextArgument;

  // The parts of the conversion in hand.
  private String flags = "";
  private String plusSign = "";
  private int width;
  private int precision;

  private Printf(String format, @Nullable Object[] arguments) {
    this.format = Utf8.beforeNul(format);
    this.arguments = arguments;
  }

  @SqlFunction(
      value = {"printf() -> text", "format() -> text"},
      help = "NULL.",
      safe = true)
  public static @Nullable String format() {
    return null;
  }

  @SqlFunction(
      value = {"printf(text) -> text", "format(text) -> text"},
      help = "Formats with no arguments.")
  public static String format(String format) {
    return format(format, new Object[0]);
  }

  @SqlFunction(
      value = {"printf(text, variadic value) -> text", "format(text, variadic value) -> text"},
      help = "Formats the arguments, much as C's printf does.")
  public static String format(String format, @Nullable Object[] arguments) {
    String text = new Printf(format, arguments).run();
    return Utf8.hasSurrogate(text) ? Utf8.decode(Utf8.encode(text)) : text;
  }

  private String run() {
    while (position < format.length()) {
      char c = format.charAt(position++);
      if (c != '%' || position == format.length()) {
        out.append(c);
        continue;
      }
      readConversion();
      char conversion = peek();
      position++;
      if (!convert(conversion)) {
        break;
      }
    }
    return out.toString();
  }

  private char peek() {
    return position < format.length() ? format.charAt(position) : 0;
  }

  private boolean take(char c) {
    boolean found = peek() == c;
    position += found ? 1 : 0;
    return found;
  }

  private boolean has(char flag) {
    return flags.indexOf(flag) >= 0;
  }

  private void readConversion() {
    int start = position;
    plusSign = "";
    for (; "-+ #!0,".indexOf(peek()) >= 0; position++) {
      plusSign = peek() == '+' || peek() == ' ' ? String.valueOf(peek()) : plusSign;
    }
    flags = format.substring(start, position);
    width = readCount();
    flags += width < 0 ? "-" : "";
    width = Math.max(0, Math.abs(width));
    precision = take('.') ? Math.max(-1, Math.abs(readCount())) : -1;
    if (take('l')) {
      take('l');
    }
  }

  private int readCount() {
    if (take('*')) {
      return (int) nextInteger();
    }
    int count = 0;
    for (; SqliteNumbers.isDigit(peek()); position++) {
      count = count * 10 + (peek() - '0');
    }
    return count & Integer.MAX_VALUE;
  }

  private @Nullable Object next() {
    return nextArgument < arguments.length ? arguments[nextArgument++] : null;
  }

  private long nextInteger() {
    Object value = next();
    return value == null ? 0 : Values.toInteger(value);
  }

  /** The next argument, cut to the precision: in bytes, or with {@code !} in characters. */
  private @Nullable String nextText() {
    Object value = next();
    return value == null ? null : cut(Utf8.beforeNul(Values.toText(value)));
  }

  private String cut(String text) {
    if (precision < 0) {
      return text;
    }
    if (has('!')) {
      return text.substring(0, Utf8.skip(text, 0, precision));
    }
    byte[] bytes = Utf8.encode(text);
    return Utf8.decode(Arrays.copyOf(bytes, Math.min(precision, bytes.length)));
  }

  private boolean convert(char conversion) {
    switch (conversion) {
      case 'd', 'i', 'u', 'r', 'x', 'X', 'o', 'p' -> pad(integer(conversion), false);
      case 'f', 'e', 'E', 'g', 'G' -> pad(real(conversion), false);
      case 's', 'z' -> pad(Objects.requireNonNullElse(nextText(), ""), has('!'));
      case 'q', 'Q', 'w', 'j', 'J' -> pad(quoted(conversion), has('!'));
      case 'c' -> character();
      case '%' -> pad("%", false);
      default -> {
        return conversion == 'n';
      }
    }
    return true;
  }

  private void pad(String text, boolean inCharacters) {
    int missing =
        width == 0 ? 0 : width - (inCharacters ? Utf8.length(text) : Utf8.encode(text).length);
    Values.checkSize((long) out.length() + text.length() + Math.max(0, missing));
    String padding = " ".repeat(Math.max(0, missing));
    out.append(has('-') ? text + padding : padding + text);
  }

  private void character() {
    int count = Values.checkSize(Math.max(1, precision));
    precision = -1;
    String text = nextText();
    pad(
        (text == null || text.isEmpty() ? "\0" : text.substring(0, Utf8.next(text, 0)))
            .repeat(count),
        true);
  }

  private String quoted(char conversion) {
    String text = nextText();
    if (text == null) {
      return switch (conversion) {
        case 'j' -> "";
        case 'J' -> "null";
        default -> cut(conversion == 'Q' ? "NULL" : "(NULL)");
      };
    }
    return switch (conversion) {
      case 'j' -> JsonStrings.escape(text);
      case 'J' -> '"' + JsonStrings.escape(text) + '"';
      case 'w' -> text.replace("\"", "\"\"");
      case 'Q' -> has('#') ? Quoting.quoteWithEscapes(text) : Quoting.quote(text);
      default -> (has('#') ? Quoting.escapeControls(text) : text).replace("'", "''");
    };
  }

  private String integer(char conversion) {
    long value = nextInteger();
    boolean signed = "dir".indexOf(conversion) >= 0;
    String sign = !signed ? "" : value < 0 ? "-" : plusSign;
    int radix = conversion == 'o' ? 8 : "xXp".indexOf(conversion) >= 0 ? 16 : 10;
    long magnitude = signed ? Math.abs(value) : value;
    String digits = Long.toUnsignedString(magnitude, radix);
    if (conversion == 'r') {
      int last = (int) Long.remainderUnsigned(magnitude, 100);
      digits +=
          last / 10 == 1 || last % 10 > 3 ? "th" : List.of("th", "st", "nd", "rd").get(last % 10);
    } else if (conversion != 'x') {
      digits = Ascii.toUpperCase(digits);
    }
    int least = Values.checkSize(has('0') ? Math.max(precision, width - sign.length()) : precision);
    digits = Strings.padStart(digits, least, '0');
    if (has(',') && radix == 10 && conversion != 'r') {
      digits = grouped(digits, digits.length());
    }
    if (has('#') && value != 0 && radix != 10) {
      return (radix == 8 ? "0" : conversion == 'X' ? "0X" : "0x") + digits;
    }
    return sign + digits;
  }

  private static String grouped(String digits, int end) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < digits.length(); i++) {
      text.append(i > 0 && i < end && (end - i) % 3 == 0 ? "," : "").append(digits.charAt(i));
    }
    return text.toString();
  }

  private String real(char conversion) {
    Object argument = next();
    double value = argument == null ? 0 : Values.toReal(argument);
    String sign = value < 0 ? "-" : plusSign;
    if (Double.isInfinite(value) && !has('0')) {
      return sign + "Inf";
    }
    boolean general = (conversion | 0x20) == 'g';
    boolean scientific = conversion != 'f';
    int decimals = precision < 0 ? 6 : Math.min(precision, Limits.VALUE_SIZE);
    decimals = general ? Math.max(decimals, 1) - 1 : decimals;
    RealDigits real =
        Double.isInfinite(value)
            ? new RealDigits("9", 1000)
            : RealDigits.of(
                Math.abs(value), scientific ? decimals + 1 : -decimals, has('!') ? 20 : 16);
    if (!scientific && has('#') && plusSign.isEmpty() && real.point() <= -decimals) {
      sign = "";
    }
    if (general && real.point() > -4 && real.point() <= decimals + 1) {
      scientific = false;
      decimals -= real.point() - 1;
    }
    int before = scientific ? 1 : real.point();
    boolean dropZeros = general ? !has('#') : has('!');
    String text = real.layOut(before, dropZeros ? Math.min(decimals, 1100) : decimals);
    text = dropZeros ? CharMatcher.is('0').trimTrailingFrom(text) : text;
    text = has(',') ? grouped(text, text.indexOf('.')) : text;
    if (text.endsWith(".") && dropZeros && has('!')) {
      text += "0";
    } else if (text.endsWith(".") && (dropZeros || !has('#'))) {
      text = text.substring(0, text.length() - 1);
    }
    text += scientific ? real.exponentText(conversion < 'a' ? 'E' : 'e') : "";
    boolean zeroPadded = has('0') && !has('-');
    return sign
        + (zeroPadded
            ? Strings.padStart(text, Values.checkSize(width - sign.length()), '0')
            : text);
  }
}
