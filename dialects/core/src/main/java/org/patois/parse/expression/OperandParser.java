package org.patois.parse.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.patois.parse.Grammar;
import org.patois.parse.Parser;
import org.patois.parse.Syntax;
import org.patois.parse.Token;
import org.patois.parse.query.QueryParser;
import org.patois.syntax.Case;
import org.patois.syntax.Cast;
import org.patois.syntax.Literal;
import org.patois.syntax.Name;
import org.patois.syntax.Placeholder;
import org.patois.syntax.RowConstructor;
import org.patois.syntax.Span;
import org.patois.syntax.SubQuery;
import org.patois.syntax.TypeName;

/** Parses what operators work on: literals, names, rows, CASE, special forms and sub-queries. */
public abstract class OperandParser extends Parser {
  private static final Set<String> CLOCK =
      Set.of("current_date", "current_time", "current_timestamp");

  protected OperandParser(Grammar grammar) {
    super(grammar);
  }

  /** Parses an operand that starts with a name: a column, or a call. */
  protected abstract SqlNode named(Token first);

  /** Whether a keyword in lower case calls a function of the clock, with no parentheses. */
  public static boolean readsClock(String keyword) {
    return CLOCK.contains(keyword);
  }

  public SqlNode operand() {
    Token first = tokens.peek();
    return switch (first.kind()) {
      case NUMBER -> literal(Literal.Kind.NUMBER);
      case STRING -> literal(Literal.Kind.STRING);
      case BITS -> literal(Literal.Kind.BITS);
      case BYTES -> literal(Literal.Kind.BYTES);
      case PARAMETER ->
          new Placeholder(Integer.parseInt(tokens.next().value()) - 1, tokens.span(first));
      case WORD -> keyword(first);
      case QUOTED, BRACKETED -> named(first);
      default -> parentheses(first);
    };
  }

  protected final SqlNode literal(Literal.Kind kind) {
    Token token = tokens.next();
    return tokens.literal(kind, token.value(), token);
  }

  /** Parses an operand that starts with a word, which is a name unless a rule claims it. */
  protected SqlNode keyword(Token first) {
    if (tokens.accept("null")) {
      return tokens.literal(Literal.Kind.NULL, "", first);
    } else if (tokens.accept("case")) {
      return caseExpression(first);
    } else if (tokens.at("exists", "(")) {
      tokens.next();
      return new SubQuery(SqlKind.EXISTS, tokens.parenthesized(grammar::query), tokens.span(first));
    } else if (readsClock(first.key())) {
      return tokens.call(tokens.next().key(), first, List.of());
    }
    Syntax.Form form = tokens.peek(1).is("(") ? grammar.syntax.form(first.key()) : null;
    if (form == null) {
      return named(first);
    }
    tokens.expect(first.key(), "(");
    return form.parse(grammar, first);
  }

  /** The special form CAST. */
  public static SqlNode cast(Grammar grammar, Token keyword) {
    SqlNode value = grammar.expression();
    grammar.tokens.expect("as");
    TypeName type = grammar.type();
    grammar.tokens.expect(")");
    return new Cast(value, type, grammar.tokens.span(keyword));
  }

  /**
   * The first name of an operand, which before a parenthesis may be one that only functions have.
   */
  protected final String firstName() {
    boolean functionOnly =
        grammar.profile.functionNames().contains(tokens.peek().key()) && tokens.peek(1).is("(");
    return functionOnly ? tokens.next().value() : tokens.name();
  }

  /** A column's name, marked if it is in double quotes and those may change its meaning. */
  protected final Name column(List<String> names, Token first, boolean quotesMatter) {
    Span span = tokens.span(first);
    boolean quoted = quotesMatter && names.size() == 1 && first.kind() == Token.Kind.QUOTED;
    return new Name(names, quoted ? span.at(span.pos().withQuoting(true)) : span);
  }

  /**
   * Parses what an opening parenthesis is followed by. A query comes back as a {@link SubQuery}.
   */
  public final SqlNode queryOrExpression() {
    Token first = tokens.peek();
    QueryParser queries = grammar.queries();
    if (queries.atQuery()) {
      return new SubQuery(SqlKind.SCALAR_QUERY, grammar.query(), tokens.span(first));
    }
    SqlNode value = grammar.expression();
    if (SubQuery.isScalar(value) && queries.atContinuation()) {
      return new SubQuery(
          SqlKind.SCALAR_QUERY,
          queries.continueQuery(((SubQuery) value).query(), first),
          tokens.span(first));
    }
    return value;
  }

  /** Parses a query or a list of expressions, up to the closing parenthesis. */
  final List<SqlNode> items() {
    SqlNode head = queryOrExpression();
    return tokens.at(",") ? itemsAfter(head) : List.of(head);
  }

  private List<SqlNode> itemsAfter(SqlNode head) {
    List<SqlNode> items = new ArrayList<>(List.of(head));
    tokens.expect(",");
    if (!(allowsCommaAfterOnlyItem() && tokens.at(")"))) {
      items.addAll(grammar.expressions());
    }
    return items;
  }

  /** Whether {@code (a,)} is a list of one item. */
  protected boolean allowsCommaAfterOnlyItem() {
    return false;
  }

  /** Parses an operand that starts with no word or literal. */
  protected SqlNode parentheses(Token first) {
    tokens.expect("(");
    return afterFirstItem(queryOrExpression(), first);
  }

  /** Parses the rest of what is in parentheses, and the closing one. */
  protected SqlNode afterFirstItem(SqlNode value, Token first) {
    List<SqlNode> fields = tokens.at(",") ? itemsAfter(value) : null;
    tokens.expect(")");
    return fields == null ? value : tuple(new RowConstructor(fields, false, tokens.span(first)));
  }

  /** A field is selected only from a tuple within another pair of parentheses. */
  protected final SqlNode tuple(SqlNode row) {
    if (tokens.at(".")) {
      throw tokens.unexpected();
    }
    return row;
  }

  private SqlNode caseExpression(Token first) {
    SqlNode subject = tokens.at("when") ? null : grammar.expression();
    SqlNodeList whens = new SqlNodeList(first.pos());
    SqlNodeList thens = new SqlNodeList(first.pos());
    do {
      tokens.expect("when");
      whens.add(grammar.expression());
      tokens.expect("then");
      thens.add(grammar.expression());
    } while (tokens.at("when"));
    SqlNode otherwise =
        tokens.accept("else") ? grammar.expression() : tokens.literal(Literal.Kind.NULL, "", first);
    tokens.expect("end");
    return new Case(subject, whens, thens, otherwise, tokens.span(first));
  }
}
