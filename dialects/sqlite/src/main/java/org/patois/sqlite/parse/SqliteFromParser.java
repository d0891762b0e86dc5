package org.patois.sqlite.parse;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.parse.Grammar;
import org.patois.parse.Token;
import org.patois.parse.Tokens;
import org.patois.parse.query.FromParser;
import org.patois.syntax.FromItem;

/** SQLite's FROM clause (sections 2.1 and 2.2 of "SELECT" in its manual). */
public class SqliteFromParser extends FromParser {
  protected SqliteFromParser(Grammar grammar) {
    super(grammar);
  }

  /** All joins group from the left. A comma is one of them, and may even have a condition. */
  @Override
  public SqlNode from() {
    SqlNode left = item();
    while (tokens.at(",") || atJoin()) {
      Token first = tokens.peek();
      Joiner joiner = tokens.accept(",") ? new Joiner(JoinType.COMMA, false) : joiner();
      left = constrained(left, joiner, item(), first);
    }
    if (tokens.atAny("on", "using") && !tokens.at("on", "conflict") && left instanceof FromItem) {
      throw tokens.here(
          SqlState.SYNTAX_ERROR.error(
              "a JOIN clause is required before %s", Ascii.toUpperCase(tokens.peek().key())));
    }
    return left;
  }

  /** SQLite takes up to three words in any order, and then asks whether they make sense. */
  private Joiner joiner() {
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

  @Override
  protected SqlNode parenthesizedTables() {
    return from();
  }

  @Override
  public FromItem tableOrFunction() {
    return nameOrCall(true);
  }

  @Override
  protected SqlNode named(Token first) {
    return decorated(tableOrFunction(), alias(), false, indexHint(tokens), first);
  }

  /** Parses INDEXED BY, or NOT INDEXED, which changes no answer. */
  static @Nullable String indexHint(Tokens tokens) {
    return !tokens.accept("not", "indexed") && tokens.accept("indexed", "by")
        ? tokens.name()
        : null;
  }

  /** Whether an alias without AS is next. */
  static boolean atBareAlias(Tokens tokens) {
    boolean windowClause =
        tokens.at("window") && tokens.isName(tokens.peek(1)) && tokens.peek(2).is("as");
    return tokens.atName()
        && !JOIN_WORDS.contains(tokens.peek().key())
        && !tokens.at("indexed")
        && !windowClause;
  }

  @Override
  protected FromItem.Alias alias() {
    return tokens.accept("as") || atBareAlias(tokens)
        ? new FromItem.Alias(tokens.simpleName(), List.of(), List.of())
        : FromItem.Alias.NONE;
  }
}
