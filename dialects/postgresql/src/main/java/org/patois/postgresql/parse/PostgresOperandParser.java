package org.patois.postgresql.parse;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.parse.Grammar;
import org.patois.parse.Token;
import org.patois.parse.expression.CallParser;
import org.patois.parse.expression.OperandParser;
import org.patois.profile.Profile;
import org.patois.profile.Switch;
import org.patois.syntax.ArrayConstructor;
import org.patois.syntax.Cast;
import org.patois.syntax.Default;
import org.patois.syntax.FunctionCall;
import org.patois.syntax.Literal;
import org.patois.syntax.Name;
import org.patois.syntax.RowConstructor;
import org.patois.syntax.Selection;
import org.patois.syntax.SortKey;
import org.patois.syntax.Star;
import org.patois.syntax.SubQuery;
import org.patois.syntax.TypeName;

/** PostgreSQL's operands (section 4.2, "Value Expressions", of its manual). */
public class PostgresOperandParser extends OperandParser {

  /** The names of types that PostgreSQL's grammar takes for a function only in double quotes. */
  static final Set<String> TYPE_KEYWORDS =
      Set.of(
          "bigint",
          "bit",
          "boolean",
          "char",
          "character",
          "dec",
          "decimal",
          "float",
          "int",
          "integer",
          "interval",
          "nchar",
          "numeric",
          "real",
          "smallint",
          "time",
          "timestamp",
          "varchar");

  /** The functions that are called by a keyword alone, besides those that all engines have. */
  private static final Set<String> BARE_FUNCTIONS =
      Set.of(
          "localtime",
          "localtimestamp",
          "current_user",
          "session_user",
          "current_role",
          "user",
          "current_schema",
          "current_catalog");

  protected PostgresOperandParser(Grammar grammar) {
    super(grammar);
  }

  static boolean isCalledBare(String keyword, Profile profile) {
    return readsClock(keyword)
        || BARE_FUNCTIONS.contains(keyword)
        || (keyword.equals("system_user") && profile.reserved().contains(keyword));
  }

  @Override
  public SqlNode operand() {
    Token first = tokens.peek();
    SqlNode operand =
        first.kind() == Token.Kind.NATIONAL
            ? new Cast(
                literal(Literal.Kind.STRING),
                new TypeName("bpchar", List.of(), false, tokens.span(first)),
                tokens.span(first))
            : super.operand();
    return takesSelections(operand, first) ? selections(operand, first) : operand;
  }

  /** Whether subscripts and fields may follow an operand that starts at a token (4.2.3). */
  protected boolean takesSelections(SqlNode operand, Token first) {
    return first.is("(")
        || first.kind() == Token.Kind.PARAMETER
        || operand instanceof SqlIdentifier;
  }

  @Override
  protected SqlNode keyword(Token first) {
    if (tokens.atAny("true", "false")) {
      return tokens.literal(Literal.Kind.BOOLEAN, tokens.next().key(), first);
    } else if (tokens.accept("default")) {
      return new Default(tokens.span(first));
    } else if (tokens.accept("array")) {
      return tokens.accept("(") ? parenthesizedArray(first) : brackets(first);
    } else if (tokens.accept("row", "(")) {
      return new RowConstructor(
          tokens.listUntil(")", grammar::expression), true, tokens.span(first));
    } else if (isCalledBare(first.key(), grammar.profile)) {
      return bareCall(first);
    } else if (tokens.accept("collation", "for")) {
      return tokens.call(
          "pg_collation_for", first, List.of(tokens.parenthesized(grammar::expression)));
    }
    return super.keyword(first);
  }

  private SqlNode bareCall(Token first) {
    String key = tokens.next().key();
    SqlNode call = tokens.call(key, first, List.of());
    if (takesEmptyParentheses(key) && tokens.accept("(", ")")) {
      return call;
    } else if (key.contains("time") && tokens.at("(")) {
      String type =
          (key.endsWith("stamp") ? "timestamp" : "time") + (key.startsWith("local") ? "" : "tz");
      List<Integer> precision = PostgresTypeParser.of(grammar).modifiers();
      return new Cast(
          call, new TypeName(type, precision, false, tokens.span(first)), tokens.span(first));
    }
    return call;
  }

  /** Whether a function that a keyword calls may also be written with parentheses (9.27.1). */
  protected boolean takesEmptyParentheses(String keyword) {
    return keyword.equals("current_schema");
  }

