package org.patois.parse;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.profile.Precedence;
import org.patois.syntax.Form;
import org.patois.syntax.FunctionCall;
import org.patois.syntax.Phrase;
import org.patois.syntax.Select;

/** Parses operators by precedence climbing over the profile's table. */
final class OperatorParser {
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

  private final Grammar grammar;
  private final Tokens tokens;
  private final Map<String, Precedence> table;
  private final boolean restricted;

  /** Where an operator and its left operand start. */
  private record Site(Token first, Token operator, Precedence precedence) {}

  OperatorParser(Grammar grammar, boolean restricted) {
    this.grammar = grammar;
    this.tokens = grammar.tokens;
    this.table = grammar.profile.precedence();
    this.restricted = restricted;
  }

  /** Parses an expression whose operators have at least a level. */
  SqlNode parse(int minimum) {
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
      left = infix(left, new Site(first, tokens.peek(), next));
      left = grammar.sqlite ? SqliteFolding.fold(left) : left;
      closed |= Form.of(left) == Form.ANY || Form.of(left) == Form.ALL;
      unchainable =
          next.associativity() == Precedence.Associativity.NONE && !closed ? next.level() : -1;
    }
    tokens.leave();
    return left;
  }

  /** Whether the next operator has no open right operand, so that another may follow it. */
  private boolean endsClosed() {
    int ahead = tokens.at("not") ? 1 : 0;
    String key = tokens.peek(ahead).key();
    return key.equals("is")
        ? !tokens.peek(1).is("distinct")
            && !(tokens.peek(1).is("not") && tokens.peek(2).is("distinct"))
        : key.equals("in") || key.equals("isnull") || key.equals("notnull");
  }

  private SqlNode prefixed() {
    Token first = tokens.peek();
    boolean qualified = atQualifiedOperator();
    Precedence precedence = null;
    if (first.is("not") && (grammar.sqlite || !restricted)) {
      precedence = table.get("prefix NOT");
    } else if (first.kind() == Token.Kind.OPERATOR || qualified) {
      precedence = table.get("prefix " + first.key());
      if (precedence == null
          && !table.containsKey(first.key())
          && !COMPARISONS.contains(first.key())) {
        precedence = table.get("prefix other");
      }
    }
    if (precedence == null) {
      return new OperandParser(grammar).operand();
    }
    String symbol = symbol();
    SqlNode operand = parse(precedence.level() + 1);
    if (grammar.sqlite
        && symbol.equals("-")
        && operand instanceof Phrase plus
        && plus.form() == Form.OPERATOR
        && plus.word().equals("+")
        && plus.operandCount() == 1) {
      operand = plus.get(0);
    }
    if (symbol.equals("not")) {
      return tokens.phrase(Form.NOT, "", first, operand);
    } else if (symbol.equals("!!") && table.containsKey("postfix !")) {
      return tokens.call("factorial", first, List.of(operand));
    } else if (symbol.equals("-")
        && !qualified
        && operand instanceof Phrase number
        && number.form() == Form.NUMBER) {
      // The sign belongs to the literal, or the least integer could not be written.
      boolean negative = number.word().startsWith("-");
      if (!negative || !grammar.sqlite) {
        return tokens.phrase(
            Form.NUMBER, negative ? number.word().substring(1) : "-" + number.word(), first);
      }
    }
    return tokens.phrase(Form.OPERATOR, symbol, first, operand);
  }

  private boolean atQualifiedOperator() {
    return tokens.at("operator", "(") && table.containsKey("other");
  }

  /** Reads an operator's symbol, also from {@code OPERATOR(schema.symbol)}. */
  String symbol() {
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
      return token.is("::") || token.is(":::") ? table.get(token.key()) : null;
    } else if (restricted) {
      return !grammar.sqlite && token.is("is") && !endsClosed() ? table.get("IS") : null;
    } else if (token.is("not")) {
      String negated = tokens.peek(1).key();
      if (grammar.sqlite && negated.equals("null")) {
        return table.get("NOTNULL");
      }
      return NEGATABLE.contains(negated) ? table.get(Ascii.toUpperCase(negated)) : null;
    } else if (token.is("at") && !tokens.peek(1).is("time") && !tokens.peek(1).is("local")) {
      return null;
    }
    return table.get(Ascii.toUpperCase(token.key()));
  }

  private SqlNode right(Site site) {
    boolean rightward = site.precedence.associativity() == Precedence.Associativity.RIGHT;
    return parse(site.precedence.level() + (rightward ? 0 : 1));
  }

  private Phrase phrase(Form form, String word, Site site, SqlNode... operands) {
    return new Phrase(form, word, Arrays.asList(operands), tokens.span(site.first, site.operator));
  }

  private FunctionCall call(String name, Site site, SqlNode... arguments) {
    return new FunctionCall(
        name,
        Arrays.asList(arguments),
        FunctionCall.Clauses.NONE,
        tokens.span(site.first, site.operator));
  }

  private SqlNode negate(boolean negated, Site site, SqlNode test) {
    return negated ? phrase(Form.NOT, "", site, test) : test;
  }

  private SqlNode infix(SqlNode left, Site site) {
    if (site.operator.kind() == Token.Kind.OPERATOR || atQualifiedOperator()) {
      return symbolic(left, symbol(), site);
    }
    boolean negated = tokens.accept("not");
    String keyword = tokens.next().key();
    return switch (keyword) {
      case "and", "or" -> chain(left, keyword, site);
      case "::" -> phrase(Form.CAST, "", site, left, grammar.type());
      case ":::" -> phrase(Form.ANNOTATE, "", site, left, grammar.type());
      case "isnull" -> phrase(Form.IS_NULL, "", site, left);
      case "notnull", "null" -> phrase(Form.IS_NOT_NULL, "", site, left);
      case "is" -> is(left, site);
      case "between" -> negate(negated, site, between(left, site));
      case "in" -> negate(negated, site, in(left, site));
      case "collate" -> phrase(Form.COLLATE, new TypeParser(grammar).collation(), site, left);
      case "at" -> atTimeZone(left, site);
      case "overlaps" -> overlaps(left, site);
      case "similar" -> similar(left, negated, site);
      default -> like(left, keyword, negated, site);
    };
  }

  /** A run of ANDs or ORs is one node, so that a long one is not a deep one. */
  private SqlNode chain(SqlNode left, String keyword, Site site) {
    List<SqlNode> operands = new ArrayList<>(List.of(left));
    do {
      operands.add(right(site));
    } while (tokens.accept(keyword));
    return phrase(
        keyword.equals("and") ? Form.AND : Form.OR, "", site, operands.toArray(SqlNode[]::new));
  }

  private SqlNode symbolic(SqlNode left, String symbol, Site site) {
    if (table.containsKey("postfix !")
        && (symbol.equals("!") || !table.containsKey(symbol))
        && !atQuantifier()
        && !atOperand()
        && !COMPARISONS.contains(symbol)) {
      if (!symbol.equals("!")) {
        throw tokens.here(
            SqlState.UNDEFINED_FUNCTION.error("postfix operator does not exist: %s", symbol));
      }
      return call("factorial", site, left);
    }
    return atQuantifier()
        ? quantified(left, symbol, site)
        : phrase(Form.OPERATOR, symbol, site, left, right(site));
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

  private boolean atQuantifier() {
    return !grammar.sqlite && tokens.atAny("any", "some", "all");
  }

  private SqlNode quantified(SqlNode left, String symbol, Site site) {
    Form form = tokens.next().is("all") ? Form.ALL : Form.ANY;
    SqlNode values;
    if (grammar.cockroach) {
      values = right(site);
    } else {
      tokens.expect("(");
      values = new OperandParser(grammar).queryOrExpression();
      tokens.expect(")");
    }
    return phrase(form, symbol, site, left, values);
  }

  private SqlNode is(SqlNode left, Site site) {
    boolean negated = tokens.accept("not");
    if (tokens.accept("distinct")) {
      tokens.expect("from");
      return grammar.sqlite
          ? negate(!negated, site, phrase(Form.IS, "", site, left, right(site)))
          : negate(negated, site, phrase(Form.IS_DISTINCT, "", site, left, right(site)));
    } else if (grammar.sqlite) {
      return negate(negated, site, phrase(Form.IS, "", site, left, right(site)));
    } else if (tokens.accept("null")) {
      return phrase(negated ? Form.IS_NOT_NULL : Form.IS_NULL, "", site, left);
    }
    return negate(negated, site, isTest(left, site));
  }

  private SqlNode isTest(SqlNode left, Site site) {
    if (tokens.atAny("true", "false", "unknown")) {
      return phrase(Form.IS_TRUTH, tokens.next().key(), site, left);
    } else if (grammar.cockroach && tokens.accept("nan")) {
      return phrase(Form.OPERATOR, "=", site, left, phrase(Form.STRING, "NaN", site));
    } else if (grammar.cockroach && tokens.accept("of")) {
      List<SqlNode> operands = new ArrayList<>(List.of(left));
      operands.addAll(tokens.parenthesizedList(grammar::type));
      return phrase(Form.IS_OF, "", site, operands.toArray(SqlNode[]::new));
    } else if (grammar.cockroach) {
      return phrase(Form.NOT, "", site, phrase(Form.IS_DISTINCT, "", site, left, right(site)));
    } else if (tokens.atAny("json", "document")) {
      throw tokens.unsupported("IS " + Ascii.toUpperCase(tokens.peek().key()));
    }
    String form = tokens.atAny("nfc", "nfd", "nfkc", "nfkd") ? tokens.next().key() : "nfc";
    tokens.expect("normalized");
    return call("is_normalized", site, left, phrase(Form.STRING, Ascii.toUpperCase(form), site));
  }

  private SqlNode between(SqlNode left, Site site) {
    boolean symmetric =
        !grammar.sqlite && !tokens.accept("asymmetric") && tokens.accept("symmetric");
    SqlNode low =
        grammar.sqlite
            ? parse(table.getOrDefault("AND", site.precedence).level() + 1)
            : grammar.restrictedExpression();
    tokens.expect("and");
    return phrase(Form.BETWEEN, symmetric ? "symmetric" : "", site, left, low, right(site));
  }

  private SqlNode in(SqlNode left, Site site) {
    Token first = tokens.peek();
    if (grammar.sqlite && !tokens.at("(")) {
      SqlNode table = new FromParser(grammar).tableOrFunction();
      return phrase(Form.IN_QUERY, "", site, left, Select.allFrom(table, tokens.span(first)));
    }
    if (grammar.cockroach) {
      tokens.accept("row");
    }
    tokens.expect("(");
    List<SqlNode> operands = new ArrayList<>(List.of(left));
    if (!tokens.at(")") || !(grammar.sqlite || grammar.cockroach)) {
      operands.add(new OperandParser(grammar).queryOrExpression());
      if (tokens.accept(",") && !(grammar.cockroach && tokens.at(")"))) {
        operands.addAll(grammar.expressions());
      }
    }
    tokens.expect(")");
    if (operands.size() == 2
        && operands.get(1) instanceof Phrase only
        && only.form() == Form.SUBQUERY) {
      return phrase(Form.IN_QUERY, "", site, left, only.get(0));
    }
    return phrase(Form.IN_LIST, "", site, operands.toArray(SqlNode[]::new));
  }

  private SqlNode like(SqlNode left, String keyword, boolean negated, Site site) {
    String symbol = (negated ? "!" : "") + (keyword.equals("ilike") ? "~~*" : "~~");
    if (atQuantifier()) {
      return quantified(left, symbol, site);
    }
    SqlNode pattern = right(site);
    SqlNode escape = tokens.accept("escape") ? right(site) : null;
    if (grammar.sqlite) {
      String name = site.operator.is("not") ? Ascii.toUpperCase(keyword) : site.operator.value();
      return negate(
          negated,
          site,
          escape == null
              ? call(name, site, pattern, left)
              : call(name, site, pattern, left, escape));
    } else if (escape != null && grammar.cockroach) {
      return negate(negated, site, call(keyword + "_escape", site, left, pattern, escape));
    }
    return phrase(
        Form.OPERATOR,
        symbol,
        site,
        left,
        escape == null ? pattern : call("like_escape", site, pattern, escape));
  }

  private SqlNode similar(SqlNode left, boolean negated, Site site) {
    tokens.expect("to");
    SqlNode pattern = right(site);
    SqlNode escape = tokens.accept("escape") ? right(site) : null;
    if (grammar.cockroach) {
      return negate(
          negated,
          site,
          escape == null
              ? call("similar_to", site, left, pattern)
              : call("similar_to_escape", site, left, pattern, escape));
    }
    SqlNode regex =
        escape == null
            ? call("similar_to_escape", site, pattern)
            : call("similar_to_escape", site, pattern, escape);
    return phrase(Form.OPERATOR, negated ? "!~" : "~", site, left, regex);
  }

  private SqlNode atTimeZone(SqlNode left, Site site) {
    if (tokens.accept("local")) {
      return call("timezone", site, left);
    }
    tokens.expect("time", "zone");
    return call("timezone", site, right(site), left);
  }

  private SqlNode overlaps(SqlNode left, Site site) {
    List<SqlNode> ends = new ArrayList<>();
    for (SqlNode period : List.of(left, new OperandParser(grammar).operand())) {
      if (!(period instanceof Phrase row && row.form() == Form.ROW && row.operandCount() == 2)) {
        throw tokens.here(
            SqlState.SYNTAX_ERROR.error("wrong number of parameters in OVERLAPS expression"));
      }
      ends.addAll(row.getOperandList());
    }
    return call("overlaps", site, ends.toArray(SqlNode[]::new));
  }
}
