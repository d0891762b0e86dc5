package org.patois.postgresql.parse;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.parse.Grammar;
import org.patois.parse.Token;
import org.patois.parse.query.FromParser;
import org.patois.syntax.FromItem;
import org.patois.syntax.TypeName;

/** PostgreSQL's FROM clause (section 7.2.1 of its manual). */
public class PostgresFromParser extends FromParser {
  protected PostgresFromParser(Grammar grammar) {
    super(grammar);
  }

  /** JOIN binds more tightly than a comma. */
  @Override
  public SqlNode from() {
    SqlNode left = joins(item());
    while (tokens.at(",")) {
      Token comma = tokens.next();
      left =
          join(
              left,
              new Joiner(JoinType.COMMA, false),
              joins(item()),
              JoinConditionType.NONE,
              null,
              comma);
    }
    return left;
  }

  private SqlNode joins(SqlNode start) {
    SqlNode left = start;
    while (atJoin()) {
      Token first = tokens.peek();
      Joiner joiner = joiner();
      SqlNode right = item();
      if (joiner.natural() || joiner.type() == JoinType.CROSS) {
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

  private Joiner joiner() {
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
    joinWord();
    return new Joiner(type, natural);
  }

  /** Parses JOIN, after the words for its type. */
  protected void joinWord() {
    tokens.expect("join");
  }

  /** An alias may follow USING, and names just the columns of that list. */
  @Override
  protected SqlNode constrained(SqlNode left, Joiner joiner, SqlNode right, Token first) {
    boolean using = tokens.at("using");
    SqlNode join = super.constrained(left, joiner, right, first);
    return using && tokens.accept("as")
        ? FromItem.of(
            FromItem.Source.USING_COLUMNS,
            join,
            new FromItem.Alias(tokens.simpleName(), List.of(), List.of()),
            tokens.span(first))
        : join;
  }

  @Override
  protected boolean acceptLateral() {
    return tokens.accept("lateral");
  }

  @Override
  protected SqlNode parenthesizedTables() {
    return joins(item());
  }

  @Override
  protected boolean mayParenthesize(SqlNode tables, boolean lateral) {
    return !lateral
        && !(tables instanceof FromItem item && item.source != FromItem.Source.USING_COLUMNS);
  }

  @Override
  public FromItem tableOrFunction() {
    Token first = tokens.peek();
    if (tokens.accept("rows", "from")) {
      List<SqlNode> calls = tokens.parenthesizedList(this::sideBySideCall);
      return new FromItem(
          FromItem.Source.FUNCTIONS,
          calls,
          FromItem.Alias.NONE,
          true,
          false,
          null,
          tokens.span(first));
    } else if (tokens.accept("only") && (tokens.at("(") || tokens.atName())) {
      SqlIdentifier name =
          tokens.at("(") ? tokens.parenthesized(tokens::qualifiedName) : tokens.qualifiedName();
      return FromItem.of(FromItem.Source.NAMED, name, FromItem.Alias.NONE, tokens.span(first));
    }
    return nameOrCall(tokens.atName());
  }

  /** A call within ROWS FROM; with a column definition list, an item that holds it. */
  private SqlNode sideBySideCall() {
    Token first = tokens.peek();
    SqlNode call = grammar.operand();
    return tokens.at("as", "(")
        ? FromItem.of(FromItem.Source.FUNCTIONS, call, alias(), tokens.span(first))
        : call;
  }

  @Override
  protected SqlNode named(Token first) {
    FromItem table = tableOrFunction();
    boolean function = table.source == FromItem.Source.FUNCTIONS;
    String index = indexHint();
    if (!function && index == null) {
      // No table has children for the star to take in.
      tokens.accept("*");
    }
    boolean ordinality =
        function ? tokens.accept("with", "ordinality") : acceptOrdinalityOfAnyTable();
    return decorated(table, alias(), ordinality, index, first);
  }

  /** Parses the index that a table is to be read through, if the grammar has such a hint. */
  protected @Nullable String indexHint() {
    return null;
  }

  @Override
  protected FromItem.Alias alias() {

    if (!tokens.accept("as") && !tokens.atName()) {
      return FromItem.Alias.NONE;
    }
    SqlIdentifier name = tokens.at("(") ? null : tokens.simpleName();
    List<SqlIdentifier> columns = new ArrayList<>();
    List<TypeName> types = new ArrayList<>();
    if (tokens.accept("(")) {
      boolean typed = name == null || !(tokens.peek(1).is(",") || tokens.peek(1).is(")"));
      do {
        columns.add(tokens.simpleName());
        if (typed) {
          types.add(grammar.type());
        }
      } while (tokens.accept(","));
      tokens.expect(")");
    }
    return new FromItem.Alias(name, columns, types);
  }
}
