package org.patois.parse;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.patois.error.Problem;
import org.patois.profile.Switch;
import org.patois.syntax.Form;
import org.patois.syntax.Phrase;
import org.patois.syntax.TypeName;

/** Parses what operators work on: literals, names, constructors, CASE and sub-queries. */
final class OperandParser {
  /** The names of types that PostgreSQL's grammar takes for a function only in double quotes. */
  private static final Set<String> TYPE_KEYWORDS =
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

  private final Grammar grammar;
  private final Tokens tokens;

  OperandParser(Grammar grammar) {
    this.grammar = grammar;
    this.tokens = grammar.tokens;
  }

  SqlNode operand() {
    Token first = tokens.peek();
    SqlNode operand = bare(first);
    // CockroachDB subscripts any operand; PostgreSQL only names, parameters and parentheses.
    boolean selectable =
        grammar.cockroach
            || first.is("(")
            || first.kind() == Token.Kind.PARAMETER
            || operand instanceof SqlIdentifier;
    return selectable && !grammar.sqlite ? selections(operand, first) : operand;
  }

  private SqlNode bare(Token first) {
    return switch (first.kind()) {
      case NUMBER -> literal(Form.NUMBER);
      case NATIONAL ->
          tokens.phrase(
              Form.CAST,
              "",
              first,
              literal(Form.STRING),
              new TypeName("bpchar", List.of(), false, tokens.span(first)));
      case STRING -> grammar.sqlite && tokens.peek(1).is(".") ? named(first) : literal(Form.STRING);
      case BITS -> literal(Form.BITS);
      case BYTES -> literal(Form.BYTES);
      case PARAMETER -> literal(Form.PARAMETER);
      case WORD -> keyword(first);
      case QUOTED, BRACKETED -> named(first);
      default -> {
        if (grammar.cockroach && tokens.accept("@")) {
          yield tokens.phrase(Form.ORDINAL, tokens.expect(Token.Kind.NUMBER), first);
        }
        yield parentheses(first);
      }
    };
  }

  private SqlNode literal(Form form) {
    Token token = tokens.next();
    return tokens.phrase(form, token.value(), token);
  }

  private SqlNode keyword(Token first) {
    if (tokens.accept("null")) {
      return tokens.phrase(Form.NULL, "", first);
    } else if (tokens.accept("case")) {
      return caseExpression(first);
    } else if (tokens.at("exists", "(")) {
      tokens.next();
      return tokens.phrase(Form.EXISTS, "", first, tokens.parenthesized(grammar::query));
    } else if (!grammar.sqlite) {
      if (tokens.atAny("true", "false")) {
        return tokens.phrase(Form.BOOLEAN, tokens.next().key(), first);
      } else if (tokens.accept("default")) {
        return tokens.phrase(Form.DEFAULT, "", first);
      } else if (tokens.accept("array")) {
        return array(first);
      } else if (tokens.accept("row", "(")) {
        List<SqlNode> fields = tokens.listUntil(")", grammar::expression);
        return new Phrase(Form.ROW, "row", fields, tokens.span(first));
      }
    }
    SqlNode special = new SpecialFormParser(grammar).parse(first);
    return special != null ? special : named(first);
  }

  private SqlNode named(Token first) {
    if (!grammar.sqlite) {
      SqlNode typed = new TypeParser(grammar).typedLiteral();
      if (typed != null) {
        return typed;
      }
    }
    boolean functionOnly =
        grammar.profile.functionNames().contains(first.key()) && tokens.peek(1).is("(");
    List<String> names =
        new ArrayList<>(List.of(functionOnly ? tokens.next().value() : tokens.name()));
    while (tokens.accept(".")) {
      if (!grammar.sqlite && tokens.accept("*")) {
        return tokens.phrase(Form.STAR, "", first, new SqlIdentifier(names, first.pos()));
      }
      names.add(tokens.label());
    }
    if (tokens.at("(")
        && names.size() == 1
        && TYPE_KEYWORDS.contains(first.key())
        && !grammar.sqlite
        && !grammar.cockroach) {
      throw tokens.unexpected();
    } else if (grammar.sqlite && names.size() > 3) {
      throw tokens.error(Problem.UNEXPECTED_TOKEN, ".");
    } else if (tokens.at("(") && !(grammar.sqlite && names.size() > 1)) {
      return new CallParser(grammar).call(names, first);
    }
    boolean doubleQuoted = names.size() == 1 && first.kind() == Token.Kind.QUOTED;
    return new SqlIdentifier(names, first.pos().withQuoting(doubleQuoted));
  }

