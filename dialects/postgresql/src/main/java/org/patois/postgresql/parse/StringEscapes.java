package org.patois.postgresql.parse;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import org.patois.error.SqlState;
import org.patois.parse.Lexer;

/** Decodes the escapes of {@code E'..'} and {@code U&'..'} strings. */
final class StringEscapes {
  private final String body;
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private int at;
  private char highSurrogate;

  private StringEscapes(String body) {
    this.body = body;
  }

  /** Octal and hexadecimal escapes give single bytes, so the result is bytes. */
  static byte[] backslashed(String body, boolean basic) {
    StringEscapes reader = new StringEscapes(body);
    while (reader.copyUpTo('\\')) {
      if (!basic || "uUv".indexOf(body.charAt(reader.at)) < 0) {
        reader.backslashEscape();
      }
    }
    return reader.finish();
  }

  static String unicode(String body, char escape) {
    StringEscapes reader = new StringEscapes(body);
    while (reader.copyUpTo(escape)) {
      if (body.startsWith(String.valueOf(escape), reader.at)) {
        reader.at++;
        reader.write(String.valueOf(escape));
      } else {
        boolean wide = body.startsWith("+", reader.at);
        reader.at += wide ? 1 : 0;
        reader.codePoint(wide ? 6 : 4, SqlState.SYNTAX_ERROR);
      }
    }
    return text(reader.finish(), false);
  }

  static String text(byte[] utf8, boolean allowsZero) {
    ByteBuffer input = ByteBuffer.wrap(utf8);
    CharBuffer output = CharBuffer.allocate(utf8.length);
    boolean malformed = StandardCharsets.UTF_8.newDecoder().decode(input, output, true).isError();
    String text = output.flip().toString();
    if (malformed || (!allowsZero && text.indexOf(0) >= 0)) {
      throw SqlState.CHARACTER_NOT_IN_REPERTOIRE.error(
          "invalid byte sequence for encoding \"UTF8\": 0x%02x",
          malformed ? utf8[input.position()] : 0);
    }
    return text;
  }

  private byte[] finish() {
    refuseLoneSurrogate();
    return bytes.toByteArray();
  }

  /** Copies plain text; says whether an escape character, now skipped, ended it. */
  private boolean copyUpTo(char escape) {
    int next = body.indexOf(escape, at);
    int end = next < 0 ? body.length() : next;
    if (end > at) {
      write(body.substring(at, end));
    }
    at = end + 1;
    return next >= 0;
  }

  private void write(String text) {
    refuseLoneSurrogate();
    bytes.writeBytes(text.getBytes(StandardCharsets.UTF_8));
  }

  private void refuseLoneSurrogate() {
    if (highSurrogate != 0) {
      throw SqlState.SYNTAX_ERROR.error("invalid Unicode surrogate pair");
    }
  }

  private void backslashEscape() {
    int c = body.codePointAt(at);
    if (c >= '0' && c <= '7') {
      refuseLoneSurrogate();
      bytes.write((int) number(8, 3));
      return;
    }
    at += Character.charCount(c);
    if (c == 'u' || c == 'U') {
      codePoint(c == 'u' ? 4 : 8, SqlState.INVALID_ESCAPE_SEQUENCE);
    } else if (c == 'x' && at < body.length() && Lexer.isDigit(body.charAt(at), 16)) {
      refuseLoneSurrogate();
      bytes.write((int) number(16, 2));
    } else {
      int control = "bfnrtv".indexOf(c);
      write(Character.toString(control < 0 ? c : "\b\f\n\r\t\013".charAt(control)));
    }
  }

  private long number(int radix, int maxDigits) {
    long value = 0;
    for (int i = 0;
        i < maxDigits && at < body.length() && Lexer.isDigit(body.charAt(at), radix);
        i++) {
      value = value * radix + Character.digit(body.charAt(at++), radix);
    }
    return value;
  }

  private void codePoint(int digits, SqlState tooShort) {
    int first = at;
    long value = number(16, digits);
    if (at - first < digits) {
      throw tooShort.error("invalid Unicode escape");
    } else if (value == 0 || value > Character.MAX_CODE_POINT) {
      refuseLoneSurrogate();
      throw SqlState.SYNTAX_ERROR.error("invalid Unicode escape value");
    }
    boolean basic = value <= Character.MAX_VALUE;
    if (basic && Character.isLowSurrogate((char) value)) {
      char high = highSurrogate;
      highSurrogate = high == 0 ? (char) value : 0;
      write("" + high + (char) value);
    } else if (basic && Character.isHighSurrogate((char) value)) {
      refuseLoneSurrogate();
      highSurrogate = (char) value;
    } else {
      write(Character.toString((int) value));
    }
  }
}
