package org.patois.postgresql.parse;

import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlWith;
import org.jspecify.annotations.Nullable;
import org.patois.concurrency.LockWait;
import org.patois.concurrency.RowLock;
import org.patois.error.SqlState;
import org.patois.parse.Grammar;
import org.patois.parse.Token;
import org.patois.parse.query.QueryParser;
import org.patois.plan.Limit;
import org.patois.syntax.Collate;
import org.patois.syntax.Command;
import org.patois.syntax.Definition;
import org.patois.syntax.Literal;
import org.patois.syntax.LockingClause;
import org.patois.syntax.Queries;
import org.patois.syntax.RowConstructor;
import org.patois.syntax.Select;
import org.patois.syntax.SelectItem;
import org.patois.syntax.SortKey;
import org.patois.syntax.Star;
import org.patois.syntax.WithItem;

/** The productions of "SELECT" in PostgreSQL's manual, except for its FROM clause. */
public class PostgresQueryParser extends QueryParser {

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

  /** Takes the INTO clause while a statement that may have one is read. */
  private @Nullable SelectInto into;

  protected PostgresQueryParser(Grammar grammar) {
    super(grammar);
  }

  @Override
  public boolean atQuery() {
    return super.atQuery() || tokens.at("table");
  }

  @Override
  public boolean atContinuation() {
    return tokens.atAny("union", "intersect", "except", "order", "limit", "offset", "fetch", "for");
  }

  @Override
  public SqlNode statement() {
    Token first = tokens.peek();
    SelectInto clause = new SelectInto();
    into = clause;
    SqlNode query = super.statement();
    into = null;
    Definition table = clause.table(query);
    return table == null ? query : new Command(table, tokens.span(first));
  }

  @Override
  protected boolean allowsChangesInWith() {
    return true;
  }

  /** SEARCH and CYCLE (7.8.2.1 and 7.8.2.2). */
  @Override
  protected WithItem.Options withOptions(boolean materialized, Token first) {
    return new WithItem.Options(
        materialized,
        tokens.accept("search") ? search() : null,
        tokens.accept("cycle") ? cycle() : null,
        tokens.span(first));
  }

  private WithItem.Search search() {
    boolean depthFirst = tokens.expectAny("depth", "breadth").equals("depth");
    tokens.expect("first", "by");
    List<SqlIdentifier> columns = tokens.list(tokens::simpleName);
    tokens.expect("set");
    return new WithItem.Search(depthFirst, columns, tokens.simpleName());
  }

  private WithItem.Cycle cycle() {
    Token first = tokens.peek();
    List<SqlIdentifier> columns = tokens.list(tokens::simpleName);
    tokens.expect("set");
    SqlIdentifier mark = tokens.simpleName();
    SqlNode found = tokens.literal(Literal.Kind.BOOLEAN, "true", first);
    SqlNode otherwise = tokens.literal(Literal.Kind.BOOLEAN, "false", first);
    if (tokens.accept("to")) {
      found = grammar.operand();
      tokens.expect("default");
      otherwise = grammar.operand();
    }
    tokens.expect("using");
    return new WithItem.Cycle(columns, mark, found, otherwise, tokens.simpleName());
  }

  /** INTERSECT binds more tightly than UNION and EXCEPT (7.4). */
  @Override
  protected SqlNode tighterOperations(SqlNode term, Token first) {
    SqlNode left = term;
    while (tokens.accept("intersect")) {
      left =
          new Queries.SetOperation(
              SqlKind.INTERSECT,
              keepsDuplicates(SqlKind.INTERSECT),
              left,
              term(),
              tokens.span(first));
    }
    return left;
  }

  @Override
  protected boolean keepsDuplicates(SqlKind operator) {
    return !tokens.accept("distinct") && tokens.accept("all");
  }

  @Override
  protected SqlNode term() {
    Token first = tokens.peek();
    if (tokens.at("(")) {
      return tokens.parenthesized(grammar::query);
    }
    return tokens.accept("table")
        ? Select.allFrom(grammar.from().tableOrFunction(), tokens.span(first))
        : super.term();
  }

  @Override
  protected Select.Head head(Token select) {
    boolean distinct = !tokens.accept("all") && tokens.accept("distinct");
    List<SqlNode> distinctOn =
        distinct && tokens.accept("on") ? tokens.parenthesizedList(grammar::expression) : List.of();
    return new Select.Head(
        distinct && distinctOn.isEmpty(), distinctOn, selectList(distinct, select));
  }

  /** Parses the select list, which may be empty, and the INTO that may follow it. */
  protected List<SelectItem> selectList(boolean distinct, Token select) {
    boolean empty =
        !distinct
            && (tokens.at(Token.Kind.END)
                || tokens.atAny("into", "from", "where", "group", "having", ")", ";")
                || atContinuation());
    List<SelectItem> items = empty ? List.of() : tokens.list(this::item);
    if (tokens.accept("into")) {
      SelectInto.read(into, grammar, select);
    }
    return items;
  }