  /** Subscripts and fields after an operand. */
  SqlNode selections(SqlNode operand, Token first) {
    SqlNode result = operand;
    while (tokens.at("[") || tokens.at(".")) {
      if (tokens.accept(".")) {
        if (tokens.at("*", ".") || tokens.at("*", "[")) {
          throw tokens.unexpected();
        }
        result =
            tokens.accept("*")
                ? tokens.phrase(Form.ALL_FIELDS, "", first, result)
                : tokens.phrase(Form.FIELD, tokens.label(), first, result);
      } else {
        List<SqlNode> operands = new ArrayList<>(List.of(result));
        while (tokens.accept("[")) {
          operands.add(subscript());
          tokens.expect("]");
        }
        result = tokens.phrase(Form.SUBSCRIPT, first, operands);
      }
    }
    return result;
  }

  private SqlNode subscript() {
    Token first = tokens.peek();
    SqlNode lower = tokens.at(":") ? tokens.phrase(Form.DEFAULT, "", first) : grammar.expression();
    if (!tokens.accept(":")) {
      return lower;
    }
    SqlNode upper = tokens.at("]") ? tokens.phrase(Form.DEFAULT, "", first) : grammar.expression();
    return tokens.phrase(Form.SLICE, "", first, lower, upper);
  }

  /** What an opening parenthesis is followed by. A query comes back as a SUBQUERY. */
  SqlNode queryOrExpression() {
    Token first = tokens.peek();
    QueryParser queries = grammar.queries();
    if (queries.atQuery()) {
      return tokens.phrase(Form.SUBQUERY, "", first, grammar.query());
    }
    SqlNode value = grammar.expression();
    if (value instanceof Phrase start
        && start.form() == Form.SUBQUERY
        && queries.atContinuation()) {
      return tokens.phrase(Form.SUBQUERY, "", first, queries.continueQuery(start.get(0), first));
    }
    return value;
  }

  private SqlNode parentheses(Token first) {
    tokens.expect("(");
    if (grammar.cockroach && tokens.accept(")")) {
      return tokens.phrase(Form.ROW, "", first);
    }
    SqlNode value = queryOrExpression();
    if (tokens.accept(",")) {
      List<SqlNode> fields = new ArrayList<>(List.of(value));
      if (!(grammar.cockroach && tokens.at(")"))) {
        fields.addAll(grammar.expressions());
      }
      tokens.expect(")");
      return tuple(Form.ROW, first, fields);
    } else if (grammar.cockroach && Form.of(value) == Form.ROW && tokens.accept("as")) {
      List<SqlNode> operands = new ArrayList<>(List.of(value));
      operands.addAll(tokens.listUntil(")", tokens::simpleName));
      return tuple(Form.LABELLED_ROW, first, operands);
    }
    tokens.expect(")");
    boolean star = Form.of(value) == Form.STAR || Form.of(value) == Form.ALL_FIELDS;
    return grammar.cockroach && star ? tokens.phrase(Form.WHOLE_ROW, "", first, value) : value;
  }

  /** A field is selected only from a tuple within another pair of parentheses. */
  private SqlNode tuple(Form form, Token first, List<SqlNode> operands) {
    if (tokens.at(".")) {
      throw tokens.unexpected();
    }
    return tokens.phrase(form, first, operands);
  }

  private SqlNode array(Token first) {
    if (!tokens.accept("(")) {
      return brackets(first);
    }
    SqlNode content = grammar.cockroach && tokens.at(")") ? null : queryOrExpression();
    if (content instanceof Phrase query && query.form() == Form.SUBQUERY && tokens.accept(")")) {
      return tokens.phrase(Form.ARRAY_QUERY, "", first, query.get(0));
    } else if (!grammar.cockroach) {
      throw tokens.unexpected();
    }
    List<SqlNode> elements = new ArrayList<>();
    while (content != null) {
      elements.add(content);
      content = tokens.accept(",") ? grammar.expression() : null;
    }
    tokens.expect(")");
    return tokens.phrase(Form.ARRAY, first, elements);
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
    return tokens.phrase(Form.ARRAY, first, elements);
  }

  private SqlNode caseExpression(Token first) {
    List<SqlNode> operands = new ArrayList<>();
    boolean simple = !tokens.at("when");
    if (simple) {
      operands.add(grammar.expression());
    }
    do {
      tokens.expect("when");
      operands.add(grammar.expression());
      tokens.expect("then");
      operands.add(grammar.expression());
    } while (tokens.at("when"));
    operands.add(
        tokens.accept("else") ? grammar.expression() : tokens.phrase(Form.NULL, "", first));
    tokens.expect("end");
    return tokens.phrase(simple ? Form.SIMPLE_CASE : Form.CASE, first, operands);
  }
}
