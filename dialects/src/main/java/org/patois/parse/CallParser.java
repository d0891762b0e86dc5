package org.patois.parse;

import com.google.common.base.Ascii;
import java.util.List;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.syntax.Form;
import org.patois.syntax.FunctionCall;
import org.patois.syntax.SortKey;
import org.patois.syntax.WindowSpec;

/** Parses function calls with their aggregate and window clauses. */
final class CallParser {

  private final Grammar grammar;
  private final Tokens tokens;
  private boolean variadic;

  CallParser(Grammar grammar) {
    this.grammar = grammar;
    this.tokens = grammar.tokens;
  }

  /** Parses from the opening parenthesis on. */
  FunctionCall call(List<String> names, Token first) {
    String name = names.get(names.size() - 1);
    List<String> qualifier = names.subList(0, names.size() - 1);
    if (grammar.cockroach && names.size() == 2 && names.get(0).equals("information_schema")) {
      name = String.join(".", names);
      qualifier = List.of();
    }
    tokens.expect("(");
    boolean star = tokens.accept("*");
    boolean all = !star && tokens.accept("all");
    boolean distinct = !star && !all && tokens.accept("distinct");
    boolean empty =
        grammar.sqlite ? tokens.atAny(")", "order") : tokens.at(")") && !all && !distinct;
    List<SqlNode> arguments = star || empty ? List.of() : tokens.list(this::argument);
    List<SortKey> order = star ? List.of() : grammar.queries().orderBy();
    tokens.expect(")");
    boolean withinGroup = !grammar.sqlite && tokens.accept("within", "group");
    if (withinGroup) {
      if (!order.isEmpty() || distinct || variadic) {
        String clash = distinct ? "DISTINCT" : variadic ? "VARIADIC" : "multiple ORDER BY clauses";
        throw tokens.here(SqlState.SYNTAX_ERROR.error("cannot use %s with WITHIN GROUP", clash));
      }
      tokens.expect("(", "order", "by");
      order = tokens.list(grammar.queries()::sortKey);
      tokens.expect(")");
    }
    SqlNode filter = null;
    if (tokens.accept("filter", "(")) {
      tokens.expect("where");
      filter = grammar.expression();
      tokens.expect(")");
    }
    FunctionCall.Clauses clauses =
        new FunctionCall.Clauses(star, distinct, variadic, order, withinGroup, filter, over());
    return new FunctionCall(qualifier, name, arguments, clauses, tokens.span(first));
  }

  private SqlNode argument() {
    if (variadic) {
      throw tokens.unexpected();
    }
    variadic = !grammar.sqlite && tokens.accept("variadic");
    Token first = tokens.peek();
    if ((tokens.atName() || grammar.profile.functionNames().contains(first.key()))
        && (tokens.peek(1).is("=>") || tokens.peek(1).is(":="))) {
      String name = tokens.next().value();
      tokens.next();
      return tokens.phrase(Form.NAMED_ARGUMENT, name, first, grammar.expression());
    }
    return grammar.expression();
  }

  private @Nullable WindowSpec over() {
    if (!tokens.at("over") || !(tokens.peek(1).is("(") || tokens.isName(tokens.peek(1)))) {
      return null;
    }
    tokens.next();
    Token first = tokens.peek();
    return tokens.at("(")
        ? window("")
        : new WindowSpec("", tokens.name(), true, List.of(), List.of(), null, tokens.span(first));
  }

  WindowSpec window(String name) {
    Token first = tokens.peek();
    tokens.expect("(");
    String base =
        tokens.atName() && !tokens.atAny("partition", "rows", "range", "groups")
            ? tokens.name()
            : null;
    List<SqlNode> partition = tokens.accept("partition", "by") ? grammar.expressions() : List.of();
    List<SortKey> order = grammar.queries().orderBy();
    WindowSpec.Frame frame = tokens.atAny("rows", "range", "groups") ? frame() : null;
    tokens.expect(")");
    return new WindowSpec(name, base, false, partition, order, frame, tokens.span(first));
  }

  private WindowSpec.Frame frame() {
    WindowSpec.Unit unit = WindowSpec.Unit.valueOf(Ascii.toUpperCase(tokens.next().key()));
    boolean between = tokens.accept("between");
    WindowSpec.Bound start = bound("following");
    WindowSpec.Bound end = new WindowSpec.Bound(WindowSpec.Edge.CURRENT_ROW, null);
    if (between) {
      tokens.expect("and");
      end = bound("preceding");
    }
    if (end.edge().compareTo(start.edge()) < 0) {
      boolean fromCurrent = start.edge() == WindowSpec.Edge.CURRENT_ROW;
      throw tokens.error(Problem.FRAME_ENDS_BEFORE_START, fromCurrent ? "current" : "following");
    }
    return new WindowSpec.Frame(unit, start, end, exclusion());
  }

  private WindowSpec.Bound bound(String forbiddenUnbounded) {
    if (tokens.at("unbounded", forbiddenUnbounded)) {
      boolean start = forbiddenUnbounded.equals("following");
      throw tokens.error(
          Problem.FRAME_UNBOUNDED, start ? "start" : "end", Ascii.toUpperCase(forbiddenUnbounded));
    } else if (tokens.accept("unbounded", "preceding")) {
      return new WindowSpec.Bound(WindowSpec.Edge.UNBOUNDED_PRECEDING, null);
    } else if (tokens.accept("unbounded", "following")) {
      return new WindowSpec.Bound(WindowSpec.Edge.UNBOUNDED_FOLLOWING, null);
    } else if (tokens.accept("current", "row")) {
      return new WindowSpec.Bound(WindowSpec.Edge.CURRENT_ROW, null);
    }
    SqlNode offset = grammar.expression();
    return new WindowSpec.Bound(
        WindowSpec.Edge.valueOf(Ascii.toUpperCase(tokens.expectAny("preceding", "following"))),
        offset);
  }

  private WindowSpec.Exclusion exclusion() {
    if (!tokens.accept("exclude") || tokens.accept("no", "others")) {
      return WindowSpec.Exclusion.NONE;
    }
    return tokens.accept("current", "row")
        ? WindowSpec.Exclusion.CURRENT_ROW
        : WindowSpec.Exclusion.valueOf(Ascii.toUpperCase(tokens.expectAny("group", "ties")));
  }
}
