package org.patois.parse.query;

import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.parse.Grammar;
import org.patois.parse.Parser;
import org.patois.parse.Token;
import org.patois.session.Limits;
import org.patois.syntax.Cast;
import org.patois.syntax.Conditional;
import org.patois.syntax.FromItem;
import org.patois.syntax.FunctionCall;
import org.patois.syntax.Queries;

/** Parses FROM: tables, sub-queries, functions and joins. */
public abstract class FromParser extends Parser {

  protected static final Set<String> JOIN_WORDS =
      Set.of("natural", "left", "right", "full", "inner", "cross", "outer");

  /** The words before JOIN. */
  public record Joiner(JoinType type, boolean natural) {}

  protected FromParser(Grammar grammar) {
    super(grammar);
  }

  /** Parses what follows FROM. */
  public abstract SqlNode from();

  /** Parses a table or function, with no alias. */
  public abstract FromItem tableOrFunction();

  /** Parses a table or function, with its alias and hints. */
  protected abstract SqlNode named(Token first);

  /** Parses the tables between parentheses. */
  protected abstract SqlNode parenthesizedTables();

  protected abstract FromItem.Alias alias();

  protected boolean acceptLateral() {
    return false;
  }

  /** Parses WITH ORDINALITY after a closing parenthesis, if it may stand there. */
  protected boolean acceptOrdinalityOfAnyTable() {
    return false;
  }

  /** Whether parentheses may hold some tables that are no query. */
  protected boolean mayParenthesize(SqlNode tables, boolean lateral) {
    return true;
  }

  protected boolean atJoin() {
    return tokens.at("join") || JOIN_WORDS.contains(tokens.peek().key());
  }

  /** Parses the condition of a join, if it has one. */
  protected SqlNode constrained(SqlNode left, Joiner joiner, SqlNode right, Token first) {
    if (joiner.natural && tokens.atAny("on", "using")) {
      throw tokens.here(
          SqlState.SYNTAX_ERROR.error("a NATURAL join may not have an ON or USING clause"));
    } else if (tokens.accept("on")) {
      return join(left, joiner, right, JoinConditionType.ON, grammar.expression(), first);
    } else if (!tokens.accept("using")) {
      return join(left, joiner, right, JoinConditionType.NONE, null, first);
    }
    SqlNodeList columns =
        new SqlNodeList(tokens.parenthesizedList(tokens::simpleName), first.pos());
    return join(left, joiner, right, JoinConditionType.USING, columns, first);
  }

  protected SqlJoin join(
      SqlNode left,
      Joiner joiner,
      SqlNode right,
      JoinConditionType kind,
      @Nullable SqlNode condition,
      Token first) {
    int depth = 1;
    for (SqlNode earlier = left; earlier instanceof SqlJoin inner; earlier = inner.getLeft()) {
      depth++;
    }
    Limits.checkNesting(depth);
    // The span starts at the join's word, so it is not the text of the whole join.
    return new Queries.Join(
        left, joiner.natural, joiner.type, right, kind, condition, tokens.place(first));
  }

  protected SqlNode item() {
    tokens.enter();
    Token first = tokens.peek();
    boolean lateral = acceptLateral();
    SqlNode item = tokens.at("(") ? parenthesized(first, lateral) : named(first);
    tokens.leave();
    return item;
  }

  private SqlNode parenthesized(Token first, boolean lateral) {
    tokens.expect("(");
    QueryParser queries = grammar.queries();
    Token start = tokens.peek();
    SqlNode content;
    boolean query = queries.atQuery();
    if (query) {
      content = grammar.query();
    } else {
      content = parenthesizedTables();
      if (content instanceof FromItem inner
          && inner.source == FromItem.Source.QUERY
          && inner.alias().name() == null) {
        query = true;
        content =
            queries.atContinuation()
                ? queries.continueQuery(inner.content(), start)
                : inner.content();
      }
    }
    if (!query && !mayParenthesize(content, lateral)) {
      throw tokens.unexpected();
    }
    tokens.expect(")");
    boolean ordinality = acceptOrdinalityOfAnyTable();
    FromItem.Alias alias = alias();
    if (!query && alias.name() == null && !ordinality) {
      return content;
    }
    return new FromItem(
        query ? FromItem.Source.QUERY : FromItem.Source.JOIN,
        List.of(content),
        alias,
        lateral,
        ordinality,
        null,
        tokens.span(first));
  }

  /** Parses a table's name, or a call where a parenthesis follows the name or there is none. */
  protected final FromItem nameOrCall(boolean named) {
    Token first = tokens.peek();
    int mark = tokens.mark();
    SqlIdentifier name = named ? tokens.qualifiedName() : null;
    if (name != null && !tokens.at("(")) {
      return FromItem.of(FromItem.Source.NAMED, name, FromItem.Alias.NONE, tokens.span(first));
    }
    tokens.reset(mark);
    SqlNode call = tokens.at(Token.Kind.WORD) || named ? grammar.operand() : null;
    if (!(call instanceof FunctionCall || call instanceof Cast || call instanceof Conditional)) {
      tokens.reset(mark);
      throw tokens.unexpected();
    }
    return FromItem.of(FromItem.Source.FUNCTIONS, call, FromItem.Alias.NONE, tokens.span(first));
  }

  /** A table or function with what followed it. A function always sees the tables to its left. */
  protected final FromItem decorated(
      FromItem table,
      FromItem.Alias alias,
      boolean ordinality,
      @Nullable String index,
      Token first) {
    if (tokens.at("tablesample")) {
      throw tokens.unsupported("TABLESAMPLE");
    }
    return new FromItem(
        table.source,
        table.contents(),
        alias,
        table.source == FromItem.Source.FUNCTIONS,
        ordinality,
        index,
        tokens.span(first));
  }
}
