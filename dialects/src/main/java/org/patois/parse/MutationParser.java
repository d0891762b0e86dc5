package org.patois.parse;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.util.Util;
import org.patois.error.SqlState;
import org.patois.syntax.Form;
import org.patois.syntax.FromItem;
import org.patois.syntax.Mutation;
import org.patois.syntax.OnConflict;
import org.patois.syntax.Select;
import org.patois.syntax.SelectItem;
import org.patois.syntax.SortKey;

/** Parses INSERT, UPDATE, DELETE and MERGE. */
final class MutationParser {
  private final Grammar grammar;
  private final Tokens tokens;

  MutationParser(Grammar grammar) {
    this.grammar = grammar;
    this.tokens = grammar.tokens;
  }

  boolean atMutation() {
    return tokens.atAny("insert", "update", "delete")
        || (!grammar.sqlite && !grammar.cockroach && tokens.at("merge", "into"))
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
    FromItem table = table(!insert || first.is("merge"));
    Mutation.Action action =
        first.is("merge")
            ? merge()
            : insert ? insert(first.is("upsert")) : change(first.is("update"));
    action = grammar.cockroach ? limited(action, first) : action;
    boolean returns =
        !(grammar.cockroach && tokens.accept("returning", "nothing")) && tokens.accept("returning");
    List<SelectItem> returning = returns ? tokens.list(grammar.queries()::item) : List.of();
    action = grammar.sqlite ? limited(action, first) : action;
    return new Mutation(table, action, onConflict, returning, tokens.span(first));
  }

  /** Adds ORDER BY and LIMIT to UPDATE or DELETE. */
  private Mutation.Action limited(Mutation.Action action, Token verb) {
    if (!(action instanceof Mutation.Change change) || !tokens.atAny("order", "limit")) {
      return action;
    }
    SqlOrderBy tail =
        (SqlOrderBy) grammar.queries().continueQuery(Select.of(List.of(), verb.pos()), verb);
    if (tail.fetch == null) {
      throw tokens.here(
          SqlState.SYNTAX_ERROR.error(
              grammar.sqlite
                  ? "ORDER BY without LIMIT on %s"
                  : "%s statement requires LIMIT when ORDER BY is used",
              Ascii.toUpperCase(verb.key())));
    }
    return new Mutation.Change(change.assignments(), change.from(), change.where(), tail);
  }

  OnConflict resolution() {
    return OnConflict.valueOf(
        Ascii.toUpperCase(tokens.expectAny("abort", "fail", "rollback", "ignore", "replace")));
  }

  private FromItem table(boolean changes) {
    Token first = tokens.peek();
    SqlIdentifier name = changes ? relation() : tokens.qualifiedName();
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

  /** The name of a table. None has children, so ONLY and * change nothing. */
  SqlIdentifier relation() {
    boolean only = !grammar.sqlite && tokens.accept("only");
    SqlIdentifier name =
        only && tokens.at("(")
            ? tokens.parenthesized(tokens::qualifiedName)
            : tokens.qualifiedName();
    if (!grammar.sqlite && !only) {
      tokens.accept("*");
    }
    return name;
  }

  private Mutation.Insert insert(boolean overwrite) {
    boolean listed =
        tokens.at("(")
            && (grammar.sqlite
                || (tokens.isName(tokens.peek(1))
                    && !(tokens.peek(1).is("values") && tokens.peek(2).is("("))));
    List<SqlNode> targets = listed ? tokens.parenthesizedList(this::target) : List.of();
    String overriding = overriding();
    boolean mayDefault = grammar.sqlite || (targets.isEmpty() && overriding.isEmpty());
    SqlNode source = mayDefault && tokens.accept("default", "values") ? null : grammar.query();
    List<Mutation.Upsert> upserts = new ArrayList<>();
    boolean more = source != null || !grammar.sqlite;
    while (more && tokens.accept("on", "conflict")) {
      upserts.add(upsert());
      more = grammar.sqlite && !Util.last(upserts).keys().isEmpty();
    }
    return new Mutation.Insert(targets, source, upserts, overwrite, overriding);
  }

  private String overriding() {
    if (grammar.sqlite || !tokens.accept("overriding")) {
      return "";
    }
    String side = tokens.expectAny("system", "user");
    tokens.expect("value");
    return side;
  }

  private Mutation.Merge merge() {
    tokens.expect("using");
    SqlNode source = new FromParser(grammar).from();
    tokens.expect("on");
    SqlNode condition = grammar.expression();
    List<Mutation.When> clauses = new ArrayList<>();
    do {
      Mutation.When clause = when();
      if (clauses.stream()
          .anyMatch(earlier -> earlier.match() == clause.match() && earlier.condition() == null)) {
        throw SqlState.SYNTAX_ERROR.error(
            "unreachable WHEN clause specified after unconditional WHEN clause");
      }
      clauses.add(clause);
    } while (tokens.at("when"));
    return new Mutation.Merge(source, condition, clauses);
  }

  private Mutation.When when() {
    tokens.expect("when");
    Mutation.Match match = Mutation.Match.BOTH;
    if (tokens.accept("not", "matched", "by", "source")) {
      match = Mutation.Match.TARGET_ONLY;
    } else if (tokens.accept("not", "matched")) {
      tokens.accept("by", "target");
      match = Mutation.Match.SOURCE_ONLY;
    } else {
      tokens.expect("matched");
    }
    SqlNode condition = grammar.optional("and");
    tokens.expect("then");
    if (tokens.accept("do", "nothing")) {
      return new Mutation.When(match, condition, null);
    } else if (match == Mutation.Match.SOURCE_ONLY) {
      return new Mutation.When(match, condition, insertOne());
    } else if (tokens.accept("delete")) {
      return new Mutation.When(match, condition, new Mutation.Change(List.of(), null, null, null));
    }
    tokens.expect("update", "set");
    return new Mutation.When(
        match, condition, new Mutation.Change(tokens.list(this::assignment), null, null, null));
  }

  private Mutation.Insert insertOne() {
    tokens.expect("insert");
    if (tokens.accept("default", "values")) {
      return new Mutation.Insert(List.of(), null, List.of(), false, "");
    }
    List<SqlNode> targets = tokens.at("(") ? tokens.parenthesizedList(this::target) : List.of();
    String overriding = overriding();
    tokens.expect("values");
    Token first = tokens.peek();
    SqlNode row = tokens.phrase(Form.ROW, first, tokens.parenthesizedList(grammar::expression));
    return new Mutation.Insert(targets, row, List.of(), false, overriding);
  }

  private Mutation.Upsert upsert() {
    String constraint = !grammar.sqlite && tokens.accept("on", "constraint") ? tokens.name() : null;
    List<SortKey> keys =
        constraint == null && tokens.at("(") ? new KeyParser(grammar).conflictTarget() : List.of();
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
    if (!grammar.sqlite && tokens.accept("where", "current", "of")) {
      throw tokens.unsupported("WHERE CURRENT OF");
    }
    return new Mutation.Change(assignments, from, grammar.optional("where"), null);
  }

  private Mutation.Assignment assignment() {
    boolean ofRow = tokens.at("(");
    List<SqlNode> targets = ofRow ? tokens.parenthesizedList(this::target) : List.of(target());
    if (!(grammar.sqlite && tokens.accept("=="))) {
      tokens.expect("=");
    }
    return new Mutation.Assignment(targets, ofRow, grammar.expression());
  }

  private SqlNode target() {
    Token first = tokens.peek();
    SqlIdentifier column = tokens.simpleName();
    return grammar.sqlite ? column : new OperandParser(grammar).selections(column, first);
  }
}
