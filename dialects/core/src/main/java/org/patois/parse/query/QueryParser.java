package org.patois.parse.query;

import com.google.common.base.Ascii;
import com.google.common.collect.Lists;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.SqlWithItem;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.parse.Grammar;
import org.patois.parse.Parser;
import org.patois.parse.Token;
import org.patois.parse.change.MutationParser;
import org.patois.syntax.Queries;
import org.patois.syntax.RowConstructor;
import org.patois.syntax.Select;
import org.patois.syntax.SelectItem;
import org.patois.syntax.SortKey;
import org.patois.syntax.Span;
import org.patois.syntax.WindowSpec;
import org.patois.syntax.WithItem;

/** Parses queries: WITH, set operators, SELECT, VALUES, ORDER BY and LIMIT. */
public abstract class QueryParser extends Parser {
  /** The clauses that limit a query's rows; either may be absent. */
  public record Limit(@Nullable SqlNode offset, @Nullable SqlNode fetch) {}

  protected QueryParser(Grammar grammar) {
    super(grammar);
  }

  /** Parses a term of a set operation, with the operators that bind more tightly than UNION. */
  protected abstract SqlNode tighterOperations(SqlNode term, Token first);

  /** Parses the quantifier after a set operator, if any, and says whether it was ALL. */
  protected abstract boolean keepsDuplicates(SqlKind operator);

  /** Parses what follows SELECT, up to FROM. */
  protected abstract Select.Head head(Token select);

  /** Parses an item of a select list or of RETURNING. */
  public abstract SelectItem item();

  /** Parses the clauses after ORDER BY, given whether there was one. */
  protected abstract Limit limit(boolean ordered);

  /** Parses FOR UPDATE and its like, if the engine has them, into the query that they follow. */
  protected void lockingClauses(SqlNode query) {}

  /** Whether a WITH item may be an INSERT, UPDATE or DELETE. */
  protected boolean allowsChangesInWith() {
    return false;
  }

  /** Parses what follows the query of a WITH item. */
  protected WithItem.Options withOptions(boolean materialized, Token first) {
    return new WithItem.Options(materialized, null, null, tokens.span(first));
  }

  /** Parses what follows GROUP BY, and HAVING. */
  protected Select.Grouping groupBy() {
    return new Select.Grouping(grammar.expressions(), false, grammar.optional("having"));
  }

  public boolean atQuery() {
    return tokens.atAny("select", "with") || tokens.at("values", "(");
  }

  /** Whether what follows a query in parentheses makes it part of a larger one. */
  public boolean atContinuation() {
    return false;
  }

  /** Parses a whole statement that is a query or a data change. */
  public SqlNode statement() {
    return query(true);
  }

  /** Parses a query or, if allowed, an INSERT, UPDATE or DELETE. Either may start with WITH. */
  public SqlNode query(boolean mayMutate) {
    tokens.enter();
    Token first = tokens.peek();
    List<SqlWithItem> items = List.of();
    if (tokens.accept("with")) {
      boolean recursive = tokens.accept("recursive");
      Set<String> names = new HashSet<>();
      items = tokens.list(() -> withItem(recursive, names));
    }
    MutationParser mutations = grammar.mutations();
    Token start = tokens.peek();
    SqlNode body =
        mayMutate && mutations.atMutation() ? mutations.mutation() : continueQuery(term(), start);
    tokens.leave();
    if (!items.isEmpty() && body instanceof SqlWith) {
      throw repeated("WITH");
    }
    return items.isEmpty()
        ? body
        : new Queries.With(new SqlNodeList(items, first.pos()), body, tokens.span(first));
  }

  private SqlWithItem withItem(boolean recursive, Set<String> taken) {
    Token first = tokens.peek();
    if (!taken.add(grammar.profile.nameKey(first.value()))) {
      throw tokens.error(Problem.DUPLICATE_WITH_ITEM, first.value());
    }
    SqlIdentifier name = tokens.simpleName();
    SqlNodeList columns =
        tokens.at("(")
            ? new SqlNodeList(tokens.parenthesizedList(tokens::simpleName), first.pos())
            : null;
    tokens.expect("as");
    boolean materialized = !tokens.accept("not", "materialized") && tokens.accept("materialized");
    SqlNode query = tokens.parenthesized(() -> query(allowsChangesInWith()));
    return new WithItem(name, columns, query, recursive, withOptions(materialized, first));
  }

