package org.patois.parse;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.session.Limits;
import org.patois.syntax.Form;
import org.patois.syntax.FromItem;
import org.patois.syntax.TypeName;

/** Parses FROM: tables, sub-queries, functions and joins. */
final class FromParser {
  private static final Set<String> JOIN_WORDS =
      Set.of("natural", "left", "right", "full", "inner", "cross", "outer");

  private final Grammar grammar;
  private final Tokens tokens;

  /** The words before JOIN. */
  private record Joiner(JoinType type, boolean natural) {}

  FromParser(Grammar grammar) {
    this.grammar = grammar;
    this.tokens = grammar.tokens;
  }

  SqlNode from() {
    SqlNode left = joins(item());
    while (tokens.at(",")) {
      Token comma = tokens.next();
      Joiner joiner = new Joiner(JoinType.COMMA, false);
      // In SQLite a comma is a join like any other, and may even have a condition.
      left =
          grammar.sqlite
              ? joins(constrained(left, joiner, item(), comma))
              : join(left, joiner, joins(item()), JoinConditionType.NONE, null, comma);
    }
    if (grammar.sqlite
        && tokens.atAny("on", "using")
        && !tokens.at("on", "conflict")
        && left instanceof FromItem) {
      throw tokens.here(
          SqlState.SYNTAX_ERROR.error(
              "a JOIN clause is required before %s", Ascii.toUpperCase(tokens.peek().key())));
    }
    return left;
  }

  private boolean atJoin() {
    return tokens.at("join") || JOIN_WORDS.contains(tokens.peek().key());
  }

  private SqlNode joins(SqlNode start) {
    SqlNode left = start;
    while (atJoin()) {
      Token first = tokens.peek();
      Joiner joiner = grammar.sqlite ? sqliteJoiner() : standardJoiner();
      SqlNode right = item();
      if (grammar.sqlite) {
        left = constrained(left, joiner, right, first);
      } else if (joiner.natural || joiner.type == JoinType.CROSS) {
        left = join(left, joiner, right, JoinConditionType.NONE, null, first);
      } else {
        tokens.enter();
        right = joins(right);
        tokens.leave();
        if (!tokens.atAny("on", "using")) {
          throw tokens.unexpected();
        }
        left = constrained(left, joiner, right, first);
      }
    }
    return left;
  }

  private Joiner standardJoiner() {
    boolean natural = tokens.accept("natural");
    JoinType type = JoinType.INNER;
    if (tokens.atAny("left", "right", "full")) {
      type = JoinType.valueOf(Ascii.toUpperCase(tokens.next().key()));
      tokens.accept("outer");
    } else if (!natural && tokens.accept("cross")) {
      type = JoinType.CROSS;
    } else {
      tokens.accept("inner");
    }
    if (grammar.cockroach) {
      // A hint picks an algorithm, never an answer.
      tokens.acceptAny("hash", "merge", "lookup");
    }
    tokens.expect("join");
    return new Joiner(type, natural);
  }

  /** SQLite takes up to three words in any order, and then asks whether they make sense. */
  private Joiner sqliteJoiner() {
    List<String> written = new ArrayList<>();
    while (written.size() < 3 && tokens.atName()) {
      written.add(tokens.name());
    }
    tokens.expect("join");
    List<String> words = written.stream().map(Ascii::toLowerCase).toList();
    boolean left = words.contains("left") || words.contains("full");
    boolean right = words.contains("right") || words.contains("full");
    boolean inner = words.contains("inner") || words.contains("cross");
    if (!JOIN_WORDS.containsAll(words) || (left || right ? inner : words.contains("outer"))) {
      throw tokens.here(
          SqlState.SYNTAX_ERROR.error("unknown join type: %s", String.join(" ", written)));
    }
    JoinType type =
        left && right
            ? JoinType.FULL
            : left ? JoinType.LEFT : right ? JoinType.RIGHT : JoinType.INNER;
    return new Joiner(type, words.contains("natural"));
  }

  private SqlNode constrained(SqlNode left, Joiner joiner, SqlNode right, Token first) {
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
    SqlNode join = join(left, joiner, right, JoinConditionType.USING, columns, first);
    if (!grammar.sqlite && tokens.accept("as")) {
      return FromItem.of(
          FromItem.Source.USING_COLUMNS,
          join,
          new FromItem.Alias(tokens.name(), List.of(), List.of()),
          tokens.span(first));
    }
    return join;
  }

  private SqlJoin join(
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
    SqlParserPos pos = first.pos();
    return new SqlJoin(
        pos,
        left,
        SqlLiteral.createBoolean(joiner.natural, pos),
        joiner.type.symbol(pos),
        right,
        kind.symbol(pos),
        condition);
  }

