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
import org.patois.syntax.FunctionCall;
import org.patois.syntax.Literal;
import org.patois.syntax.Name;
import org.patois.syntax.Span;

/** A cursor over a script's tokens, with the small steps that every grammar rule is made of. */
public final class Tokens {
  private final String source;
  private final Profile profile;
  private final Syntax syntax;
  private final Notation notation;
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
    this.syntax = Syntax.of(profile);
    this.notation = new Notation(profile, options);
    this.lexer = Lexer.of(source, profile, options);
  }

  public Token peek() {
    return peek(0);
  }

  public Token peek(int ahead) {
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

  public Token next() {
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
  public int swapParameterCount(int count) {
    int old = parameterCount;
    parameterCount = count;
    return old;
  }

  public int mark() {
    return index;
  }

  public void reset(int mark) {
    index = mark;
  }

  public boolean at(String key) {
    return peek().is(key);
  }

  public boolean at(Token.Kind kind) {
    return peek().kind() == kind;
  }

  public boolean at(String first, String second) {
    return at(first) && peek(1).is(second);
  }

  public boolean atAny(String... keys) {
    return Arrays.asList(keys).contains(peek().key());
  }

  /** Skips a sequence of keywords or symbols, if all of it is next. */
  public boolean accept(String... keys) {
    for (int i = 0; i < keys.length; i++) {
      if (!peek(i).is(keys[i])) {
        return false;
      }
    }
    index += keys.length;
    return true;
  }

  public boolean acceptAny(String... keys) {
    boolean found = atAny(keys);
    index += found ? 1 : 0;
    return found;
  }

  public void expect(String... keys) {
    for (String key : keys) {
      if (!accept(key)) {
        throw unexpected();
      }
    }
  }

  public String expectAny(String... keys) {
    if (!atAny(keys)) {
      throw unexpected();
    }
    return next().key();
  }

  public String expect(Token.Kind kind) {
    if (!at(kind)) {
      throw unexpected();
    }
    return next().value();
  }

  public SqlError unexpected() {
    Token token = peek();
    return token.kind() == Token.Kind.END
        ? error(Problem.UNEXPECTED_END)
        : error(Problem.UNEXPECTED_TOKEN, source.substring(token.start(), token.end()));
  }

  public SqlError error(Problem problem, Object... arguments) {
    return here(profile.error(problem, arguments));
  }

  public SqlError unsupported(String what) {
    return here(SqlError.unsupported(what));
  }

  public SqlError here(SqlError error) {
    return peek().locate(error);
  }

  public boolean isName(Token token) {
    return switch (token.kind()) {
      case QUOTED, BRACKETED -> true;
      case WORD ->
          !profile.reserved().contains(token.key())
              && !profile.functionNames().contains(token.key());
      default -> false;
    };
  }

  /** Whether a name is next. */
  public boolean atName() {
    return isName(peek()) || (syntax.takesStringsAsNames() && at(Token.Kind.STRING));
  }

  public String name() {
    if (!atName()) {
      throw unexpected();
    }
    return next().value();
  }

  /** A name after AS or a dot. */
  public String label() {
    return at(Token.Kind.WORD) && syntax.takesKeywordsAsLabels() ? next().value() : name();
  }

  public SqlIdentifier qualifiedName() {
    Token first = peek();
    List<String> names = new ArrayList<>(List.of(name()));
    while (accept(".")) {
      names.add(label());
    }
    return new Name(names, span(first));
  }

  public SqlIdentifier simpleName() {
    Token first = peek();
    return new Name(List.of(name()), span(first));
  }

  public SqlIdentifier simpleLabel() {
    Token first = peek();
    return new Name(List.of(label()), span(first));
  }

  public <T> List<T> list(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    do {
      items.add(item.get());
    } while (accept(","));
    return items;
  }

  /** A list, perhaps empty, and the symbol that closes it. */
  public <T> List<T> listUntil(String close, Supplier<T> item) {
    List<T> items = at(close) ? new ArrayList<>() : list(item);
    expect(close);
    return items;
  }

  public <T> T parenthesized(Supplier<T> content) {
    expect("(");
    T result = content.get();
    expect(")");
    return result;
  }

  public <T> List<T> parenthesizedList(Supplier<T> item) {
    return parenthesized(() -> list(item));
  }

  public List<String> optionalNames() {
    return at("(") ? parenthesizedList(this::name) : List.of();
  }

  /** Goes one level deeper into a recursive rule; {@link #leave} comes back. */
  public void enter() {
    Limits.checkNesting(++nesting);
  }

  public void leave() {
    nesting--;
  }

  /** From a token to the last one consumed. */
  public Span span(Token first) {
    return span(first, first);
  }

  public Span span(Token first, Token anchor) {
    int end = Math.max(first.start(), index == 0 ? 0 : read.get(index - 1).end());
    return new Span(source, first.start(), end, anchor.pos(), notation);
  }

  /** From a token up to the next one, with the comments before that. */
  public Span spanToNext(Token first) {
    int end = peek().start();
    while (end > first.start() && Character.isWhitespace(source.charAt(end - 1))) {
      end--;
    }
    return new Span(source, first.start(), end, first.pos(), notation);
  }

  /** The place of a token, for a node that no text spells out. */
  public Span place(Token token) {
    return notation.place(token.pos());
  }

  public SqlNode literal(Literal.Kind kind, String content, Token first) {
    return Literal.of(kind, content, span(first));
  }

  public FunctionCall call(String name, Token first, List<SqlNode> arguments) {
    return new FunctionCall(name, arguments, FunctionCall.Clauses.NONE, span(first));
  }
}
