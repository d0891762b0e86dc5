package org.patois.parse;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.syntax.Form;
import org.patois.syntax.FromItem;
import org.patois.syntax.FunctionCall;
import org.patois.syntax.MaterializedWithItem;
import org.patois.syntax.Phrase;
import org.patois.syntax.Select;
import org.patois.syntax.SelectItem;
import org.patois.syntax.SortKey;
import org.patois.syntax.TracedWithItem;
import org.patois.syntax.WindowSpec;

/** Parses queries: WITH, set operators, SELECT, VALUES, ORDER BY and LIMIT. */
final class QueryParser {
  /** Words that PostgreSQL takes as a column alias only after AS. */
  private static final Set<String> NEED_AS =
      Set.of(
          "char",
          "character",
          "day",
          "filter",
          "hour",
          "minute",
          "month",
          "over",
          "precision",
          "second",
          "varying",
          "within",
          "without",
          "year",
          "array",
          "as",
          "create",
          "except",
          "fetch",
          "for",
          "from",
          "grant",
          "group",
          "having",
          "intersect",
          "into",
          "limit",
          "offset",
          "on",
          "order",
          "returning",
          "to",
          "union",
          "where",
          "window",
          "with");

  private final Grammar grammar;
  private final Tokens tokens;

  QueryParser(Grammar grammar) {
    this.grammar = grammar;
    this.tokens = grammar.tokens;
  }

  boolean atQuery() {
    return tokens.atAny("select", "with")
        || tokens.at("values", "(")
        || (!grammar.sqlite && tokens.at("table"));
  }

  /** Whether what follows a query in parentheses makes it part of a larger one. */
  boolean atContinuation() {
    return !grammar.sqlite
        && tokens.atAny("union", "intersect", "except", "order", "limit", "offset", "fetch", "for");
  }

  /** Parses a query or, if allowed, an INSERT, UPDATE or DELETE. Either may start with WITH. */
  SqlNode query(boolean mayMutate) {
    tokens.enter();
    Token first = tokens.peek();
    List<SqlWithItem> items = List.of();
    if (tokens.accept("with")) {
      boolean recursive = tokens.accept("recursive");
      Set<String> names = new HashSet<>();
      items = tokens.list(() -> withItem(recursive, names));
    }
    MutationParser mutations = new MutationParser(grammar);
    Token start = tokens.peek();
    SqlNode body =
        mayMutate && mutations.atMutation() ? mutations.mutation() : continueQuery(term(), start);
    tokens.leave();
    if (!items.isEmpty() && body instanceof SqlWith) {
      throw repeated("WITH");
    }
    return items.isEmpty()
        ? body
        : new SqlWith(first.pos(), new SqlNodeList(items, first.pos()), body);
  }

  private SqlWithItem withItem(boolean recursive, Set<String> taken) {
    if (!taken.add(grammar.profile.nameKey(tokens.peek().value()))) {
      throw tokens.error(Problem.DUPLICATE_WITH_ITEM, tokens.peek().value());
    }
    SqlIdentifier name = tokens.simpleName();
    SqlParserPos pos = name.getParserPosition();
    SqlNodeList columns =
        tokens.at("(") ? new SqlNodeList(tokens.parenthesizedList(tokens::simpleName), pos) : null;
    tokens.expect("as");
    boolean materialized = !tokens.accept("not", "materialized") && tokens.accept("materialized");
    SqlNode query = tokens.parenthesized(() -> query(!grammar.sqlite));
    SqlWithItem item =
        new SqlWithItem(pos, name, columns, query, SqlLiteral.createBoolean(recursive, pos));
    return grammar.sqlite || grammar.cockroach || !tokens.atAny("search", "cycle")
        ? materialized ? new MaterializedWithItem(item) : item
        : new TracedWithItem(
            item,
            tokens.accept("search") ? search() : null,
            tokens.accept("cycle") ? cycle() : null);
  }

  private TracedWithItem.Search search() {
    boolean depthFirst = tokens.expectAny("depth", "breadth").equals("depth");
    tokens.expect("first", "by");
    List<String> columns = tokens.list(tokens::name);
    tokens.expect("set");
    return new TracedWithItem.Search(depthFirst, columns, tokens.name());
  }

