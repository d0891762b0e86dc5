package org.patois.postgresql.parse;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.parse.Grammar;
import org.patois.parse.Token;
import org.patois.parse.expression.OperatorParser;
import org.patois.profile.Precedence;
import org.patois.syntax.Cast;
import org.patois.syntax.Condition;
import org.patois.syntax.Literal;
import org.patois.syntax.OperatorCall;
import org.patois.syntax.RowConstructor;

/** PostgreSQL's operators that are written with keywords (chapter 9 of its manual). */
public class PostgresOperatorParser extends OperatorParser {
  private boolean restricted;

  protected PostgresOperatorParser(Grammar grammar) {
    super(grammar);
  }

  /** Parses an expression without the keyword operators that could start what follows it. */
  public static SqlNode restrictedExpression(Grammar grammar) {
    PostgresOperatorParser parser = (PostgresOperatorParser) grammar.operators();
    parser.restricted = true;
    return parser.parse(0);
  }

  @Override
  protected SqlNode prefixed() {
    return restricted && tokens.at("not") ? grammar.operand() : super.prefixed();
  }

  @Override
  protected @Nullable Precedence keywordPrecedence(Token word) {
    return !restricted || (word.is("is") && !endsClosed()) ? super.keywordPrecedence(word) : null;
  }

  @Override
  protected SqlNode keywordInfix(SqlNode left, String keyword, boolean negated, Site site) {
    return switch (keyword) {
      case "::" -> new Cast(left, grammar.type(), span(site));
      case ":::" -> new Annotation(left, grammar.type(), span(site));
      case "at" -> atTimeZone(left, site);
      case "overlaps" -> overlaps(left, site);
      case "similar" -> {
        tokens.expect("to");
        yield similar(
            left, right(site), tokens.accept("escape") ? right(site) : null, negated, site);
      }
      default -> super.keywordInfix(left, keyword, negated, site);
    };
  }

  @Override
  protected @Nullable SqlNode quantified(SqlNode left, String symbol, Site site) {
    if (!tokens.atAny("any", "some", "all")) {
      return null;
    }
    boolean any = !tokens.next().is("all");
    return new Condition.Quantified(left, symbol, any, candidates(site), span(site));
  }

  /** Parses what follows ANY or ALL. */
  protected SqlNode candidates(Site site) {
    return tokens.parenthesized(grammar.operands()::queryOrExpression);
  }

  @Override
  protected SqlNode is(SqlNode left, Site site) {
    boolean negated = tokens.accept("not");
    if (tokens.accept("distinct")) {
      tokens.expect("from");
      return negate(negated, site, new Condition.IsDistinct(left, right(site), span(site)));
    } else if (tokens.accept("null")) {
      return new Condition.IsNull(left, negated, span(site));
    }
    return negate(
        negated,
        site,
        tokens.atAny("true", "false", "unknown")
            ? new Condition.IsTruth(left, tokens.next().key(), span(site))
            : otherTest(left, site));
  }

  /** Parses what follows IS or IS NOT, where that is none of the standard's tests. */
  protected SqlNode otherTest(SqlNode left, Site site) {
    if (tokens.atAny("json", "document")) {
      throw tokens.unsupported("IS " + Ascii.toUpperCase(tokens.peek().key()));
    }
    String form = tokens.atAny("nfc", "nfd", "nfkc", "nfkd") ? tokens.next().key() : "nfc";
    tokens.expect("normalized");
    return call(
        "is_normalized",
        site,
        left,
        Literal.of(Literal.Kind.STRING, Ascii.toUpperCase(form), span(site)));
  }

  @Override
  protected SqlNode between(SqlNode left, Site site) {
    boolean symmetric = !tokens.accept("asymmetric") && tokens.accept("symmetric");
    SqlNode low = restrictedExpression(grammar);
    tokens.expect("and");
    return new Condition.Between(left, low, right(site), symmetric, span(site));
  }

  @Override
  protected boolean allowsEmptyInList() {
    return false;
  }

  /** LIKE and ILIKE are other names of {@code ~~} and {@code ~~*} (9.7.1). */
  @Override
  protected SqlNode like(SqlNode left, String keyword, boolean negated, Site site) {
    String symbol = (negated ? "!" : "") + (keyword.equals("ilike") ? "~~*" : "~~");
    SqlNode quantified = quantified(left, symbol, site);
    if (quantified != null) {
      return quantified;
    }
    OperatorCall match = new OperatorCall(symbol, List.of(left, right(site)), span(site));
    return tokens.accept("escape") ? escaped(match, keyword, right(site), site) : match;
  }

  /** A LIKE or ILIKE with an escape character. */
  protected SqlNode escaped(OperatorCall match, String keyword, SqlNode escape, Site site) {
    return new OperatorCall(
        match.symbol(),
        List.of(match.left(), call("like_escape", site, match.right(), escape)),
        span(site));
  }

  /** SIMILAR TO matches the regular expression that its pattern stands for (9.7.2). */
  protected SqlNode similar(
      SqlNode left, SqlNode pattern, @Nullable SqlNode escape, boolean negated, Site site) {
    SqlNode regex =
        escape == null
            ? call("similar_to_escape", site, pattern)
            : call("similar_to_escape", site, pattern, escape);
    return new OperatorCall(negated ? "!~" : "~", List.of(left, regex), span(site));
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
    for (SqlNode period : List.of(left, grammar.operand())) {
      if (!(period instanceof RowConstructor row && row.fields().size() == 2)) {
        throw tokens.here(
            SqlState.SYNTAX_ERROR.error("wrong number of parameters in OVERLAPS expression"));
      }
      ends.addAll(row.fields());
    }
    return call("overlaps", site, ends.toArray(SqlNode[]::new));
  }
}
