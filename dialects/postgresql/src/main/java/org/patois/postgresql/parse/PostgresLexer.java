package org.patois.postgresql.parse;

import com.google.common.base.Ascii;
import com.google.common.primitives.Bytes;
import com.google.common.primitives.Ints;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.parse.Lexer;
import org.patois.parse.ParseOptions;
import org.patois.parse.Token;
import org.patois.profile.Profile;
import org.patois.profile.Switch;

/** PostgreSQL's tokens (section 4.1, "Lexical Structure", of its manual). */
final class PostgresLexer extends Lexer {
  private static final String OPERATOR_CHARACTERS = "+-*/<>=~!@#%^&|`?";
  private static final int MAX_PARAMETERS = 65_535;

  private final ParseOptions options;
  private int questionMarks;

  PostgresLexer(String text, Profile profile, ParseOptions options) {
    super(text, profile);
    this.options = options;
  }

  @Override
  protected void restartParameters() {
    // Question marks are numbered through the whole script, as JDBC numbers them.
  }

  @Override
  protected void unterminatedComment() {
    throw error("unterminated /* comment");
  }

  private SqlError error(String what) {
    return SqlState.SYNTAX_ERROR.error("%s at or near \"%s\"", what, written());
  }

  @Override
  protected Token scan() {
    char c = peek(0);
    if (c == '\'') {
      return string(options.backslashEscapes());
    } else if (peek(1) == '\'' && "eEnNbBxX".indexOf(c) >= 0) {
      skip(1);
      return prefixedString(c);
    } else if ((c == 'u' || c == 'U') && peek(1) == '&' && (peek(2) == '\'' || peek(2) == '"')) {
      skip(2);
      return unicodeQuoted();
    } else if (startsWord(c)) {
      return word();
    } else if (atNumber()) {
      return number();
    } else if (c == '"') {
      return token(Token.Kind.QUOTED, cut(quotedName()));
    } else if (c == '$') {
      return isDigit(peek(1), 10) ? parameter() : dollarQuoted();
    } else if (c == '?' && options.questionMarks() && peek(1) != '?') {
      skip(1);
      return token(Token.Kind.PARAMETER, Integer.toString(++questionMarks));
    } else if (c == ':') {
      return colon();
    }
    return OPERATOR_CHARACTERS.indexOf(c) >= 0 ? operator() : punctuation(1);
  }

  private Token punctuation(int length) {
    skip(length);
    return token(Token.Kind.PUNCTUATION, written());
  }

  private Token colon() {
    boolean annotation =
        text.startsWith(":::", position()) && profile.precedence().containsKey(":::");
    return punctuation(annotation ? 3 : peek(1) == ':' || peek(1) == '=' ? 2 : 1);
  }

  private Token operator() {
    if (!profile.has(Switch.CUSTOM_OPERATORS)) {
      skip(peek(0) == '?' && options.questionMarks() ? 1 : 0);
      Token listed = listedOperator();
      return listed == null ? punctuation(1) : listed;
    }
    while (OPERATOR_CHARACTERS.indexOf(peek(0)) >= 0
        && !text.startsWith("--", position())
        && !text.startsWith("/*", position())) {
      if (peek(0) == '?' && options.questionMarks()) {
        if (peek(1) != '?') {
          break;
        }
        skip(1);
      }
      skip(1);
    }
    // So that 1*-2 needs no space, only an operator with a character outside SQL ends in a sign.
    if (written().chars().allMatch(c -> "+-*/<>=".indexOf(c) >= 0)) {
      while (position() > start() + 1 && "+-".indexOf(text.charAt(position() - 1)) >= 0) {
        skip(-1);
      }
    }
    if (profile.maxNameBytes() > 0 && position() - start() > profile.maxNameBytes()) {
      throw error("operator too long");
    }
    String symbol = options.questionMarks() ? written().replace("??", "?") : written();
    return token(
        symbol.equals("=>") ? Token.Kind.PUNCTUATION : Token.Kind.OPERATOR,
        symbol.equals("!=") ? "<>" : symbol);
  }

  private Token number() {
    boolean basic = profile.has(Switch.BASIC_NUMBERS);
    int prefix = peek(0) == '0' && !basic ? "xob".indexOf(Character.toLowerCase(peek(1))) : -1;
    String value;
    if (prefix >= 0) {
      int radix = new int[] {16, 8, 2}[prefix];
      skip(peek(2) == '_' ? 3 : 2);
      if (!digits(radix) && !continuesWord(peek(0))) {
        throw error(
            "invalid " + List.of("hexadecimal", "octal", "binary").get(prefix) + " integer");
      }
      refuseJunk("numeric literal");
      value = new BigInteger(written().substring(2).replace("_", ""), radix).toString();
    } else {
      decimal();
      if (!basic || !atKeyword()) {
        refuseJunk("numeric literal");
      }
      value = written().replace("_", "");
    }
    return token(Token.Kind.NUMBER, value);
  }

  /** Whether a word is next that could not be a column's alias. */
  private boolean atKeyword() {
    int from = position();
    skipWord();
    String word = Ascii.toLowerCase(text.substring(from, position()));
    moveTo(from);
    return profile.reserved().contains(word)
        || profile.functionNames().contains(word)
        || profile.precedence().containsKey(Ascii.toUpperCase(word));
  }