  private TracedWithItem.Cycle cycle() {
    Token first = tokens.peek();
    List<String> columns = tokens.list(tokens::name);
    tokens.expect("set");
    String mark = tokens.name();
    SqlNode found = tokens.phrase(Form.BOOLEAN, "true", first);
    SqlNode otherwise = tokens.phrase(Form.BOOLEAN, "false", first);
    if (tokens.accept("to")) {
      found = new OperandParser(grammar).operand();
      tokens.expect("default");
      otherwise = new OperandParser(grammar).operand();
    }
    tokens.expect("using");
    return new TracedWithItem.Cycle(columns, mark, found, otherwise, tokens.name());
  }

  /** Parses the rest of a query whose first term is known. */
  SqlNode continueQuery(SqlNode term, Token first) {
    SqlNode left = intersections(term, first);
    while (tokens.atAny("union", "except", "intersect")) {
      Form form = Form.valueOf(Ascii.toUpperCase(tokens.next().key()));
      String all = quantifier(form);
      Token start = tokens.peek();
      left = tokens.phrase(form, all, first, left, intersections(term(), start));
    }
    boolean endsInValues =
        Form.of(left) == Form.VALUES
            || (left instanceof Phrase compound && Form.of(compound.get(1)) == Form.VALUES);
    return grammar.sqlite && endsInValues ? left : tail(left);
  }

  /** INTERSECT binds tighter than the other set operators, except in SQLite. */
  private SqlNode intersections(SqlNode term, Token first) {
    SqlNode left = term;
    while (!grammar.sqlite && tokens.accept("intersect")) {
      left = tokens.phrase(Form.INTERSECT, quantifier(Form.INTERSECT), first, left, term());
    }
    return left;
  }

  private String quantifier(Form form) {
    if (!grammar.sqlite && tokens.accept("distinct")) {
      return "";
    }
    return (!grammar.sqlite || form == Form.UNION) && tokens.accept("all") ? "all" : "";
  }

  private SqlNode term() {
    Token first = tokens.peek();
    if (tokens.accept("values")) {
      List<SqlNode> rows = tokens.list(this::valuesRow);
      return grammar.sqlite && rows.stream().anyMatch(QueryParser::usesWindow)
          ? asSelects(rows, first)
          : tokens.phrase(Form.VALUES, first, rows);
    } else if (!grammar.sqlite && tokens.at("(")) {
      return tokens.parenthesized(grammar::query);
    } else if (!grammar.sqlite && tokens.accept("table")) {
      return Select.allFrom(new FromParser(grammar).tableOrFunction(), tokens.span(first));
    }
    return select();
  }

  private static boolean usesWindow(SqlNode node) {
    return node instanceof Phrase phrase
        && ((phrase instanceof FunctionCall call && call.clauses.over() != null)
            || phrase.getOperandList().stream().anyMatch(QueryParser::usesWindow));
  }

  /** In SQLite each row of VALUES is a SELECT of its own, which shows only if it has a window. */
  private SqlNode asSelects(List<SqlNode> rows, Token first) {
    SqlNode union = null;
    for (SqlNode row : rows) {
      List<SelectItem> items = new ArrayList<>();
      ((Phrase) row)
          .getOperandList()
          .forEach(
              value ->
                  items.add(
                      new SelectItem(
                          value, "", "column" + (items.size() + 1), tokens.span(first))));
      Select select = Select.of(items, first.pos());
      union = union == null ? select : tokens.phrase(Form.UNION, "all", first, union, select);
    }
    return Select.allFrom(
        FromItem.of(
            FromItem.Source.QUERY, requireNonNull(union), FromItem.Alias.NONE, tokens.span(first)),
        tokens.span(first));
  }

  private SqlNode valuesRow() {
    Token first = tokens.peek();
    return tokens.phrase(Form.ROW, first, tokens.parenthesizedList(grammar::expression));
  }