  @Override
  public SelectItem item() {
    Token first = tokens.peek();
    if (tokens.accept("*")) {
      return SelectItem.of(new Star(null, tokens.span(first)));
    }
    SqlNode value = grammar.expression();
    boolean bare =
        (tokens.atName() || (takesKeywordsAsBareAliases() && tokens.at(Token.Kind.WORD)))
            && !NEED_AS.contains(tokens.peek().key());
    return new SelectItem(
        value, bare || tokens.accept("as") ? tokens.simpleLabel() : null, null, tokens.span(first));
  }

  /** Whether most reserved words can name a column without AS (appendix C). */
  protected boolean takesKeywordsAsBareAliases() {
    return true;
  }

  @Override
  protected Select.Grouping groupBy() {
    boolean distinct = !tokens.accept("all") && tokens.accept("distinct");
    return new Select.Grouping(tokens.list(this::groupKey), distinct, grammar.optional("having"));
  }

  private SqlNode groupKey() {
    Token first = tokens.peek();
    if (tokens.accept("(", ")")) {
      return new RowConstructor(List.of(), false, tokens.span(first));
    } else if (tokens.accept("grouping", "sets")) {
      tokens.enter();
      List<SqlNode> sets = tokens.parenthesizedList(this::groupKey);
      tokens.leave();
      return new Queries.GroupingSets(SqlKind.GROUPING_SETS, sets, tokens.span(first));
    } else if (tokens.at("rollup", "(") || tokens.at("cube", "(")) {
      SqlKind kind = tokens.next().is("cube") ? SqlKind.CUBE : SqlKind.ROLLUP;
      return new Queries.GroupingSets(
          kind, tokens.parenthesizedList(grammar::expression), tokens.span(first));
    }
    return grammar.expression();
  }

  /** USING names the operator that orders. Those with tildes compare as the collation C does. */
  @Override
  protected SortKey sortKey(SqlNode value, boolean descending, Token first) {
    if (!tokens.accept("using")) {
      return super.sortKey(value, descending, first);
    }
    String operator = grammar.operators().symbol();
    if (!operator.matches("[<>]|~[<>]~")) {
      throw tokens.here(
          SqlState.WRONG_OBJECT_TYPE.error(
              "operator %s is not a valid ordering operator", operator));
    }
    return super.sortKey(
        operator.startsWith("~") ? new Collate(value, "C", tokens.span(first)) : value,
        operator.contains(">"),
        first);
  }

  @Override
  protected Limit limit(boolean ordered) {
    SqlNode offset = null;
    SqlNode fetch = null;
    while (true) {
      Token first = tokens.peek();
      if (fetch == null && tokens.accept("limit")) {
        fetch =
            tokens.accept("all")
                ? tokens.literal(Literal.Kind.NULL, "", first)
                : grammar.expression();
      } else if (fetch == null && tokens.accept("fetch")) {
        fetch = fetchCount(first);
      } else if (offset == null && tokens.accept("offset")) {
        offset = grammar.expression();
        tokens.acceptAny("row", "rows");
      } else {
        return new Limit(offset, fetch);
      }
    }
  }

  private SqlNode fetchCount(Token first) {
    tokens.expectAny("first", "next");
    SqlNode count =
        tokens.atAny("row", "rows")
            ? tokens.literal(Literal.Kind.NUMBER, "1", first)
            : PostgresOperatorParser.restrictedExpression(grammar);
    tokens.expectAny("row", "rows");
    if (tokens.accept("with", "ties")) {
      return new Queries.WithTies(count, tokens.span(first));
    }
    tokens.expect("only");
    return count;
  }

  @Override
  protected void lockingClauses(SqlNode query) {
    if (tokens.accept("for", "read", "only")) {
      return;
    }
    for (Token first = tokens.peek(); tokens.accept("for"); first = tokens.peek()) {
      RowLock mode = lockMode();
      List<SqlIdentifier> tables =
          tokens.accept("of") ? tokens.list(tokens::qualifiedName) : List.of();
      LockWait waiting =
          tokens.accept("nowait")
              ? LockWait.NOWAIT
              : tokens.accept("skip", "locked") ? LockWait.SKIP_LOCKED : LockWait.WAIT;
      attach(new LockingClause(mode, tables, waiting, tokens.span(first)), query);
    }
  }

  private RowLock lockMode() {
    if (tokens.accept("update")) {
      return RowLock.UPDATE;
    } else if (tokens.accept("no", "key", "update")) {
      return RowLock.NO_KEY_UPDATE;
    }
    RowLock mode = tokens.accept("key") ? RowLock.KEY_SHARE : RowLock.SHARE;
    tokens.expect("share");
    return mode;
  }

  private void attach(LockingClause clause, SqlNode query) {
    if (query instanceof SqlWith with) {
      attach(clause, with.body);
    } else if (query instanceof SqlOrderBy tail) {
      attach(clause, tail.query);
    } else if (query instanceof Select select) {
      select.lock(clause);
    } else {
      throw SqlState.FEATURE_NOT_SUPPORTED.error(
          query instanceof Queries.Values
              ? "%s cannot be applied to VALUES"
              : "%s is not allowed with UNION/INTERSECT/EXCEPT",
          clause.words());
    }
  }
}
