package org.patois.postgresql.text;

import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.postgresql.input.InputText;
import org.patois.postgresql.number.IntegerCodec;
import org.patois.session.Limits;
import org.patois.session.Session;

/** The format function: {@code %[position$][-][width]type}, for the types s, I and L. */
public final class FormatFunction {
  private final String template;
  private final @Nullable Object[] values;
  private final Session session;
  private final CallSite site;
  private int at;
  private int nextValue;

  private FormatFunction(
      Session session, CallSite site, String template, @Nullable Object[] values) {
    this.session = session;
    this.site = site;
    this.template = template;
    this.values = values;
  }

  @SqlFunction(value = "format(text) -> text", help = "Expands a template that takes no values.")
  public static String formatAlone(Session session, CallSite site, String template) {
    return new FormatFunction(session, site, template, new Object[0]).expand();
  }

  @SqlFunction(
      value = "format(text, variadic any) -> text",
      help = "Puts values into a template: %s as text, %I as a name, %L as a literal.",
      strict = false)
  public static @Nullable String format(
      Session session,
      CallSite site,
      @Nullable String template,
      @Nullable Object @Nullable [] values) {
    return template == null
        ? null
        : new FormatFunction(session, site, template, values == null ? new Object[0] : values)
            .expand();
  }

  private String expand() {
    StringBuilder result = new StringBuilder();
    while (at < template.length()) {
      char c = template.charAt(at++);
      if (c != '%' || accept('%')) {
        result.append(c);
      } else {
        result.append(specifier());
      }
      Limits.checkValueSize(result.length());
    }
    return result.toString();
  }

  private String specifier() {
    int position = 0;
    int width = number();
    boolean alignLeft = false;
    int widthPosition = -1;
    if (width < 0 || accept('$')) {
      position = width < 0 ? 0 : checkPosition(width);
      while (accept('-')) {
        alignLeft = true;
      }
      if (accept('*')) {
        int written = number();
        if (written >= 0 && !accept('$')) {
          throw invalid("width argument position must be ended by \"$\"");
        }
        widthPosition = written < 0 ? 0 : checkPosition(written);
      } else {
        width = Math.max(0, number());
      }
    }
    int type = Character.isSurrogate(peek()) ? template.codePointAt(at) : peek();
    at++;
    if ("sIL".indexOf(type) < 0) {
      throw invalid("unrecognized format() type specifier \"" + Character.toString(type) + "\"");
    }
    if (widthPosition >= 0) {
      String written = take(widthPosition);
      width = written == null ? 0 : (int) IntegerCodec.read(written, Integer.MIN_VALUE, "integer");
    }
    return pad(convert(type, take(position)), width, alignLeft);
  }

  private static String convert(int type, @Nullable String text) {
    if (type == 'I') {
      if (text == null) {
        throw SqlState.NULL_VALUE_NOT_ALLOWED.error(
            "null values cannot be formatted as an SQL identifier");
      }
      return Quoting.identifier(text);
    }
    return type == 'L' ? Quoting.nullable(text) : text == null ? "" : text;
  }

  private static String pad(String text, int width, boolean alignLeft) {
    if (width == Integer.MIN_VALUE) {
      throw outOfRange();
    }
    String blanks = StringFunctions.repeat(" ", Math.abs(width) - Substrings.length(text));
    return alignLeft || width < 0 ? text + blanks : blanks + text;
  }

  /** The text of the value at a position from 1; for 0, of the one after the last taken. */
  private @Nullable String take(int position) {
    int index = position == 0 ? nextValue : position - 1;
    if (index >= values.length) {
      throw invalid("too few arguments for format()");
    }
    nextValue = index + 1;
    Object value = values[index];
    return value == null ? null : site.argumentType(index + 1).format(value, session);
  }

  private static int checkPosition(int position) {
    if (position == 0) {
      throw invalid("format specifies argument 0, but arguments are numbered from 1");
    }
    return position;
  }

  /** Reads digits; -1 if there are none. */
  private int number() {
    long value = -1;
    for (; InputText.isDigit(peek()); at++) {
      value = Math.max(0, value) * 10 + peek() - '0';
      if (value > Integer.MAX_VALUE) {
        throw outOfRange();
      }
    }
    return (int) value;
  }

  private char peek() {
    if (at == template.length()) {
      throw invalid("unterminated format() type specifier");
    }
    return template.charAt(at);
  }

  private boolean accept(char c) {
    boolean found = peek() == c;
    at += found ? 1 : 0;
    return found;
  }

  private static SqlError invalid(String message) {
    return SqlState.INVALID_PARAMETER_VALUE.error(message);
  }

  private static SqlError outOfRange() {
    return SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("number is out of range");
  }
}