  private Select select() {
    Token first = tokens.peek();
    tokens.expect("select");
    boolean distinct = !tokens.accept("all") && tokens.accept("distinct");
    List<SqlNode> distinctOn =
        distinct && !grammar.sqlite && tokens.accept("on")
            ? tokens.parenthesizedList(grammar::expression)
            : List.of();
    boolean empty =
        !grammar.sqlite
            && !grammar.cockroach
            && !distinct
            && (tokens.at(Token.Kind.END)
                || tokens.atAny("into", "from", "where", "group", "having", ")", ";")
                || atContinuation());
    Select.Head head =
        new Select.Head(
            distinct && distinctOn.isEmpty(),
            distinctOn,
            empty ? List.of() : tokens.list(this::item));
    SelectInto.accept(grammar, first);
    SqlNode from = tokens.accept("from") ? new FromParser(grammar).from() : null;
    SqlNode where = grammar.optional("where");
    Select.Grouping grouping = grouping();
    List<WindowSpec> windows = tokens.accept("window") ? tokens.list(this::namedWindow) : List.of();
    return new Select(first.pos(), head, from, where, grouping, windows);
  }

  SelectItem item() {
    Token first = tokens.peek();
    if (tokens.accept("*")) {
      return new SelectItem(tokens.phrase(Form.STAR, "", first), "*", null, tokens.span(first));
    } else if (grammar.sqlite
        && tokens.atName()
        && tokens.peek(1).is(".")
        && tokens.peek(2).is("*")) {
      SqlIdentifier table = tokens.simpleName();
      tokens.expect(".", "*");
      return new SelectItem(
          tokens.phrase(Form.STAR, "", first, table), "*", null, tokens.span(first));
    }
    SqlNode value = grammar.expression();
    String text = tokens.textSince(first);
    boolean keyword = !grammar.sqlite && !grammar.cockroach && tokens.at(Token.Kind.WORD);
    boolean bare =
        (keyword || new FromParser(grammar).atBareAlias())
            && (grammar.sqlite || !NEED_AS.contains(tokens.peek().key()));
    String alias = bare || tokens.accept("as") ? tokens.label() : null;
    return new SelectItem(value, text, alias, tokens.span(first));
  }

  private WindowSpec namedWindow() {
    String name = tokens.name();
    tokens.expect("as");
    return new CallParser(grammar).window(name);
  }

  private Select.Grouping grouping() {
    List<SqlNode> keys = List.of();
    boolean distinct = false;
    if (tokens.accept("group")) {
      tokens.expect("by");
      distinct = !grammar.sqlite && !tokens.accept("all") && tokens.accept("distinct");
      keys = tokens.list(this::groupKey);
    }
    return new Select.Grouping(keys, distinct, grammar.optional("having"));
  }

  private SqlNode groupKey() {
    Token first = tokens.peek();
    if (grammar.sqlite) {
      return grammar.expression();
    } else if (tokens.accept("(", ")")) {
      return tokens.phrase(Form.ROW, "", first);
    } else if (tokens.accept("grouping", "sets")) {
      tokens.enter();
      List<SqlNode> sets = tokens.parenthesizedList(this::groupKey);
      tokens.leave();
      return tokens.phrase(Form.GROUPING_SETS, first, sets);
    } else if (tokens.at("rollup", "(") || tokens.at("cube", "(")) {
      Form form = tokens.next().is("cube") ? Form.CUBE : Form.ROLLUP;
      return tokens.phrase(form, first, tokens.parenthesizedList(grammar::expression));
    }
    return grammar.expression();
  }

  List<SortKey> orderBy() {
    if (!tokens.accept("order")) {
      return List.of();
    }
    tokens.expect("by");
    return tokens.list(this::sortKey);
  }

  SortKey sortKey() {
    Token first = tokens.peek();
    if (grammar.cockroach && tokens.atAny("primary", "index")) {
      throw tokens.unsupported("ORDER BY an index");
    }
    return sortKey(grammar.expression(), first);
  }

  SortKey sortKey(SqlNode value, Token first) {
    boolean descending = !tokens.accept("asc") && tokens.accept("desc");
    if (!grammar.sqlite && tokens.accept("using")) {
      String operator = new OperatorParser(grammar, false).symbol();
      if (operator.equals("~<~") || operator.equals("~>~")) {
        return new SortKey(
            tokens.phrase(Form.COLLATE, "C", first, value),
            operator.equals("~>~"),
            nullsFirst(),
            tokens.span(first));
      } else if (!operator.equals("<") && !operator.equals(">")) {
        throw tokens.here(
            SqlState.WRONG_OBJECT_TYPE.error(
                "operator %s is not a valid ordering operator", operator));
      }
      descending = operator.equals(">");
    }
    return new SortKey(value, descending, nullsFirst(), tokens.span(first));
  }

