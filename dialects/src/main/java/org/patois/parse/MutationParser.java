package org.patois.parse;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.patois.error.SqlState;
import org.patois.syntax.FromItem;
import org.patois.syntax.Mutation;
import org.patois.syntax.OnConflict;
import org.patois.syntax.SelectItem;
import org.patois.syntax.SortKey;

/** Parses INSERT, UPDATE and DELETE. */
final class MutationParser {
  private final Grammar grammar;
  private final Tokens tokens;

  MutationParser(Grammar grammar) {
    this.grammar = grammar;
    this.tokens = grammar.tokens;
  }

  boolean atMutation() {
    return tokens.atAny("insert", "update", "delete")
        || (grammar.sqlite && tokens.at("replace"))
        || (grammar.cockroach && tokens.at("upsert"));
  }

  Mutation mutation() {
    Token first = tokens.next();
    OnConflict onConflict = first.is("replace") ? OnConflict.REPLACE : null;
    if (grammar.sqlite && !first.is("delete") && tokens.accept("or")) {
      onConflict = resolution();
    }
    boolean insert = !first.is("update") && !first.is("delete");
    if (!first.is("update")) {
      tokens.expect(insert ? "into" : "from");
    }
    FromItem table = table(!insert);
    Mutation.Action action = insert ? insert(first.is("upsert")) : change(first.is("update"));
    if (tokens.atAny("order", "limit") && grammar.cockroach) {
      throw tokens.unsupported("ORDER BY or LIMIT in UPDATE and DELETE");
    }
    boolean returns =
        !(grammar.cockroach && tokens.accept("returning", "nothing")) && tokens.accept("returning");
    List<SelectItem> returning = returns ? tokens.list(grammar.queries()::item) : List.of();
    return new Mutation(table, action, onConflict, returning, tokens.span(first));
  }

  OnConflict resolution() {
    return OnConflict.valueOf(
        Ascii.toUpperCase(tokens.expectAny("abort", "fail", "rollback", "ignore", "replace")));
  }

  private FromItem table(boolean changes) {
    Token first = tokens.peek();
    if (changes && !grammar.sqlite) {
      tokens.accept("only");
    }
    SqlIdentifier name = tokens.qualifiedName();
    boolean bare = changes && !grammar.sqlite && tokens.atName() && !tokens.at("set");
    FromItem.Alias alias =
        new FromItem.Alias(
            bare || tokens.accept("as") ? tokens.name() : null, List.of(), List.of());
    String index =
        grammar.sqlite
                && changes
                && !tokens.accept("not", "indexed")
                && tokens.accept("indexed", "by")
            ? tokens.name()
            : null;
    return new FromItem(
        FromItem.Source.NAMED, List.of(name), alias, false, false, index, tokens.span(first));
  }

  private Mutation.Insert insert(boolean overwrite) {
    boolean listed =
        tokens.at("(")
            && (grammar.sqlite
                || (tokens.isName(tokens.peek(1))
                    && !(tokens.peek(1).is("values") && tokens.peek(2).is("("))));
    List<SqlNode> targets = listed ? tokens.parenthesizedList(this::target) : List.of();
    String overriding = "";
    if (!grammar.sqlite && tokens.accept("overriding")) {
      overriding = tokens.expectAny("system", "user");
      tokens.expect("value");
    }
    SqlNode source = tokens.accept("default", "values") ? null : grammar.query();
    List<Mutation.Upsert> upserts = new ArrayList<>();
    while ((upserts.isEmpty() || grammar.sqlite) && tokens.accept("on", "conflict")) {
      upserts.add(upsert());
    }
    return new Mutation.Insert(targets, source, upserts, overwrite, overriding);
  }

  private Mutation.Upsert upsert() {
    String constraint = !grammar.sqlite && tokens.accept("on", "constraint") ? tokens.name() : null;
    List<SortKey> keys =
        constraint == null && tokens.at("(") ? new TableParser(grammar).keyParts() : List.of();
    SqlNode predicate = keys.isEmpty() ? null : grammar.optional("where");
    tokens.expect("do");
    if (tokens.accept("nothing")) {
      return new Mutation.Upsert(keys, predicate, constraint, List.of(), null);
    } else if (keys.isEmpty() && constraint == null && !grammar.sqlite) {
      throw tokens.here(
          SqlState.SYNTAX_ERROR.error(
              "ON CONFLICT DO UPDATE requires inference specification or constraint name"));
    }
    tokens.expect("update", "set");
    return new Mutation.Upsert(
        keys, predicate, constraint, tokens.list(this::assignment), grammar.optional("where"));
  }

  private Mutation.Change change(boolean update) {
    List<Mutation.Assignment> assignments = List.of();
    if (update) {
      tokens.expect("set");
      assignments = tokens.list(this::assignment);
    }
    boolean joined = update ? tokens.accept("from") : !grammar.sqlite && tokens.accept("using");
    SqlNode from = joined ? new FromParser(grammar).from() : null;
    return new Mutation.Change(assignments, from, grammar.optional("where"));
  }

  private Mutation.Assignment assignment() {
    boolean ofRow = tokens.at("(");
    List<SqlNode> targets = ofRow ? tokens.parenthesizedList(this::target) : List.of(target());
    tokens.expect("=");
    return new Mutation.Assignment(targets, ofRow, grammar.expression());
  }

  private SqlNode target() {
    Token first = tokens.peek();
    SqlIdentifier column = tokens.simpleName();
    return grammar.sqlite ? column : new OperandParser(grammar).selections(column, first);
  }
}
