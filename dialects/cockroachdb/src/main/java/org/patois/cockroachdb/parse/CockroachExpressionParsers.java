package org.patois.cockroachdb.parse;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.parse.Grammar;
import org.patois.parse.Token;
import org.patois.postgresql.parse.Annotation;
import org.patois.postgresql.parse.PostgresForms;
import org.patois.postgresql.parse.PostgresOperandParser;
import org.patois.postgresql.parse.PostgresOperatorParser;
import org.patois.syntax.ArrayConstructor;
import org.patois.syntax.Condition;
import org.patois.syntax.Literal;
import org.patois.syntax.Logical;
import org.patois.syntax.OperatorCall;
import org.patois.syntax.RowConstructor;
import org.patois.syntax.Star;
import org.patois.syntax.TypeName;

/**
 * The productions of "Scalar Expressions" in CockroachDB's manual that differ from PostgreSQL's.
 */
public final class CockroachExpressionParsers {
  private CockroachExpressionParsers() {}

  static SqlNode annotation(Grammar grammar, Token keyword) {
    SqlNode value = grammar.expression();
    grammar.tokens.expect(",");
    TypeName type = grammar.type();
    grammar.tokens.expect(")");
    return new Annotation(value, type, grammar.tokens.span(keyword));
  }

  /** EXTRACT may also be written as a plain call. */
  static SqlNode extract(Grammar grammar, Token keyword) {
    PostgresForms forms = new PostgresForms(grammar);
    return grammar.tokens.peek(1).is("from")
        ? forms.extract(keyword)
        : forms.close(keyword.key(), keyword, grammar.expressions());
  }

  static SqlNode position(Grammar grammar, Token keyword) {
    PostgresForms forms = new PostgresForms(grammar);
    return grammar.tokens.at(")")
        ? forms.close("strpos", keyword, List.of())
        : forms.position("strpos", keyword);
  }

  /** Its operators. */
  public static class Operators extends PostgresOperatorParser {
    protected Operators(Grammar grammar) {
      super(grammar);
    }

    /** Any operand may follow ANY or ALL, a tuple too. */
    @Override
    protected SqlNode candidates(Site site) {
      return right(site);
    }

    @Override
    protected SqlNode otherTest(SqlNode left, Site site) {
      if (tokens.accept("nan")) {
        return new OperatorCall(
            "=", List.of(left, Literal.of(Literal.Kind.STRING, "NaN", span(site))), span(site));
      } else if (tokens.accept("of")) {
        return new CockroachNodes.IsOf(left, tokens.parenthesizedList(grammar::type), span(site));
      }
      return Logical.not(new Condition.IsDistinct(left, right(site), span(site)), span(site));
    }

    @Override
    protected SqlNode in(SqlNode left, Site site) {
      tokens.accept("row");
      return super.in(left, site);
    }

    @Override
    protected boolean allowsEmptyInList() {
      return true;
    }

    @Override
    protected SqlNode escaped(OperatorCall match, String keyword, SqlNode escape, Site site) {
      return negate(
          match.symbol().startsWith("!"),
          site,
          call(keyword + "_escape", site, match.left(), match.right(), escape));
    }

    @Override
    protected SqlNode similar(
        SqlNode left, SqlNode pattern, @Nullable SqlNode escape, boolean negated, Site site) {
      return negate(
          negated,
          site,
          escape == null
              ? call("similar_to", site, left, pattern)
              : call("similar_to_escape", site, left, pattern, escape));
    }
  }

  /** Its operands. */
  public static class Operands extends PostgresOperandParser {
    protected Operands(Grammar grammar) {
      super(grammar);
    }

    @Override
    protected boolean takesSelections(SqlNode operand, Token first) {
      return true;
    }

    @Override
    protected boolean takesEmptyParentheses(String keyword) {
      return true;
    }

    @Override
    protected boolean allowsCommaAfterOnlyItem() {
      return true;
    }

    /** A type's keyword may name a function, and information_schema is a part of some names. */
    @Override
    protected SqlNode call(List<String> names, Token first) {
      boolean dotted = names.size() == 2 && names.get(0).equals("information_schema");
      return grammar.calls().call(dotted ? List.of(String.join(".", names)) : names, first);
    }

    @Override
    protected SqlNode parentheses(Token first) {
      if (tokens.accept("@")) {
        return new CockroachNodes.Ordinal(tokens.expect(Token.Kind.NUMBER), tokens.span(first));
      }
      return tokens.accept("(", ")")
          ? new RowConstructor(List.of(), false, tokens.span(first))
          : super.parentheses(first);
    }

    @Override
    protected SqlNode afterFirstItem(SqlNode value, Token first) {
      if (value instanceof RowConstructor row && tokens.accept("as")) {
        return tuple(
            new CockroachNodes.LabelledRow(
                row, tokens.listUntil(")", tokens::simpleName), tokens.span(first)));
      }
      return Star.expands(value) && tokens.accept(")")
          ? new CockroachNodes.WholeRow(value, tokens.span(first))
          : super.afterFirstItem(value, first);
    }

    @Override
    protected SqlNode parenthesizedArray(Token first) {
      return tokens.accept(")")
          ? new ArrayConstructor(List.of(), tokens.span(first))
          : super.parenthesizedArray(first);
    }

    @Override
    protected SqlNode arrayOfValues(SqlNode head, Token first) {
      List<SqlNode> elements = new ArrayList<>(List.of(head));
      while (tokens.accept(",")) {
        elements.add(grammar.expression());
      }
      tokens.expect(")");
      return new ArrayConstructor(elements, tokens.span(first));
    }
  }
}