  private @Nullable Boolean nullsFirst() {
    return tokens.accept("nulls") ? tokens.expectAny("first", "last").equals("first") : null;
  }

  /** The clauses that follow a query's terms, as far as they have been read. */
  private static final class Tail {
    List<? extends SqlNode> order = List.of();
    @Nullable SqlNode offset;
    @Nullable SqlNode fetch;
  }

  private SqlNode tail(SqlNode query) {
    Token first = tokens.peek();
    Tail tail = new Tail();
    tail.order = orderBy();
    if (grammar.sqlite) {
      sqliteLimit(tail);
    } else {
      standardLimit(tail);
    }
    return tail.order.isEmpty() && tail.offset == null && tail.fetch == null
        ? query
        : attach(query, tail, first.pos());
  }

  /** Parentheses do not nest these clauses: {@code (q ORDER BY a) LIMIT 1} is one query. */
  private SqlNode attach(SqlNode query, Tail tail, SqlParserPos pos) {
    if (query instanceof SqlWith with) {
      return new SqlWith(with.getParserPosition(), with.withList, attach(with.body, tail, pos));
    } else if (query instanceof SqlOrderBy inner) {
      if (!inner.orderList.isEmpty() && !tail.order.isEmpty()) {
        throw repeated("ORDER BY");
      } else if ((inner.offset != null && tail.offset != null)
          || (inner.fetch != null && tail.fetch != null)) {
        throw repeated(inner.fetch != null && tail.fetch != null ? "LIMIT" : "OFFSET");
      }
      tail.order = tail.order.isEmpty() ? inner.orderList.getList() : tail.order;
      tail.offset = tail.offset == null ? inner.offset : tail.offset;
      tail.fetch = tail.fetch == null ? inner.fetch : tail.fetch;
      return attach(inner.query, tail, pos);
    } else if (tail.fetch != null
        && Form.of(tail.fetch) == Form.WITH_TIES
        && tail.order.isEmpty()) {
      throw tokens.here(
          SqlState.SYNTAX_ERROR.error("WITH TIES cannot be specified without ORDER BY clause"));
    }
    return new SqlOrderBy(pos, query, new SqlNodeList(tail.order, pos), tail.offset, tail.fetch);
  }

  private SqlError repeated(String clause) {
    return tokens.here(SqlState.SYNTAX_ERROR.error("multiple %s clauses not allowed", clause));
  }

  private void sqliteLimit(Tail tail) {
    tail.fetch = grammar.optional("limit");
    if (tail.fetch != null && tokens.accept(",")) {
      tail.offset = tail.fetch;
      tail.fetch = grammar.expression();
    } else if (tail.fetch != null) {
      tail.offset = grammar.optional("offset");
    }
    if (tokens.atAny("union", "except", "intersect")) {
      String operator =
          tokens.at("union", "all") ? "UNION ALL" : Ascii.toUpperCase(tokens.peek().key());
      throw tokens.here(
          SqlState.SYNTAX_ERROR.error(
              "%s clause should come after %s not before",
              tail.order.isEmpty() ? "LIMIT" : "ORDER BY", operator));
    }
  }

  private void standardLimit(Tail tail) {
    while (true) {
      Token first = tokens.peek();
      if (tail.fetch == null && tokens.accept("limit")) {
        tail.fetch =
            tokens.accept("all") ? tokens.phrase(Form.NULL, "", first) : grammar.expression();
      } else if (tail.fetch == null && tokens.accept("fetch")) {
        tail.fetch = fetchCount(first);
      } else if (tail.offset == null && tokens.accept("offset")) {
        tail.offset = grammar.expression();
        tokens.acceptAny("row", "rows");
      } else if (tokens.at("for") && !grammar.atFinalLockingClause()) {
        throw tokens.unsupported(
            "a locking clause that has options, or does not end its statement,");
      } else {
        return;
      }
    }
  }

  private SqlNode fetchCount(Token first) {
    tokens.expectAny("first", "next");
    SqlNode count =
        tokens.atAny("row", "rows")
            ? tokens.phrase(Form.NUMBER, "1", first)
            : grammar.restrictedExpression();
    tokens.expectAny("row", "rows");
    if (tokens.accept("with", "ties")) {
      return tokens.phrase(Form.WITH_TIES, "", first, count);
    }
    tokens.expect("only");
    return count;
  }
}
