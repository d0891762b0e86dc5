package org.patois.parse.expression;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.parse.Grammar;
import org.patois.parse.Parser;
import org.patois.parse.Token;
import org.patois.profile.Precedence;
import org.patois.syntax.Collate;
import org.patois.syntax.Condition;
import org.patois.syntax.FunctionCall;
import org.patois.syntax.Literal;
import org.patois.syntax.Logical;
import org.patois.syntax.OperatorCall;
import org.patois.syntax.Span;
import org.patois.syntax.SubQuery;

/** Parses operators by precedence climbing over the profile's table. */
public abstract class OperatorParser extends Parser {

  private static final Set<String> NEGATABLE =
      Set.of("between", "in", "like", "ilike", "similar", "glob", "match", "regexp");

  private static final Set<String> COMPARISONS = Set.of("=", "<>", "<", "<=", ">", ">=");

  private static final Set<String> OPERAND_KEYWORDS =
      Set.of(
          "array",
          "case",
          "cast",
          "false",
          "localtime",
          "localtimestamp",
          "null",
          "session_user",
          "true",
          "user");

  protected final Map<String, Precedence> table;

  /** Where an operator and its left operand start. */
  protected record Site(Token first, Token operator, Precedence precedence) {}

  protected OperatorParser(Grammar grammar) {
    super(grammar);
    this.table = grammar.profile.precedence();
  }

  /** Parses what follows IS. */
  protected abstract SqlNode is(SqlNode left, Site site);

  /** Parses what follows BETWEEN. */
  protected abstract SqlNode between(SqlNode left, Site site);

  /** Parses what follows LIKE, or any other keyword of the table that has no rule of its own. */
  protected abstract SqlNode like(SqlNode left, String keyword, boolean negated, Site site);

  /** What the engine's parser replaces an infix operation by. */
  protected SqlNode simplify(SqlNode operation) {
    return operation;
  }

  /** Parses ANY or ALL and its operand; returns null if that is not next. */
  protected @Nullable SqlNode quantified(SqlNode left, String symbol, Site site) {
    return null;
  }

  /** Parses an expression whose operators have at least a level. */
  public SqlNode parse(int minimum) {
    tokens.enter();
    Token first = tokens.peek();
    SqlNode left = prefixed();
    int unchainable = -1;
    for (Precedence next = infixPrecedence();
        next != null && next.level() >= minimum;
        next = infixPrecedence()) {
      if (next.level() == unchainable) {
        throw tokens.unexpected();
      }
      boolean closed = endsClosed();
      left = simplify(infix(left, new Site(first, tokens.peek(), next)));
      closed |= left instanceof Condition.Quantified;
      unchainable =
          next.associativity() == Precedence.Associativity.NONE && !closed ? next.level() : -1;
    }
    tokens.leave();
    return left;
  }

  /** Whether the next operator has no open right operand, so that another may follow it. */
  protected boolean endsClosed() {
    int ahead = tokens.at("not") ? 1 : 0;
    String key = tokens.peek(ahead).key();
    return key.equals("is")
        ? !tokens.peek(1).is("distinct")
            && !(tokens.peek(1).is("not") && tokens.peek(2).is("distinct"))
        : key.equals("in") || key.equals("isnull") || key.equals("notnull");
  }

  /** Parses an operand with the prefix operators before it. */
  protected SqlNode prefixed() {
    Token first = tokens.peek();
    Precedence precedence = null;
    if (first.is("not")) {
      precedence = table.get("prefix NOT");
    } else if (first.kind() == Token.Kind.OPERATOR || atQualifiedOperator()) {
      precedence = table.get("prefix " + first.key());
      if (precedence == null
          && !table.containsKey(first.key())
          && !COMPARISONS.contains(first.key())) {
        precedence = table.get("prefix other");
      }
    }
    if (precedence == null) {
      return grammar.operand();
    }
    String symbol = symbol();
    SqlNode operand = parse(precedence.level() + 1);
    if (symbol.equals("not")) {
      return Logical.not(operand, tokens.span(first));
    } else if (symbol.equals("!!") && table.containsKey("postfix !")) {
      return tokens.call("factorial", first, List.of(operand));
    }
    return first.is("-")
        ? minus(operand, first)
        : new OperatorCall(symbol, List.of(operand), tokens.span(first));
  }

  /** The sign belongs to a number's literal, or the least integer could not be written. */
  protected SqlNode minus(SqlNode operand, Token first) {
    if (operand instanceof Literal number && number.kind() == Literal.Kind.NUMBER) {
      String digits = number.content();
      return tokens.literal(
          Literal.Kind.NUMBER, digits.startsWith("-") ? digits.substring(1) : "-" + digits, first);
    }
    return new OperatorCall("-", List.of(operand), tokens.span(first));
  }

  private boolean atQualifiedOperator() {
    return tokens.at("operator", "(") && table.containsKey("other");
  }

  /** Reads an operator's symbol, also from {@code OPERATOR(schema.symbol)}. */
  public String symbol() {
    if (!atQualifiedOperator()) {
      return tokens.at("not") ? tokens.next().key() : tokens.expect(Token.Kind.OPERATOR);
    }
    tokens.expect("operator", "(");
    String schema = "pg_catalog";
    if (tokens.atName()) {
      schema = tokens.name();
      tokens.expect(".");
    }
    String symbol = tokens.expect(Token.Kind.OPERATOR);
    tokens.expect(")");
    if (!schema.equals("pg_catalog") && !schema.equals("public")) {
      throw tokens.error(Problem.NO_SUCH_SCHEMA, schema);
    }
    return schema.equals("public") ? schema + "." + symbol : symbol;
  }

