package org.patois.parse.expression;

import com.google.common.base.Ascii;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.parse.Grammar;
import org.patois.parse.Parser;
import org.patois.parse.Token;
import org.patois.syntax.FunctionCall;
import org.patois.syntax.SortKey;
import org.patois.syntax.WindowSpec;

/** Parses function calls with their aggregate and window clauses. One instance reads one call. */
public abstract class CallParser extends Parser {
  protected CallParser(Grammar grammar) {
    super(grammar);
  }

  /** Whether the call has no arguments, given whether ALL or DISTINCT has been read. */
  protected abstract boolean atNoArguments(boolean quantified);

  /** Whether the last argument was marked VARIADIC. */
  protected boolean isVariadic() {
    return false;
  }

  /** Parses WITHIN GROUP and its keys; returns null if that is not next. */
  protected @Nullable List<SortKey> withinGroup(boolean distinct, boolean ordered) {
    return null;
  }

  /** Parses from the opening parenthesis on. */
  public FunctionCall call(List<String> names, Token first) {
    tokens.expect("(");
    boolean star = tokens.accept("*");
    boolean all = !star && tokens.accept("all");
    boolean distinct = !star && !all && tokens.accept("distinct");
    List<SqlNode> arguments =
        star || atNoArguments(all || distinct) ? List.of() : tokens.list(this::argument);
    List<SortKey> order = star ? List.of() : grammar.queries().orderBy();
    tokens.expect(")");
    List<SortKey> group = withinGroup(distinct, !order.isEmpty());
    SqlNode filter = null;
    if (tokens.accept("filter", "(")) {
      tokens.expect("where");
      filter = grammar.expression();
      tokens.expect(")");
    }
    FunctionCall.Clauses clauses =
        new FunctionCall.Clauses(
            star,
            distinct,
            isVariadic(),
            group == null ? order : group,
            group != null,
            filter,
            over());
    return new FunctionCall(
        names.size() == 1 ? List.of() : Util.skipLast(names),
        Util.last(names),
        arguments,
        clauses,
        tokens.span(first));
  }

  protected SqlNode argument() {
    return grammar.expression();
  }

  private @Nullable WindowSpec over() {
    if (!tokens.at("over") || !(tokens.peek(1).is("(") || tokens.isName(tokens.peek(1)))) {
      return null;
    }
    tokens.next();
    Token first = tokens.peek();
    return tokens.at("(")
        ? window(null)
        : new WindowSpec(
            null, tokens.simpleName(), true, List.of(), List.of(), null, tokens.span(first));
  }

  public WindowSpec window(@Nullable SqlIdentifier name) {
    Token first = tokens.peek();
    tokens.expect("(");
    SqlIdentifier base =
        tokens.atName() && !tokens.atAny("partition", "rows", "range", "groups")
            ? tokens.simpleName()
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
