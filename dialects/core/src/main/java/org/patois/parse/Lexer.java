package org.patois.parse;

import com.google.common.base.Ascii;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.profile.Profile;
import org.patois.profile.Switch;

/** What the dialects' lexers share: white space, comments, places, and fixed operators. */
public abstract class Lexer {
  protected final String text;
  protected final Profile profile;
  private int at;

  private int start;

  private int counted;
  private int line = 1;
  private int lineStart;

  protected Lexer(String text, Profile profile) {
    this.text = text;
    this.profile = profile;
  }

  static Lexer of(String text, Profile profile, ParseOptions options) {
    return Syntax.of(profile).lexer(text, profile, options);
  }

  /** The index of the next character. */
  protected final int position() {
    return at;
  }

  /** Where the token being read starts. */
  protected final int start() {
    return start;
  }

  protected final void moveTo(int position) {
    at = position;
  }

  protected final void skip(int characters) {
    at += characters;
  }

  /** Reads one character, which must be within the text. */
  protected final char take() {
    return text.charAt(at++);
  }

  /** Reads the token that starts at {@link #position}, which is within the text. */
  protected abstract Token scan();

  /** Called where a block comment runs to the end of the text. */
  protected abstract void unterminatedComment();

  /** Starts the numbering of parameters again, for the next statement of a script. */
  protected abstract void restartParameters();

  public final Token next() {
    try {
      skipBlanks();
      start = at;
      return at < text.length() ? scan() : token(Token.Kind.END, "");
    } catch (SqlError e) {
      countLines();
      throw e.at(line, start - lineStart + 1);
    }
  }

  private void countLines() {
    for (; counted < start; counted++) {
      if (text.charAt(counted) == '\n') {
        line++;
        lineStart = counted + 1;
      }
    }
  }

  protected final Token token(Token.Kind kind, String value) {
    countLines();
    String key =
        switch (kind) {
          case WORD -> Ascii.toLowerCase(value);
          case OPERATOR, PUNCTUATION -> value;
          default -> "";
        };
    return new Token(kind, value, key, start, at, line, start - lineStart + 1);
  }

  private void skipBlanks() {
    while (true) {
      if (isSpace(peek(0)) || peek(0) == '\uFEFF') {
        at++;
      } else if (text.startsWith("--", at)) {
        skipLine();
      } else if (text.startsWith("/*", at)
          && (at + 2 < text.length() || profile.has(Switch.NESTED_COMMENTS))) {
        skipBlockComment();
      } else {
        return;
      }
    }
  }

  protected final void skipLine() {
    while (at < text.length() && peek(0) != '\n' && peek(0) != '\r') {
      at++;
    }
  }

  private void skipBlockComment() {
    start = at;
    at += 2;
    for (int depth = 1; depth > 0; ) {
      if (at >= text.length()) {
        unterminatedComment();
        return;
      } else if (text.startsWith("*/", at)) {
        depth--;
        at += 2;
      } else if (text.startsWith("/*", at) && profile.has(Switch.NESTED_COMMENTS)) {
        depth++;
        at += 2;
      } else {
        at++;
      }
    }
  }

  /** The character so far ahead, or 0 past the end. */
  protected final char peek(int ahead) {
    return at + ahead < text.length() ? text.charAt(at + ahead) : 0;
  }

  protected final String written() {
    return text.substring(start, Math.min(at, text.length()));
  }

  protected final void skipWord() {
    while (continuesWord(peek(0))) {
      at++;
    }
  }

  protected final Token word() {
    skipWord();
    String word = written();
    return token(
        Token.Kind.WORD, cut(profile.has(Switch.FOLD_NAMES) ? Ascii.toLowerCase(word) : word));
  }

  /** Cuts a name to the profile's limit, at a whole character. */
  protected final String cut(String name) {
    int limit = profile.maxNameBytes();
    if (limit <= 0 || name.length() * 3 <= limit) {
      return name;
    }
    CharBuffer characters = CharBuffer.wrap(name);
    StandardCharsets.UTF_8.newEncoder().encode(characters, ByteBuffer.allocate(limit), true);
    return name.substring(0, characters.position());
  }

  /** Reads from an opening quote to its end, a doubled quote being one; null if it has no end. */
  protected final @Nullable String quoted(char quote) {
    StringBuilder value = new StringBuilder();
    for (at++; at < text.length(); at++) {
      if (peek(0) == quote) {
        at++;
        if (peek(0) != quote) {
          return value.toString();
        }
      }
      value.append(peek(0));
    }
    return null;
  }

  /** Skips digits of a radix, with single underscores between them; says if there were any. */
  protected final boolean digits(int radix) {
    int first = at;
    while (isDigit(peek(0), radix)
        || (peek(0) == '_'
            && at > first
            && isDigit(peek(1), radix)
            && profile.has(Switch.NUMBER_UNDERSCORES))) {
      at++;
    }
    return at > first;
  }

  /** Skips the digits, fraction and exponent of a decimal number. */
  protected final void decimal() {
    digits(10);
    if (peek(0) == '.' && peek(1) != '.') {
      at++;
      digits(10);
    }
    int sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
    if ((peek(0) == 'e' || peek(0) == 'E') && isDigit(peek(1 + sign), 10)) {
      at += 1 + sign;
      digits(10);
    }
  }

  protected final boolean atNumber() {
    return isDigit(peek(0), 10) || (peek(0) == '.' && isDigit(peek(1), 10));
  }

  /** Reads the longest operator that the precedence table lists, or null if none starts here. */
  protected final @Nullable Token listedOperator() {
    for (int length = Math.min(3, text.length() - at); length > 0; length--) {
      String symbol = text.substring(at, at + length);
      symbol =
          symbol.equals("!=") ? "<>" : symbol.equals("==") && acceptsDoubleEquals() ? "=" : symbol;
      if (profile.precedence().containsKey(symbol)
          || profile.precedence().containsKey("prefix " + symbol)) {
        at += length;
        return token(Token.Kind.OPERATOR, symbol);
      }
    }
    return null;
  }

  protected boolean acceptsDoubleEquals() {
    return false;
  }

  public static boolean isSpace(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
  }

  public static boolean isDigit(char c, int radix) {
    return c < 128 && Character.digit(c, radix) >= 0;
  }

  public static boolean startsWord(char c) {
    return c == '_' || c > 127 || Character.isLetter(c);
  }

  public static boolean continuesWord(char c) {
    return startsWord(c) || c == '$' || isDigit(c, 10);
  }
}