  private @Nullable Precedence infixPrecedence() {
    Token token = tokens.peek();
    if (token.kind() == Token.Kind.OPERATOR || atQualifiedOperator()) {
      return table.getOrDefault(token.key(), table.get("other"));
    } else if (token.kind() != Token.Kind.WORD) {
      return token.key().startsWith("::") ? table.get(token.key()) : null;
    }
    return keywordPrecedence(token);
  }

  /** The precedence of the operator that the next word starts; null if it starts none. */
  protected @Nullable Precedence keywordPrecedence(Token word) {
    if (word.is("not")) {
      String negated = tokens.peek(1).key();
      return NEGATABLE.contains(negated) ? table.get(Ascii.toUpperCase(negated)) : null;
    } else if (word.is("at") && !tokens.peek(1).is("time") && !tokens.peek(1).is("local")) {
      return null;
    }
    return table.get(Ascii.toUpperCase(word.key()));
  }

  protected SqlNode right(Site site) {
    boolean rightward = site.precedence.associativity() == Precedence.Associativity.RIGHT;
    return parse(site.precedence.level() + (rightward ? 0 : 1));
  }

  /** From the left operand to the last token read, with errors reported at the operator. */
  protected final Span span(Site site) {
    return tokens.span(site.first, site.operator);
  }

  protected final FunctionCall call(String name, Site site, SqlNode... arguments) {
    return new FunctionCall(name, List.of(arguments), FunctionCall.Clauses.NONE, span(site));
  }

  protected final SqlNode negate(boolean negated, Site site, SqlNode test) {
    return negated ? Logical.not(test, span(site)) : test;
  }

  private SqlNode infix(SqlNode left, Site site) {
    if (site.operator.kind() == Token.Kind.OPERATOR || atQualifiedOperator()) {
      return symbolic(left, symbol(), site);
    }
    boolean negated = tokens.accept("not");
    return keywordInfix(left, tokens.next().key(), negated, site);
  }

  /** Parses what follows the keyword of an operator, which NOT may have come before. */
  protected SqlNode keywordInfix(SqlNode left, String keyword, boolean negated, Site site) {
    return switch (keyword) {
      case "and", "or" -> chain(left, keyword, site);
      case "isnull" -> new Condition.IsNull(left, false, span(site));
      case "notnull", "null" -> new Condition.IsNull(left, true, span(site));
      case "is" -> is(left, site);
      case "between" -> negate(negated, site, between(left, site));
      case "in" -> negate(negated, site, in(left, site));
      case "collate" -> new Collate(left, grammar.types().collation(), span(site));
      default -> like(left, keyword, negated, site);
    };
  }

  /** A run of ANDs or ORs is one node, so that a long one is not a deep one. */
  private SqlNode chain(SqlNode left, String keyword, Site site) {
    List<SqlNode> operands = new ArrayList<>(List.of(left));
    do {
      operands.add(right(site));
    } while (tokens.accept(keyword));
    return new Logical(keyword.equals("and") ? SqlKind.AND : SqlKind.OR, operands, span(site));
  }

  private SqlNode symbolic(SqlNode left, String symbol, Site site) {
    SqlNode quantified = quantified(left, symbol, site);
    if (quantified != null) {
      return quantified;
    } else if (table.containsKey("postfix !")
        && (symbol.equals("!") || !table.containsKey(symbol))
        && !atOperand()
        && !COMPARISONS.contains(symbol)) {
      if (!symbol.equals("!")) {
        throw tokens.here(
            SqlState.UNDEFINED_FUNCTION.error("postfix operator does not exist: %s", symbol));
      }
      return call("factorial", site, left);
    }
    return new OperatorCall(symbol, List.of(left, right(site)), span(site));
  }

  private boolean atOperand() {
    Token next = tokens.peek();
    return switch (next.kind()) {
      case END -> false;
      case PUNCTUATION -> next.is("(");
      case OPERATOR ->
          table.containsKey("prefix " + next.key())
              || !(table.containsKey(next.key())
                  || COMPARISONS.contains(next.key())
                  || next.is("!")
                  || next.is("||"));
      case WORD ->
          (tokens.isName(next)
                  || tokens.peek(1).is("(") && grammar.profile.functionNames().contains(next.key()))
              ? infixPrecedence() == null
              : OPERAND_KEYWORDS.contains(next.key()) || next.key().startsWith("current_");
      default -> true;
    };
  }

  /** Parses what follows IN. */
  protected SqlNode in(SqlNode left, Site site) {
    tokens.expect("(");
    List<SqlNode> items =
        tokens.at(")") && allowsEmptyInList() ? List.of() : grammar.operands().items();
    tokens.expect(")");
    return items.size() == 1 && SubQuery.isScalar(items.get(0))
        ? new Condition.InQuery(left, ((SubQuery) items.get(0)).query(), span(site))
        : new Condition.InList(left, new SqlNodeList(items, site.operator.pos()), span(site));
  }

  protected boolean allowsEmptyInList() {
    return true;
  }
}
