package org.patois.postgresql.parse;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.parse.Grammar;
import org.patois.parse.ParseOptions;
import org.patois.parse.Parser;
import org.patois.parse.Token;
import org.patois.syntax.Definition;
import org.patois.syntax.Select;
import org.patois.syntax.SelectItem;
import org.patois.syntax.TypeName;

/** Parses CREATE FUNCTION, whose body must be SQL. */
final class FunctionParser extends Parser {
  private static final Set<String> OTHER_LANGUAGES = Set.of("c", "internal", "plpgsql");

  private final List<Definition.Parameter> inputs = new ArrayList<>();
  private final List<Definition.Parameter> outputs = new ArrayList<>();
  private final Set<String> traits = new HashSet<>();

  /** The kinds of option so far; each may come once. */
  private final Set<String> options = new HashSet<>();

  private @Nullable String source;

  FunctionParser(Grammar grammar) {
    super(grammar);
  }

  List<TypeName> inputTypes() {
    parameters();
    return inputs.stream().map(Definition.Parameter::type).toList();
  }

  Definition function(Definition.Header header) {
    parameters();
    TypeName result = result();
    while (!tokens.at(Token.Kind.END) && !tokens.atAny(";", "return", "begin")) {
      if (!options.add(option())) {
        throw tokens.here(SqlState.SYNTAX_ERROR.error("conflicting or redundant options"));
      }
    }
    if (options.contains("rows") && !traits.contains("setof")) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "ROWS is not applicable when function does not return a set");
    }
    List<SqlNode> body = tokens.atAny("return", "begin") ? unquotedBody() : quotedBody();
    return new Definition.SqlRoutine(header, inputs, outputs, result, traits, body);
  }

  private static SqlError invalid(String message, Object... arguments) {
    return SqlState.INVALID_FUNCTION_DEFINITION.error(message, arguments);
  }

  private @Nullable TypeName result() {
    if (tokens.accept("returns", "table")) {
      if (!outputs.isEmpty()) {
        throw SqlState.SYNTAX_ERROR.error(
            "OUT and INOUT arguments aren't allowed in TABLE functions");
      }
      traits.add("setof");
      tokens
          .parenthesizedList(() -> new Definition.Parameter(name(), type(), null, false))
          .forEach(column -> add(outputs, column));
    } else if (!tokens.at("returns", "null") && tokens.accept("returns")) {
      if (tokens.accept("setof")) {
        traits.add("setof");
      }
      return type();
    }
    return null;
  }

  private List<SqlNode> quotedBody() {
    if (source == null || !options.contains("language")) {
      throw invalid("no %s specified", options.contains("language") ? "function body" : "language");
    }
    return new Grammar(
            source, grammar.profile, new ParseOptions(grammar.options.backslashEscapes(), false))
        .script();
  }

  private List<SqlNode> unquotedBody() {
    if (source != null) {
      throw invalid("duplicate function body specified");
    }
    traits.add("unquoted");
    int outside = tokens.swapParameterCount(0);
    List<SqlNode> statements = new ArrayList<>();
    if (tokens.at("return")) {
      statements.add(statement());
    } else {
      tokens.expect("begin", "atomic");
      while (!tokens.accept("end")) {
        if (!tokens.at(";")) {
          statements.add(statement());
        }
        tokens.expect(";");
      }
    }
    tokens.swapParameterCount(outside);
    return statements;
  }

  private SqlNode statement() {
    Token first = tokens.peek();
    if (!tokens.accept("return")) {
      return grammar.statement();
    }
    return Select.of(List.of(SelectItem.of(grammar.expression())), tokens.place(first));
  }

  /** Reads an option, and returns its kind. */
  private String option() {
    if (tokens.accept("as")) {
      source = tokens.expect(Token.Kind.STRING);
      if (tokens.at(",")) {
        throw invalid("only one AS item needed for language \"sql\"");
      }
      return "as";
    } else if (tokens.accept("language")) {
      language(tokens.at(Token.Kind.STRING) ? tokens.next().value() : tokens.name());
      return "language";
    } else if (tokens.accept("strict") || tokens.accept("returns", "null", "on", "null", "input")) {
      traits.add("strict");
      return "strict";
    } else if (tokens.accept("called", "on", "null", "input")) {
      return "strict";
    } else if (tokens.atAny("immutable", "stable", "volatile")) {
      traits.add(tokens.next().key());
      return "volatility";
    } else if (tokens.atAny("set", "reset", "window", "support", "transform")) {
      throw tokens.unsupported(
          Ascii.toUpperCase(tokens.peek().key()) + " in a function definition");
    }
    return hint();
  }

  private void language(String name) {
    if (OTHER_LANGUAGES.contains(name)) {
      throw tokens.unsupported("language \"" + name + "\"");
    } else if (!name.equalsIgnoreCase("sql")) {
      throw SqlState.UNDEFINED_OBJECT.error("language \"%s\" does not exist", name);
    }
  }

  /** The options that steer the real engine's planner and privileges, not results. */
  private String hint() {
    if (tokens.accept("not", "leakproof") || tokens.accept("leakproof")) {
      return "leakproof";
    } else if (tokens.accept("external", "security") || tokens.accept("security")) {
      tokens.expectAny("definer", "invoker");
      return "security";
    } else if (tokens.accept("parallel")) {
      tokens.expectAny("safe", "restricted", "unsafe");
      return "parallel";
    }
    String estimate = tokens.expectAny("cost", "rows");
    if (tokens.at("-") || Double.parseDouble(tokens.expect(Token.Kind.NUMBER)) == 0) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "%s must be positive", Ascii.toUpperCase(estimate));
    }
    return estimate;
  }

  private void parameters() {
    tokens.expect("(");
    if (!tokens.at(")")) {
      do {
        parameter();
      } while (tokens.accept(","));
    }
    tokens.expect(")");
  }

  private void parameter() {
    String mode = mode("in");
    String name = null;
    if (atParameterName()) {
      name = name();
      mode = mode(mode);
    }
    TypeName type = type();
    SqlNode fallback = tokens.acceptAny("default", "=") ? grammar.expression() : null;
    Definition.Parameter parameter =
        new Definition.Parameter(name, type, fallback, mode.equals("variadic"));
    if (!mode.equals("out")) {
      if (inputs.stream().anyMatch(Definition.Parameter::variadic)) {
        throw invalid("VARIADIC parameter must be the last input parameter");
      }
      add(inputs, parameter);
    } else if (fallback != null) {
      throw invalid("only input parameters can have default values");
    }
    if (mode.endsWith("out")) {
      add(outputs, parameter);
    }
  }

  /** A name comes first unless a type alone fills the parameter. */
  private boolean atParameterName() {
    if (grammar.profile.functionNames().contains(tokens.peek().key())) {
      return true;
    }
    int mark = tokens.mark();
    type();
    boolean named = !tokens.atAny(",", ")", "default", "=");
    tokens.reset(mark);
    return named;
  }

  private String name() {
    return grammar.profile.functionNames().contains(tokens.peek().key())
        ? tokens.next().value()
        : tokens.name();
  }

  private TypeName type() {
    return PostgresTypeParser.of(grammar).parameterType();
  }

  private static void add(List<Definition.Parameter> earlier, Definition.Parameter next) {
    String name = next.name();
    if (name != null && earlier.stream().anyMatch(other -> name.equals(other.name()))) {
      throw invalid("parameter name \"%s\" used more than once", name);
    }
    earlier.add(next);
  }

  private String mode(String otherwise) {
    if (tokens.accept("in", "out")) {
      return "inout";
    }
    return tokens.atAny("in", "out", "inout", "variadic") ? tokens.next().key() : otherwise;
  }
}
