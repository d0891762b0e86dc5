package org.patois.parse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.profile.Profile;
import org.patois.session.Limits;
import org.patois.session.Session;
import org.patois.syntax.Form;
import org.patois.syntax.FunctionCall;
import org.patois.syntax.Phrase;
import org.patois.syntax.Span;

/** A cursor over a script's tokens, with the small steps that every grammar rule is made of. */
final class Tokens {
  private final String source;
  private final Profile profile;
  private final Lexer lexer;
  private final List<Token> read = new ArrayList<>();
  private int index;
  private int nesting;
  private int parameterCount;

  Tokens(String source, Profile profile, ParseOptions options) {
    if (source.length() > Limits.STATEMENT_SIZE) {
      throw SqlState.PROGRAM_LIMIT_EXCEEDED.error(
          "statement is longer than %d characters", Limits.STATEMENT_SIZE);
    }
    this.source = source;
    this.profile = profile;
    this.lexer = Lexer.of(source, profile, options);
  }

  Token peek() {
    return peek(0);
  }

  Token peek(int ahead) {
    while (read.size() <= index + ahead) {
      Token token = lexer.next();
      if (token.is(";")) {
        lexer.restartParameters();
      }
      read.add(token);
      if (read.size() % 4096 == 0) {
        Session.checkRunning();
        Limits.checkTokens(read.size());
      }
    }
    return read.get(index + ahead);
  }

  Token next() {
    Token token = peek();
    if (token.kind() == Token.Kind.PARAMETER) {
      parameterCount = Math.max(parameterCount, Integer.parseInt(token.value()));
    }
    index++;
    return token;
  }

  /** The highest parameter number so far. */
  int parameterCount() {
    return parameterCount;
  }

  /** Sets the count and returns the old one, for a statement that has parameters of its own. */
  int swapParameterCount(int count) {
    int old = parameterCount;
    parameterCount = count;
    return old;
  }

  int mark() {
    return index;
  }

  void reset(int mark) {
    index = mark;
  }

  boolean at(String key) {
    return peek().is(key);
  }

  boolean at(Token.Kind kind) {
    return peek().kind() == kind;
  }

  boolean at(String first, String second) {
    return at(first) && peek(1).is(second);
  }

  boolean atAny(String... keys) {
    return Arrays.asList(keys).contains(peek().key());
  }

  /** Skips a sequence of keywords or symbols, if all of it is next. */
  boolean accept(String... keys) {
    for (int i = 0; i < keys.length; i++) {
      if (!peek(i).is(keys[i])) {
        return false;
      }
    }
    index += keys.length;
    return true;
  }

  boolean acceptAny(String... keys) {
    boolean found = atAny(keys);
    index += found ? 1 : 0;
    return found;
  }

  void expect(String... keys) {
    for (String key : keys) {
      if (!accept(key)) {
        throw unexpected();
      }
    }
  }

  String expectAny(String... keys) {
    if (!atAny(keys)) {
      throw unexpected();
    }
    return next().key();
  }

  String expect(Token.Kind kind) {
    if (!at(kind)) {
      throw unexpected();
    }
    return next().value();
  }

  SqlError unexpected() {
    Token token = peek();
    return token.kind() == Token.Kind.END
        ? error(Problem.UNEXPECTED_END)
        : error(Problem.UNEXPECTED_TOKEN, source.substring(token.start(), token.end()));
  }

  SqlError error(Problem problem, Object... arguments) {
    return here(profile.error(problem, arguments));
  }

  SqlError unsupported(String what) {
    return here(SqlError.unsupported(what));
  }

  SqlError here(SqlError error) {
    return error.at(peek().line(), peek().column());
  }

  boolean isName(Token token) {
    return switch (token.kind()) {
      case QUOTED, BRACKETED -> true;
      case WORD ->
          !profile.reserved().contains(token.key())
              && !profile.functionNames().contains(token.key());
      default -> false;
    };
  }

  /** Whether a name is next. Where SQLite expects a name, it takes a string as one. */
  boolean atName() {
    return isName(peek()) || (profile.family().key().equals("sqlite") && at(Token.Kind.STRING));
  }

  String name() {
    if (!atName()) {
      throw unexpected();
    }
    return next().value();
  }

  /** A name after AS or a dot, where PostgreSQL's grammar allows any keyword. */
  String label() {
    return at(Token.Kind.WORD) && !profile.family().key().equals("sqlite")
        ? next().value()
        : name();
  }

  SqlIdentifier qualifiedName() {
    Token first = peek();
    List<String> names = new ArrayList<>(List.of(name()));
    while (accept(".")) {
      names.add(label());
    }
    return new SqlIdentifier(names, first.pos());
  }

  SqlIdentifier simpleName() {
    Token first = peek();
    return new SqlIdentifier(name(), first.pos());
  }

  <T> List<T> list(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    do {
      items.add(item.get());
    } while (accept(","));
    return items;
  }

  /** A list, perhaps empty, and the symbol that closes it. */
  <T> List<T> listUntil(String close, Supplier<T> item) {
    List<T> items = at(close) ? new ArrayList<>() : list(item);
    expect(close);
    return items;
  }

  <T> T parenthesized(Supplier<T> content) {
    expect("(");
    T result = content.get();
    expect(")");
    return result;
  }

  <T> List<T> parenthesizedList(Supplier<T> item) {
    return parenthesized(() -> list(item));
  }

  List<String> optionalNames() {
    return at("(") ? parenthesizedList(this::name) : List.of();
  }

  /** Goes one level deeper into a recursive rule; {@link #leave} comes back. */
  void enter() {
    Limits.checkNesting(++nesting);
  }

  void leave() {
    nesting--;
  }

  /** From a token to the last one consumed. */
  Span span(Token first) {
    return span(first, first);
  }

  Span span(Token first, Token anchor) {
    int end = Math.max(first.start(), index == 0 ? 0 : read.get(index - 1).end());
    return new Span(source, first.start(), end, anchor.pos());
  }

  /** The text from a token up to the next one, comments included. */
  String textSince(Token first) {
    return source.substring(first.start(), peek().start()).stripTrailing();
  }

  Phrase phrase(Form form, String word, Token first, SqlNode... operands) {
    return new Phrase(form, word, Arrays.asList(operands), span(first));
  }

  Phrase phrase(Form form, Token first, List<? extends SqlNode> operands) {
    return new Phrase(form, "", operands, span(first));
  }

  FunctionCall call(String name, Token first, List<? extends SqlNode> arguments) {
    return new FunctionCall(name, arguments, FunctionCall.Clauses.NONE, span(first));
  }
}