  private SqlNode item() {
    tokens.enter();
    Token first = tokens.peek();
    if (grammar.cockroach && tokens.at("[")) {
      throw tokens.unsupported("a statement in square brackets as a table");
    }
    boolean lateral = !grammar.sqlite && tokens.accept("lateral");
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
      content = grammar.sqlite ? from() : joins(item());
      if (content instanceof FromItem inner
          && inner.source == FromItem.Source.QUERY
          && inner.alias.name() == null) {
        query = true;
        content =
            queries.atContinuation() ? queries.continueQuery(inner.get(0), start) : inner.get(0);
      }
    }
    if (!query
        && !grammar.sqlite
        && !grammar.cockroach
        && (lateral
            || (content instanceof FromItem inner
                && inner.source != FromItem.Source.USING_COLUMNS))) {
      throw tokens.unexpected();
    }
    tokens.expect(")");
    boolean ordinality = grammar.cockroach && tokens.accept("with", "ordinality");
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

  /** A table or function, with no alias. */
  FromItem tableOrFunction() {
    Token first = tokens.peek();
    if (!grammar.sqlite && tokens.accept("rows", "from")) {
      List<SqlNode> calls = tokens.parenthesizedList(this::sideBySideCall);
      return new FromItem(
          FromItem.Source.FUNCTIONS,
          calls,
          FromItem.Alias.NONE,
          true,
          false,
          null,
          tokens.span(first));
    }
    boolean only = !grammar.sqlite && tokens.accept("only");
    int mark = tokens.mark();
    SqlIdentifier name =
        only && tokens.at("(")
            ? tokens.parenthesized(tokens::qualifiedName)
            : tokens.atName() || grammar.sqlite ? tokens.qualifiedName() : null;
    if (name != null && (only || !tokens.at("("))) {
      return FromItem.of(FromItem.Source.NAMED, name, FromItem.Alias.NONE, tokens.span(first));
    }
    tokens.reset(mark);
    SqlNode call =
        tokens.at(Token.Kind.WORD) || name != null ? new OperandParser(grammar).operand() : null;
    if (call == null
        || !Set.of(Form.FUNCTION, Form.CAST, Form.CONDITIONAL).contains(Form.of(call))) {
      tokens.reset(mark);
      throw tokens.unexpected();
    }
    return FromItem.of(FromItem.Source.FUNCTIONS, call, FromItem.Alias.NONE, tokens.span(first));
  }

  private SqlNode named(Token first) {
    FromItem table = tableOrFunction();
    boolean function = table.source == FromItem.Source.FUNCTIONS;
    String index = null;
    if (grammar.cockroach && tokens.accept("@")) {
      if (tokens.at("{")) {
        throw tokens.unsupported("an index hint with options");
      }
      index = tokens.label();
    } else if (!grammar.sqlite && !function) {
      tokens.accept("*");
    }
    boolean ordinality =
        (grammar.cockroach || function && !grammar.sqlite) && tokens.accept("with", "ordinality");
    FromItem.Alias alias = alias();
    if (grammar.sqlite && !tokens.accept("not", "indexed") && tokens.accept("indexed", "by")) {
      index = tokens.name();
    } else if (tokens.at("tablesample")) {
      throw tokens.unsupported("TABLESAMPLE");
    }
    return new FromItem(
        table.source,
        table.getOperandList(),
        alias,
        function,
        ordinality,
        index,
        tokens.span(first));
  }

  /** Whether an alias without AS is next. */
  boolean atBareAlias() {
    if (!grammar.sqlite) {
      return tokens.atName();
    }
    boolean windowClause =
        tokens.at("window") && tokens.isName(tokens.peek(1)) && tokens.peek(2).is("as");
    return tokens.atName()
        && !JOIN_WORDS.contains(tokens.peek().key())
        && !tokens.at("indexed")
        && !windowClause;
  }

  private FromItem.Alias alias() {
    if (grammar.cockroach && tokens.at("as", "of")) {
      throw tokens.unsupported("AS OF SYSTEM TIME");
    }
    if (!tokens.accept("as") && !atBareAlias()) {
      return FromItem.Alias.NONE;
    }
    String name = !grammar.sqlite && tokens.at("(") ? null : tokens.name();
    List<String> columns = new ArrayList<>();
    List<TypeName> types = new ArrayList<>();
    if (!grammar.sqlite && tokens.accept("(")) {
      boolean typed = name == null || !(tokens.peek(1).is(",") || tokens.peek(1).is(")"));
      do {
        columns.add(tokens.name());
        if (typed) {
          types.add(grammar.type());
        }
      } while (tokens.accept(","));
      tokens.expect(")");
    }
    return new FromItem.Alias(name, columns, types);
  }

  /** A call within ROWS FROM; with a column definition list, an item that holds it. */
  private SqlNode sideBySideCall() {
    Token first = tokens.peek();
    SqlNode call = new OperandParser(grammar).operand();
    return tokens.at("as", "(")
        ? FromItem.of(FromItem.Source.FUNCTIONS, call, alias(), tokens.span(first))
        : call;
  }
}
