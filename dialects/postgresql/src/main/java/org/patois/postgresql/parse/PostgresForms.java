package org.patois.postgresql.parse;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.parse.Grammar;
import org.patois.parse.Parser;
import org.patois.parse.Syntax;
import org.patois.parse.Token;
import org.patois.syntax.Cast;
import org.patois.syntax.Conditional;
import org.patois.syntax.Literal;
import org.patois.syntax.TypeName;

/** Parses the calls that have keywords for commas, and turns most of them into plain calls. */
public final class PostgresForms extends Parser {

  private static final Set<String> JSON_AND_XML =
      Set.of(
          "json_array",
          "json_arrayagg",
          "json_exists",
          "json_objectagg",
          "json_query",
          "json_scalar",
          "json_serialize",
          "json_table",
          "json_value",
          "xmlconcat",
          "xmlelement",
          "xmlexists",
          "xmlforest",
          "xmlparse",
          "xmlpi",
          "xmlroot",
          "xmlserialize",
          "xmltable");

  public PostgresForms(Grammar grammar) {
    super(grammar);
  }

  /** Whether a keyword starts one of the forms of SQL/JSON and SQL/XML. */
  public static boolean startsJsonOrXml(String keyword) {
    return JSON_AND_XML.contains(keyword) || keyword.equals("json_object");
  }

  static Syntax.@Nullable Form form(String keyword) {
    return switch (keyword) {
      case "coalesce", "greatest", "least", "grouping" -> conditional(1, Integer.MAX_VALUE);
      case "nullif" -> conditional(2, 2);
      case "extract", "extract_duration" -> of(PostgresForms::extract);
      case "overlay" -> of(PostgresForms::overlay);
      case "position" -> of((forms, first) -> forms.position("position", first));
      case "substring" -> of((forms, first) -> forms.substring(first, true));
      case "trim" -> of(PostgresForms::trim);
      case "normalize" -> of(PostgresForms::normalize);
      case "json_object" -> of(PostgresForms::jsonObject);
      default -> JSON_AND_XML.contains(keyword) ? PostgresForms::refuse : null;
    };
  }

  /** The form that one of this class's methods parses. */
  public static Syntax.Form of(BiFunction<PostgresForms, Token, SqlNode> method) {
    return (grammar, keyword) -> method.apply(new PostgresForms(grammar), keyword);
  }

  private static SqlNode refuse(Grammar grammar, Token keyword) {
    throw keyword.locate(SqlError.unsupported(Ascii.toUpperCase(keyword.key())));
  }

  /** The form of a {@link Conditional} with so many arguments. */
  public static Syntax.Form conditional(int least, int most) {
    return (grammar, keyword) -> {
      List<SqlNode> arguments = new ArrayList<>();
      do {
        arguments.add(grammar.expression());
      } while (arguments.size() < most && grammar.tokens.accept(","));
      grammar.tokens.expect(arguments.size() < least ? "," : ")");
      return new Conditional(keyword.key(), arguments, grammar.tokens.span(keyword));
    };
  }

  /** Parses the closing parenthesis of a form that is a call of a function. */
  public SqlNode close(String name, Token first, List<SqlNode> arguments) {
    tokens.expect(")");
    return tokens.call(name, first, arguments);
  }

  /** The arguments of a special form that was written as a plain call after all. */
  private List<SqlNode> plainArguments(SqlNode head) {
    List<SqlNode> arguments = new ArrayList<>(List.of(head));
    if (tokens.accept(",")) {
      arguments.addAll(grammar.expressions());
    }
    return arguments;
  }

  public SqlNode extract(Token first) {

    Token part = tokens.peek();
    String unit = tokens.at(Token.Kind.STRING) ? tokens.next().value() : tokens.name();
    SqlNode field = tokens.literal(Literal.Kind.STRING, unit, part);
    tokens.expect("from");
    return close(first.key(), first, List.of(field, grammar.expression()));
  }

  private SqlNode overlay(Token first) {
    List<SqlNode> arguments = plainArguments(grammar.expression());
    if (arguments.size() == 1 && tokens.accept("placing")) {
      arguments.add(grammar.expression());
      tokens.expect("from");
      arguments.add(grammar.expression());
      if (tokens.accept("for")) {
        arguments.add(grammar.expression());
      }
    }
    return close("overlay", first, arguments);
  }

  /** Parses POSITION as a call of a function that takes the text first. */
  public SqlNode position(String function, Token first) {
    SqlNode needle = PostgresOperatorParser.restrictedExpression(grammar);
    tokens.expect("in");
    return close(
        function, first, List.of(PostgresOperatorParser.restrictedExpression(grammar), needle));
  }

  /** Parses SUBSTRING, given whether a length with no start is cast to an integer. */
  public SqlNode substring(Token first, boolean castsLength) {
    int mark = tokens.mark();
    SqlNode value = PostgresOperatorParser.restrictedExpression(grammar);
    if (!tokens.atAny("similar", "from", "for", ",", ")")) {
      tokens.reset(mark);
      value = grammar.expression();
    }
    List<SqlNode> arguments = plainArguments(value);
    if (arguments.size() > 1) {
      return close("substring", first, arguments);
    }
    if (tokens.accept("similar")) {
      arguments.add(grammar.expression());
      tokens.expect("escape");
      arguments.add(grammar.expression());
    } else if (tokens.accept("from")) {
      arguments.add(grammar.expression());
      if (tokens.accept("for")) {
        arguments.add(grammar.expression());
      }
    } else if (tokens.accept("for")) {
      SqlNode length = grammar.expression();
      if (tokens.accept("from")) {
        arguments.addAll(List.of(grammar.expression(), length));
      } else {
        TypeName integer = new TypeName("integer", List.of(), false, tokens.span(first));
        arguments.add(tokens.literal(Literal.Kind.NUMBER, "1", first));
        arguments.add(castsLength ? new Cast(length, integer, tokens.span(first)) : length);
      }
    }
    return close("substring", first, arguments);
  }

  private SqlNode trim(Token first) {
    String name = tokens.at("leading") ? "ltrim" : tokens.at("trailing") ? "rtrim" : "btrim";
    tokens.acceptAny("leading", "trailing", "both");
    boolean from = tokens.accept("from");
    List<SqlNode> arguments = grammar.expressions();
    if (!from && arguments.size() == 1 && tokens.accept("from")) {
      arguments.addAll(0, grammar.expressions());
    }
    return close(name, first, arguments);
  }

  private SqlNode normalize(Token first) {
    SqlNode value = grammar.expression();
    String form = tokens.accept(",") ? tokens.expectAny("nfc", "nfd", "nfkc", "nfkd") : "nfc";
    return close(
        "normalize",
        first,
        List.of(value, tokens.literal(Literal.Kind.STRING, Ascii.toUpperCase(form), first)));
  }

  /** The function over arrays shares its name with a constructor of SQL/JSON. */
  private SqlNode jsonObject(Token first) {
    List<SqlNode> arguments = tokens.atAny(")", "returning") ? List.of() : grammar.expressions();
    if (arguments.isEmpty() || tokens.atAny(":", "value")) {
      throw tokens.unsupported("the SQL/JSON constructor JSON_OBJECT");
    }
    return close("json_object", first, arguments);
  }
}
