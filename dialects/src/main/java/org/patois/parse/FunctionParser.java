package org.patois.parse;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlNode;
import org.patois.error.SqlState;
import org.patois.syntax.Definition;
import org.patois.syntax.Select;
import org.patois.syntax.SelectItem;
import org.patois.syntax.TypeName;

/** Parses CREATE FUNCTION, whose body must be SQL. */
final class FunctionParser {
  private final Grammar grammar;
  private final Tokens tokens;
  private final List<Definition.Parameter> inputs = new ArrayList<>();
  private final List<Definition.Parameter> outputs = new ArrayList<>();
  private final Set<String> traits = new HashSet<>();

  FunctionParser(Grammar grammar) {
    this.grammar = grammar;
    this.tokens = grammar.tokens;
  }

  List<TypeName> inputTypes() {
    parameters();
    return inputs.stream().map(Definition.Parameter::type).toList();
  }

  Definition function(Definition.Header header) {
    parameters();
    TypeName result = null;
    if (tokens.accept("returns", "table")) {
      traits.add("setof");
      outputs.addAll(
          tokens.parenthesizedList(
              () -> new Definition.Parameter(tokens.name(), grammar.type(), null, false)));
    } else if (!tokens.at("returns", "null") && tokens.accept("returns")) {
      if (tokens.accept("setof")) {
        traits.add("setof");
      }
      result = grammar.type();
    }
    String source = null;
    List<SqlNode> body = null;
    while (!tokens.at(Token.Kind.END) && !tokens.at(";")) {
      if (tokens.accept("as")) {
        source = tokens.expect(Token.Kind.STRING);
      } else if (tokens.atAny("return", "begin")) {
        int outside = tokens.swapParameterCount(0);
        body = inlineBody();
        tokens.swapParameterCount(outside);
      } else {
        option();
      }
    }
    if (body == null && (source == null || !traits.contains("language"))) {
      throw SqlState.INVALID_FUNCTION_DEFINITION.error(
          "no %s specified", source == null ? "function body" : "language");
    } else if (body == null) {
      body =
          new Grammar(
                  requireNonNull(source),
                  grammar.profile,
                  new ParseOptions(grammar.options.backslashEscapes(), false))
              .script();
    }
    if (body.size() != 1) {
      throw tokens.unsupported("a function body that is not one query");
    }
    return new Definition.SqlRoutine(header, inputs, outputs, result, traits, body.get(0));
  }

  private List<SqlNode> inlineBody() {
    Token first = tokens.peek();
    if (tokens.accept("return")) {
      SelectItem item = new SelectItem(grammar.expression(), "", null, tokens.span(first));
      return List.of(Select.of(List.of(item), first.pos()));
    }
    tokens.expect("begin", "atomic");
    List<SqlNode> statements = new ArrayList<>();
    while (!tokens.accept("end")) {
      statements.add(tokens.at("return") ? inlineBody().get(0) : grammar.statement());
      tokens.expect(";");
    }
    return statements;
  }

  private void option() {
    if (tokens.accept("language")) {
      String language = tokens.next().value();
      if (!language.equalsIgnoreCase("sql")) {
        throw tokens.unsupported("language \"" + language + "\"");
      }
      traits.add("language");
    } else if (tokens.accept("strict") || tokens.accept("returns", "null", "on", "null", "input")) {
      traits.add("strict");
    } else if (tokens.acceptAny("cost", "rows", "parallel", "security")) {
      // These steer the real engine's planner and privileges, not results.
      tokens.next();
    } else if (tokens.at("set")) {
      throw tokens.unsupported("SET in a function definition");
    } else if (!tokens.accept("called", "on", "null", "input")
        && !tokens.accept("not", "leakproof")) {
      traits.add(tokens.expectAny("immutable", "stable", "volatile", "leakproof"));
    }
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
    int mark = tokens.mark();
    TypeName type = grammar.type();
    String name = null;
    if (!tokens.atAny(",", ")", "default", "=")) {
      tokens.reset(mark);
      name = tokens.name();
      mode = mode(mode);
      type = grammar.type();
    }
    SqlNode fallback = tokens.acceptAny("default", "=") ? grammar.expression() : null;
    Definition.Parameter parameter =
        new Definition.Parameter(name, type, fallback, mode.equals("variadic"));
    if (!mode.equals("out")) {
      inputs.add(parameter);
    }
    if (mode.endsWith("out")) {
      outputs.add(parameter);
    }
  }

  private String mode(String otherwise) {
    return tokens.atAny("in", "out", "inout", "variadic") ? tokens.next().key() : otherwise;
  }
}
