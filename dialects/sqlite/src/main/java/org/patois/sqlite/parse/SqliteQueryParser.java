package org.patois.sqlite.parse;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.patois.error.SqlState;
import org.patois.parse.Grammar;
import org.patois.parse.Token;
import org.patois.parse.query.QueryParser;
import org.patois.syntax.FromItem;
import org.patois.syntax.FunctionCall;
import org.patois.syntax.Name;
import org.patois.syntax.Node;
import org.patois.syntax.Queries;
import org.patois.syntax.RowConstructor;
import org.patois.syntax.Select;
import org.patois.syntax.SelectItem;
import org.patois.syntax.Span;
import org.patois.syntax.Star;

/** The productions of "SELECT" in SQLite's manual, except for its FROM clause. */
public class SqliteQueryParser extends QueryParser {
  protected SqliteQueryParser(Grammar grammar) {
    super(grammar);
  }

  /** All set operators group from the left (section 3, "Compound Select Statements"). */
  @Override
  protected SqlNode tighterOperations(SqlNode term, Token first) {
    return term;
  }

  @Override
  protected boolean keepsDuplicates(SqlKind operator) {
    return operator == SqlKind.UNION && tokens.accept("all");
  }

  @Override
  protected SqlNode term() {
    SqlNode term = super.term();
    return term instanceof Queries.Values values && usesWindow(values) ? asSelects(values) : term;
  }

  private static boolean usesWindow(SqlNode node) {
    return (node instanceof FunctionCall call && call.clauses().over() != null)
        || Node.subexpressions(node).stream().anyMatch(SqliteQueryParser::usesWindow);
  }

  /** Each row of VALUES is a SELECT of its own, which shows only if it has a window. */
  private static SqlNode asSelects(Queries.Values values) {
    Span span = values.span();
    SqlNode union = null;
    for (RowConstructor row : values.rows()) {
      List<SelectItem> items = new ArrayList<>();
      row.fields()
          .forEach(
              value -> items.add(SelectItem.named(value, "column" + (items.size() + 1), span)));
      Select select = Select.of(items, span);
      union =
          union == null
              ? select
              : new Queries.SetOperation(SqlKind.UNION, true, union, select, span);
    }
    return Select.allFrom(
        FromItem.of(FromItem.Source.QUERY, requireNonNull(union), FromItem.Alias.NONE, span), span);
  }

  @Override
  protected Select.Head head(Token select) {
    boolean distinct = !tokens.accept("all") && tokens.accept("distinct");
    return new Select.Head(distinct, List.of(), tokens.list(this::item));
  }

  /** A column with no alias is named by its text, which the item therefore keeps. */
  @Override
  public SelectItem item() {
    Token first = tokens.peek();
    if (tokens.accept("*")) {
      return SelectItem.of(new Star(null, tokens.span(first)));
    } else if (tokens.atName() && tokens.peek(1).is(".") && tokens.peek(2).is("*")) {
      SqlIdentifier table = tokens.simpleName();
      tokens.expect(".", "*");
      return SelectItem.of(new Star(table, tokens.span(first)));
    }
    SqlNode value = grammar.expression();
    Span label = tokens.spanToNext(first);
    SqlIdentifier alias =
        SqliteFromParser.atBareAlias(tokens) || tokens.accept("as") ? tokens.simpleName() : null;
    boolean namesItself =
        value instanceof Name name
            && name.span().start() == label.start()
            && name.span().end() == label.end();
    return new SelectItem(value, alias, namesItself ? null : label, tokens.span(first));
  }

  /** No ORDER BY or LIMIT may follow VALUES (section 6, "The VALUES clause"). */
  @Override
  protected SqlNode tail(SqlNode query, Token first) {
    SqlNode last = query instanceof Queries.SetOperation compound ? compound.right() : query;
    return last instanceof Queries.Values ? query : super.tail(query, first);
  }

  @Override
  protected Limit limit(boolean ordered) {
    SqlNode count = grammar.optional("limit");
    Limit limit =
        count != null && tokens.accept(",")
            ? new Limit(count, grammar.expression())
            : new Limit(count == null ? null : grammar.optional("offset"), count);
    if (tokens.atAny("union", "except", "intersect")) {
      String operator =
          tokens.at("union", "all") ? "UNION ALL" : Ascii.toUpperCase(tokens.peek().key());
      throw tokens.here(
          SqlState.SYNTAX_ERROR.error(
              "%s clause should come after %s not before",
              ordered ? "ORDER BY" : "LIMIT", operator));
    }
    return limit;
  }
}