  /** Parses the rest of a query whose first term is known. */
  public final SqlNode continueQuery(SqlNode term, Token first) {
    SqlNode left = tighterOperations(term, first);
    while (tokens.atAny("union", "except", "intersect")) {
      SqlKind operator = SqlKind.valueOf(Ascii.toUpperCase(tokens.next().key()));
      boolean all = keepsDuplicates(operator);
      Token start = tokens.peek();
      left =
          new Queries.SetOperation(
              operator, all, left, tighterOperations(term(), start), tokens.span(first));
    }
    return tail(left, first);
  }

  protected SqlNode term() {
    Token first = tokens.peek();
    return tokens.accept("values")
        ? new Queries.Values(tokens.list(this::valuesRow), tokens.span(first))
        : select();
  }

  public final RowConstructor valuesRow() {
    Token first = tokens.peek();
    return new RowConstructor(
        tokens.parenthesizedList(grammar::expression), false, tokens.span(first));
  }

  private Select select() {
    Token first = tokens.peek();
    tokens.expect("select");
    Select.Head head = head(first);
    SqlNode from = tokens.accept("from") ? grammar.from().from() : null;
    SqlNode where = grammar.optional("where");
    Select.Grouping grouping;
    if (tokens.accept("group")) {
      tokens.expect("by");
      grouping = groupBy();
    } else {
      grouping = new Select.Grouping(List.of(), false, grammar.optional("having"));
    }
    List<WindowSpec> windows = tokens.accept("window") ? tokens.list(this::namedWindow) : List.of();
    return new Select(head, from, where, grouping, windows, tokens.span(first));
  }

  private WindowSpec namedWindow() {
    SqlIdentifier name = tokens.simpleName();
    tokens.expect("as");
    return grammar.calls().window(name);
  }

  public List<SortKey> orderBy() {
    if (!tokens.accept("order")) {
      return List.of();
    }
    tokens.expect("by");
    return tokens.list(this::sortKey);
  }

  public SortKey sortKey() {
    Token first = tokens.peek();
    return sortKey(grammar.expression(), first);
  }

  /** Parses the direction of a key whose value has been read. */
  public SortKey sortKey(SqlNode value, Token first) {
    boolean descending = !tokens.accept("asc") && tokens.accept("desc");
    return sortKey(value, descending, first);
  }

  /** Parses what follows ASC or DESC. */
  protected SortKey sortKey(SqlNode value, boolean descending, Token first) {
    Boolean nullsFirst =
        tokens.accept("nulls") ? tokens.expectAny("first", "last").equals("first") : null;
    return new SortKey(value, descending, nullsFirst, tokens.span(first));
  }

  /** Parses ORDER BY and LIMIT, after the terms of a query that starts at a token. */
  protected SqlNode tail(SqlNode query, Token first) {
    Token start = tokens.peek();
    List<SqlNode> order = Lists.transform(orderBy(), SortKey::bare);
    lockingClauses(query);
    Limit limit = limit(!order.isEmpty());
    lockingClauses(query);
    return order.isEmpty() && limit.offset == null && limit.fetch == null
        ? query
        : attach(query, order, limit, tokens.span(first, start));
  }

  /** Parentheses do not nest these clauses: {@code (q ORDER BY a) LIMIT 1} is one query. */
  private SqlNode attach(SqlNode query, List<SqlNode> order, Limit limit, Span span) {
    if (query instanceof SqlWith with) {
      return new Queries.With(
          with.withList, attach(with.body, order, limit, span), span.at(with.getParserPosition()));
    } else if (query instanceof SqlOrderBy inner) {
      if (!inner.orderList.isEmpty() && !order.isEmpty()) {
        throw repeated("ORDER BY");
      } else if ((inner.offset != null && limit.offset != null)
          || (inner.fetch != null && limit.fetch != null)) {
        throw repeated(inner.fetch != null && limit.fetch != null ? "LIMIT" : "OFFSET");
      }
      Limit both =
          new Limit(
              limit.offset == null ? inner.offset : limit.offset,
              limit.fetch == null ? inner.fetch : limit.fetch);
      return attach(inner.query, order.isEmpty() ? inner.orderList : order, both, span);
    } else if (limit.fetch instanceof Queries.WithTies && order.isEmpty()) {
      throw tokens.here(
          SqlState.SYNTAX_ERROR.error("WITH TIES cannot be specified without ORDER BY clause"));
    }
    return new Queries.OrderBy(
        query, new SqlNodeList(order, span.pos()), limit.offset, limit.fetch, span);
  }

  private SqlError repeated(String clause) {
    return tokens.here(SqlState.SYNTAX_ERROR.error("multiple %s clauses not allowed", clause));
  }
}
