package org.patois.sqlite.parse;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.parse.Grammar;
import org.patois.parse.Token;
import org.patois.parse.Tokens;
import org.patois.parse.expression.OperandParser;
import org.patois.parse.expression.OperatorParser;
import org.patois.parse.expression.TypeParser;
import org.patois.profile.Precedence;
import org.patois.syntax.Condition;
import org.patois.syntax.Literal;
import org.patois.syntax.OperatorCall;
import org.patois.syntax.Select;
import org.patois.syntax.TypeName;

/** The productions of "SQL Language Expressions" in SQLite's manual. */
public final class SqliteExpressionParsers {
  private SqliteExpressionParsers() {}

  /** Its operators. */
  public static class Operators extends OperatorParser {
    protected Operators(Grammar grammar) {
      super(grammar);
    }

    @Override
    protected SqlNode simplify(SqlNode operation) {
      return SqliteFolding.fold(operation);
    }

    /** A minus replaces a plus after it, and negates a negative number only when the query runs. */
    @Override
    protected SqlNode minus(SqlNode written, Token first) {
      SqlNode operand =
          written instanceof OperatorCall plus && plus.getKind() == SqlKind.PLUS_PREFIX
              ? plus.left()
              : written;
      return operand instanceof Literal literal && literal.content().startsWith("-")
          ? new OperatorCall("-", List.of(operand), tokens.span(first))
          : super.minus(operand, first);
    }

    @Override
    protected @Nullable Precedence keywordPrecedence(Token word) {
      return tokens.at("not", "null") ? table.get("NOTNULL") : super.keywordPrecedence(word);
    }

    @Override
    protected SqlNode is(SqlNode left, Site site) {
      boolean negated = tokens.accept("not");
      boolean distinct = tokens.accept("distinct");
      if (distinct) {
        tokens.expect("from");
      }
      return negate(negated != distinct, site, new Is(left, right(site), span(site)));
    }

    @Override
    protected SqlNode between(SqlNode left, Site site) {
      SqlNode low = parse(table.getOrDefault("AND", site.precedence()).level() + 1);
      tokens.expect("and");
      return new Condition.Between(left, low, right(site), false, span(site));
    }

    /** A table or a table-valued function may stand for the query of all its rows. */
    @Override
    protected SqlNode in(SqlNode left, Site site) {
      Token first = tokens.peek();
      return tokens.at("(")
          ? super.in(left, site)
          : new Condition.InQuery(
              left,
              Select.allFrom(grammar.from().tableOrFunction(), tokens.span(first)),
              span(site));
    }

    /** LIKE, GLOB, MATCH and REGEXP call the function of their name, with the pattern first. */
    @Override
    protected SqlNode like(SqlNode left, String keyword, boolean negated, Site site) {
      SqlNode pattern = right(site);
      SqlNode escape = tokens.accept("escape") ? right(site) : null;
      String name = negated ? Ascii.toUpperCase(keyword) : site.operator().value();
      return negate(
          negated,
          site,
          escape == null
              ? call(name, site, pattern, left)
              : call(name, site, pattern, left, escape));
    }
  }

  /** Its operands. TRUE and FALSE are names, which mean 1 and 0 unless a column has them. */
  public static class Operands extends OperandParser {
    protected Operands(Grammar grammar) {
      super(grammar);
    }

    @Override
    public SqlNode operand() {
      return tokens.at(Token.Kind.STRING) && tokens.peek(1).is(".")
          ? named(tokens.peek())
          : super.operand();
    }

    @Override
    protected SqlNode keyword(Token first) {
      return first.is("system_user") && !tokens.isName(first)
          ? tokens.call(tokens.next().key(), first, List.of())
          : super.keyword(first);
    }

    @Override
    protected SqlNode named(Token first) {
      List<String> names = new ArrayList<>(List.of(firstName()));
      while (tokens.accept(".")) {
        names.add(tokens.name());
      }
      if (names.size() > 3) {
        throw tokens.error(Problem.UNEXPECTED_TOKEN, ".");
      }
      return tokens.at("(") && names.size() == 1
          ? grammar.calls().call(names, first)
          : column(names, first, true);
    }
  }

  /** A type is any words, with up to two numbers that mean nothing ("Datatypes In SQLite", 3.1). */
  record Types(Tokens tokens) implements TypeParser {

    @Override
    public TypeName type() {
      Token first = tokens.peek();
      StringJoiner words = new StringJoiner(" ");
      while (tokens.atName() && !tokens.at("generated", "always")) {
        words.add(tokens.name());
      }
      if (words.length() > 0 && tokens.accept("(")) {
        int count = 0;
        do {
          tokens.acceptAny("+", "-");
          tokens.expect(Token.Kind.NUMBER);
        } while (++count < 2 && tokens.accept(","));
        tokens.expect(")");
        return new TypeName(tokens.span(first).text(), List.of(), false, tokens.span(first));
      }
      return new TypeName(words.toString(), List.of(), false, tokens.span(first));
    }

    @Override
    public String collation() {
      return tokens.name();
    }
  }
}