  private void refuseJunk(String after) {
    if (startsWord(peek(0)) || isDigit(peek(0), 10)) {
      skipWord();
      throw error("trailing junk after " + after);
    }
  }

  private Token parameter() {
    skip(1);
    while (isDigit(peek(0), 10)) {
      skip(1);
    }
    refuseJunk("parameter");
    Integer number = Ints.tryParse(written().substring(1));
    if (number == null || number < 1 || number > MAX_PARAMETERS) {
      throw SqlState.UNDEFINED_PARAMETER.error("there is no parameter %s", written());
    }
    return token(Token.Kind.PARAMETER, number.toString());
  }

  private Token dollarQuoted() {
    do {
      skip(1);
    } while (continuesWord(peek(0)) && peek(0) != '$');
    if (peek(0) != '$' || !profile.has(Switch.DOLLAR_QUOTES)) {
      moveTo(start());
      return punctuation(1);
    }
    skip(1);
    String tag = written();
    int close = text.indexOf(tag, position());
    moveTo(close < 0 ? text.length() : close + tag.length());
    if (close < 0) {
      throw error("unterminated dollar-quoted string");
    }
    return token(Token.Kind.STRING, text.substring(start() + tag.length(), close));
  }

  private String quotedName() {
    String name = quoted('"');
    if (name == null || name.isEmpty()) {
      throw error(
          name == null ? "unterminated quoted identifier" : "zero-length delimited identifier");
    }
    return name;
  }

  private Token prefixedString(char prefix) {
    boolean bytes = profile.has(Switch.BYTE_STRINGS);
    char lower = Character.toLowerCase(prefix);
    if (lower == 'e') {
      return string(true);
    } else if (lower == 'n') {
      return token(Token.Kind.NATIONAL, string(options.backslashEscapes()).value());
    } else if (bytes && prefix == 'b') {
      return bytes(escaped());
    } else if (bytes && lower == 'x') {
      String hex = body();
      if (hex.length() % 2 != 0 || !hex.chars().allMatch(HexFormat::isHexDigit)) {
        throw error("invalid hexadecimal bytes literal");
      }
      return bytes(HexFormat.of().parseHex(hex));
    }
    return token(Token.Kind.BITS, lower + body());
  }

  private Token bytes(byte[] value) {
    return token(Token.Kind.BYTES, new String(value, StandardCharsets.ISO_8859_1));
  }

  private Token string(boolean escapes) {
    return token(
        Token.Kind.STRING,
        escapes ? StringEscapes.text(escaped(), profile.has(Switch.BYTE_STRINGS)) : body());
  }

  /**
   * An escape ends with its part of the string, while a character's bytes may go on in the next.
   */
  private byte[] escaped() {
    return Bytes.concat(
        parts(true).stream()
            .map(part -> StringEscapes.backslashed(part, profile.has(Switch.BASIC_ESCAPES)))
            .toArray(byte[][]::new));
  }

  private String body() {
    return String.join("", parts(false));
  }

  /** The text between the quotes, with backslashes left in, and that of each continuation. */
  private List<String> parts(boolean escapes) {
    List<String> parts = new ArrayList<>();
    StringBuilder body = new StringBuilder();
    skip(1);
    while (true) {
      if (position() >= text.length()) {
        throw error("unterminated quoted string");
      }
      char c = take();
      if (c != '\'') {
        body.append(c);
        if (c == '\\' && escapes && position() < text.length()) {
          body.append(take());
        }
      } else if (peek(0) == '\'') {
        body.append(take());
      } else {
        parts.add(body.toString());
        body.setLength(0);
        if (!continuesOnNextLine()) {
          return parts;
        }
      }
    }
  }

  private boolean continuesOnNextLine() {
    int end = position();
    boolean newLine = false;
    while (isSpace(peek(0)) || text.startsWith("--", position())) {
      newLine |= peek(0) == '\n' || peek(0) == '\r';
      if (peek(0) == '-') {
        skipLine();
      } else {
        skip(1);
      }
    }
    boolean continues = newLine && peek(0) == '\'';
    moveTo(continues ? position() + 1 : end);
    return continues;
  }

  private Token unicodeQuoted() {
    boolean name = peek(0) == '"';
    if (!name && options.backslashEscapes()) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error(
          "unsafe use of string constant with Unicode escapes");
    }
    String body = name ? quotedName() : body();
    String value = StringEscapes.unicode(body, escapeCharacter());
    return name ? token(Token.Kind.QUOTED, cut(value)) : token(Token.Kind.STRING, value);
  }

  /** Reads a UESCAPE clause, if one follows. */
  private char escapeCharacter() {
    PostgresLexer rest = new PostgresLexer(text, profile, options);
    rest.moveTo(position());
    if (!rest.next().is("uescape")) {
      return '\\';
    }
    Token escape = rest.next();
    if (escape.kind() != Token.Kind.STRING) {
      throw rest.error("UESCAPE must be followed by a simple string literal");
    }
    char c = escape.value().length() == 1 ? escape.value().charAt(0) : '+';
    if (isDigit(c, 16) || isSpace(c) || "+'\"".indexOf(c) >= 0) {
      throw rest.error("invalid Unicode escape character");
    }
    moveTo(rest.position());
    return c;
  }
}
