package org.patois.sqlite.parse;

import com.google.common.primitives.Ints;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.parse.Lexer;
import org.patois.parse.Token;
import org.patois.profile.Profile;

/** SQLite's tokens. */
final class SqliteLexer extends Lexer {
  private static final int MAX_PARAMETERS = 250_000;

  private final Map<String, Integer> named = new HashMap<>();
  private int parameters;

  SqliteLexer(String text, Profile profile) {
    super(text, profile);
  }

  @Override
  protected void restartParameters() {
    named.clear();
    parameters = 0;
  }

  @Override
  protected void unterminatedComment() {
    // The end of the text closes a comment.
  }

  @Override
  protected boolean acceptsDoubleEquals() {
    return true;
  }

  @Override
  protected Token scan() {
    char c = peek(0);
    if ((c == 'x' || c == 'X') && peek(1) == '\'') {
      return blob();
    } else if (startsWord(c)) {
      return word();
    } else if (atNumber()) {
      return number();
    }
    return switch (c) {
      case '\'' -> token(Token.Kind.STRING, closed(c));
      case '"' -> token(Token.Kind.QUOTED, closed(c));
      case '`' -> token(Token.Kind.BRACKETED, closed(c));
      case '[' -> bracketed();
      case '?' -> numberedParameter();
      case ':', '@', '$', '#' -> namedParameter();
      case '(', ')', ',', ';', '.' -> token(Token.Kind.PUNCTUATION, String.valueOf(take()));
      default -> operator();
    };
  }

  private SqlError unrecognized() {
    return SqlState.SYNTAX_ERROR.error("unrecognized token: \"%s\"", written());
  }

  private String closed(char quote) {
    String value = quoted(quote);
    if (value == null) {
      throw unrecognized();
    }
    return value;
  }

  private Token bracketed() {
    int close = text.indexOf(']', position());
    moveTo(close < 0 ? text.length() : close + 1);
    if (close < 0) {
      throw unrecognized();
    }
    return token(Token.Kind.BRACKETED, text.substring(start() + 1, close));
  }

  private Token blob() {
    skip(1);
    String hex = closed('\'');
    if (hex.length() % 2 != 0 || !hex.chars().allMatch(HexFormat::isHexDigit)) {
      throw unrecognized();
    }
    return token(
        Token.Kind.BYTES, new String(HexFormat.of().parseHex(hex), StandardCharsets.ISO_8859_1));
  }

  private Token number() {
    if (peek(0) == '0' && (peek(1) == 'x' || peek(1) == 'X') && isDigit(peek(2), 16)) {
      skip(2);
      digits(16);
    } else {
      decimal();
    }
    if (continuesWord(peek(0))) {
      skipWord();
      throw unrecognized();
    }
    return token(Token.Kind.NUMBER, written().replace("_", ""));
  }

  private Token numberedParameter() {
    skip(1);
    while (isDigit(peek(0), 10)) {
      skip(1);
    }
    if (position() == start() + 1) {
      return parameter(parameters + 1);
    }
    Integer number = Ints.tryParse(written().substring(1));
    if (number == null || number < 1 || number > MAX_PARAMETERS) {
      throw SqlState.SYNTAX_ERROR.error(
          "variable number must be between ?1 and ?%d", MAX_PARAMETERS);
    }
    return parameter(number);
  }

  private Token namedParameter() {
    skip(1);
    boolean hasName = false;
    while (continuesWord(peek(0)) || text.startsWith("::", position())) {
      hasName |= peek(0) != ':';
      skip(peek(0) == ':' ? 2 : 1);
    }
    if (hasName && peek(0) == '(') {
      while (position() < text.length() && peek(0) != ')' && !isSpace(peek(0))) {
        skip(1);
      }
      hasName = peek(0) == ')';
      skip(hasName ? 1 : 0);
    }
    if (!hasName) {
      throw unrecognized();
    } else if (text.charAt(start()) == '#' && isDigit(text.charAt(start() + 1), 10)) {
      throw profile.error(Problem.UNEXPECTED_TOKEN, written());
    }
    return parameter(named.computeIfAbsent(written(), name -> parameters + 1));
  }

  private Token parameter(int number) {
    if (number > MAX_PARAMETERS) {
      throw SqlState.PROGRAM_LIMIT_EXCEEDED.error("too many SQL variables");
    }
    parameters = Math.max(parameters, number);
    return token(Token.Kind.PARAMETER, Integer.toString(number));
  }

  private Token operator() {
    Token operator = listedOperator();
    if (operator == null) {
      skip(1);
      throw unrecognized();
    }
    return operator;
  }
}
