package org.patois.parse;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.syntax.Form;
import org.patois.syntax.Phrase;
import org.patois.syntax.TypeName;

/** Parses the calls that have keywords for commas, and turns most of them into plain calls. */
final class SpecialFormParser {
  private static final Set<String> CLOCK =
      Set.of("current_date", "current_time", "current_timestamp");
  private static final Set<String> LOCAL_CLOCK = Set.of("localtime", "localtimestamp");
  private static final Set<String> IDENTITY =
      Set.of(
          "current_user",
          "session_user",
          "current_role",
          "user",
          "current_schema",
          "current_catalog");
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
  private static final Set<String> COCKROACH_CONDITIONALS =
      Set.of("if", "ifnull", "iferror", "iserror");

  private final Grammar grammar;
  private final Tokens tokens;

  SpecialFormParser(Grammar grammar) {
    this.grammar = grammar;
    this.tokens = grammar.tokens;
  }

  /** Returns null, with nothing consumed, where no special form starts. */
  @Nullable SqlNode parse(Token first) {
    String key = first.key();
    if (CLOCK.contains(key)
        || (!grammar.sqlite && (LOCAL_CLOCK.contains(key) || IDENTITY.contains(key)))) {
      return niladic(first);
    } else if (key.equals("system_user") && grammar.profile.reserved().contains(key)) {
      return niladic(first);
    } else if (!grammar.sqlite && tokens.accept("collation", "for")) {
      return tokens.call(
          "pg_collation_for", first, List.of(tokens.parenthesized(grammar::expression)));
    } else if (!tokens.peek(1).is("(")) {
      return null;
    }
    Function<Token, SqlNode> content = grammar.sqlite ? sqliteForm(key) : standardForm(key);
    if (content == null) {
      return null;
    }
    tokens.expect(key, "(");
    return content.apply(first);
  }

  private @Nullable Function<Token, SqlNode> sqliteForm(String key) {
    if (key.equals("raise")) {
      throw tokens.here(
          SqlState.GENERIC_ERROR.error("RAISE() may only be used within a trigger-program"));
    }
    return key.equals("cast") ? first -> typed(Form.CAST, "as", first) : null;
  }

  private @Nullable Function<Token, SqlNode> standardForm(String key) {
    if (grammar.cockroach && COCKROACH_CONDITIONALS.contains(key)) {
      return this::conditional;
    } else if (!grammar.cockroach && JSON_AND_XML.contains(key)) {
      throw tokens.unsupported(Ascii.toUpperCase(key));
    }
    return switch (key) {
      case "json_object" -> grammar.cockroach ? null : this::jsonObject;
      case "cast" -> first -> typed(Form.CAST, "as", first);
      case "annotate_type" -> grammar.cockroach ? first -> typed(Form.ANNOTATE, ",", first) : null;
      case "coalesce", "nullif", "greatest", "least", "grouping" -> this::conditional;
      case "extract", "extract_duration" -> this::extract;
      case "overlay" -> this::overlay;
      case "position" -> this::position;
      case "substring" -> this::substring;
      case "trim" -> this::trim;
      case "normalize" -> this::normalize;
      default -> null;
    };
  }

  private SqlNode niladic(Token first) {
    String key = tokens.next().key();
    SqlNode call = tokens.call(key, first, List.of());
    if (grammar.sqlite
        || ((grammar.cockroach || key.equals("current_schema")) && tokens.accept("(", ")"))) {
      return call;
    } else if (key.contains("time") && tokens.at("(")) {
      String type =
          (key.endsWith("stamp") ? "timestamp" : "time") + (key.startsWith("local") ? "" : "tz");
      List<Integer> precision = new TypeParser(grammar).modifiers();
      return tokens.phrase(
          Form.CAST, "", first, call, new TypeName(type, precision, false, tokens.span(first)));
    }
    return call;
  }

  private SqlNode close(String name, Token first, List<SqlNode> arguments) {
    tokens.expect(")");
    return tokens.call(name, first, arguments);
  }

  private SqlNode typed(Form form, String separator, Token first) {
    SqlNode value = grammar.expression();
    tokens.expect(separator);
    TypeName type = grammar.type();
    tokens.expect(")");
    return tokens.phrase(form, "", first, value, type);
  }

  private SqlNode conditional(Token first) {
    int least =
        switch (first.key()) {
          case "if" -> 3;
          case "nullif", "ifnull", "iferror" -> 2;
          default -> 1;
        };
    int most =
        switch (first.key()) {
          case "if", "iferror" -> 3;
          case "nullif", "ifnull", "iserror" -> 2;
          default -> Integer.MAX_VALUE;
        };
    List<SqlNode> arguments = new ArrayList<>();
    do {
      arguments.add(grammar.expression());
    } while (arguments.size() < most && tokens.accept(","));
    tokens.expect(arguments.size() < least ? "," : ")");
    return new Phrase(Form.CONDITIONAL, first.key(), arguments, tokens.span(first));
  }

  /** The arguments of a special form that was written as a plain call after all. */
  private List<SqlNode> plainArguments(SqlNode head) {
    List<SqlNode> arguments = new ArrayList<>(List.of(head));
    if (tokens.accept(",")) {
      arguments.addAll(grammar.expressions());
    }
    return arguments;
  }

  private SqlNode extract(Token first) {
    if (grammar.cockroach && !tokens.peek(1).is("from")) {
      return close(first.key(), first, grammar.expressions());
    }
    Token part = tokens.peek();
    String unit = tokens.at(Token.Kind.STRING) ? tokens.next().value() : tokens.name();
    SqlNode field = tokens.phrase(Form.STRING, unit, part);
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

  private SqlNode position(Token first) {
    if (grammar.cockroach && tokens.at(")")) {
      return close("strpos", first, List.of());
    }
    SqlNode needle = grammar.restrictedExpression();
    tokens.expect("in");
    return close(
        grammar.cockroach ? "strpos" : "position",
        first,
        List.of(grammar.restrictedExpression(), needle));
  }

  private SqlNode substring(Token first) {
    int mark = tokens.mark();
    SqlNode value = grammar.restrictedExpression();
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
        arguments.add(tokens.phrase(Form.NUMBER, "1", first));
        arguments.add(
            grammar.cockroach ? length : tokens.phrase(Form.CAST, "", first, length, integer));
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
        List.of(value, tokens.phrase(Form.STRING, Ascii.toUpperCase(form), first)));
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