  @Override
  protected SqlNode named(Token first) {
    SqlNode typed = PostgresTypeParser.of(grammar).typedLiteral();
    if (typed != null) {
      return typed;
    }
    List<String> names = new ArrayList<>(List.of(firstName()));
    while (tokens.accept(".")) {
      if (tokens.accept("*")) {
        return new Star(new Name(names, tokens.place(first)), tokens.span(first));
      }
      names.add(tokens.label());
    }
    return tokens.at("(")
        ? call(names, first)
        : column(names, first, grammar.profile.has(Switch.DOUBLE_QUOTED_STRINGS));
  }

  /** Parses a call from its opening parenthesis on. */
  protected SqlNode call(List<String> names, Token first) {
    if (names.size() == 1 && TYPE_KEYWORDS.contains(first.key())) {
      throw tokens.unexpected();
    }
    return grammar.calls().call(names, first);
  }

  /** Parses the subscripts and fields after an operand. */
  final SqlNode selections(SqlNode operand, Token first) {
    SqlNode result = operand;
    while (tokens.at("[") || tokens.at(".")) {
      if (tokens.accept(".")) {
        if (tokens.at("*", ".") || tokens.at("*", "[")) {
          throw tokens.unexpected();
        }
        result =
            tokens.accept("*")
                ? new Selection.AllFields(result, tokens.span(first))
                : new Selection.Field(result, tokens.simpleLabel(), tokens.span(first));
      } else {
        List<SqlNode> subscripts = new ArrayList<>();
        while (tokens.accept("[")) {
          subscripts.add(subscript());
          tokens.expect("]");
        }
        result = new Selection.Subscript(result, subscripts, tokens.span(first));
      }
    }
    return result;
  }

  private SqlNode subscript() {
    Token first = tokens.peek();
    SqlNode lower = tokens.at(":") ? null : grammar.expression();
    return tokens.accept(":")
        ? new Selection.Slice(
            lower, tokens.at("]") ? null : grammar.expression(), tokens.span(first))
        : requireNonNull(lower);
  }

  /** Parses what follows ARRAY and an opening parenthesis. */
  protected SqlNode parenthesizedArray(Token first) {
    SqlNode content = queryOrExpression();
    return SubQuery.isScalar(content) && tokens.accept(")")
        ? new SubQuery(
            SqlKind.ARRAY_QUERY_CONSTRUCTOR, ((SubQuery) content).query(), tokens.span(first))
        : arrayOfValues(content, first);
  }

  /** Parses the rest of an ARRAY in parentheses that holds no query. */
  protected SqlNode arrayOfValues(SqlNode head, Token first) {
    throw tokens.unexpected();
  }

  private SqlNode brackets(Token first) {
    tokens.enter();
    tokens.expect("[");
    if (tokens.at("]") && grammar.profile.has(Switch.BASIC_ARRAYS)) {
      throw tokens.unexpected();
    }
    Supplier<SqlNode> element =
        tokens.at("[") ? () -> brackets(tokens.peek()) : grammar::expression;
    List<SqlNode> elements = tokens.listUntil("]", element);
    tokens.leave();
    return new ArrayConstructor(elements, tokens.span(first));
  }

  /** Named and variadic arguments (4.3), and ordered-set aggregates (4.2.7). */
  static final class Calls extends CallParser {
    private boolean variadic;

    Calls(Grammar grammar) {
      super(grammar);
    }

    @Override
    protected boolean atNoArguments(boolean quantified) {
      return tokens.at(")") && !quantified;
    }

    @Override
    protected boolean isVariadic() {
      return variadic;
    }

    @Override
    protected SqlNode argument() {
      if (variadic) {
        throw tokens.unexpected();
      }
      variadic = tokens.accept("variadic");
      Token first = tokens.peek();
      if ((tokens.atName() || grammar.profile.functionNames().contains(first.key()))
          && (tokens.peek(1).is("=>") || tokens.peek(1).is(":="))) {
        SqlIdentifier name = new Name(List.of(tokens.next().value()), tokens.span(first));
        tokens.next();
        return new FunctionCall.NamedArgument(grammar.expression(), name, tokens.span(first));
      }
      return grammar.expression();
    }

    @Override
    protected @Nullable List<SortKey> withinGroup(boolean distinct, boolean ordered) {
      if (!tokens.accept("within", "group")) {
        return null;
      } else if (ordered || distinct || variadic) {
        String clash = distinct ? "DISTINCT" : variadic ? "VARIADIC" : "multiple ORDER BY clauses";
        throw tokens.here(SqlState.SYNTAX_ERROR.error("cannot use %s with WITHIN GROUP", clash));
      }
      tokens.expect("(", "order", "by");
      List<SortKey> order = tokens.list(grammar.queries()::sortKey);
      tokens.expect(")");
      return order;
    }
  }
}
