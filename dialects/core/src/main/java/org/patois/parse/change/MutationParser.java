package org.patois.parse.change;

import com.google.common.base.Ascii;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.parse.Grammar;
import org.patois.parse.Parser;
import org.patois.parse.Token;
import org.patois.syntax.FromItem;
import org.patois.syntax.Mutation;
import org.patois.syntax.Select;
import org.patois.syntax.SelectItem;
import org.patois.syntax.SortKey;

/** Parses INSERT, UPDATE and DELETE. */
public abstract class MutationParser extends Parser {
  protected MutationParser(Grammar grammar) {
    super(grammar);
  }

  /** Parses a statement that {@link #atMutation} has seen. */
  public abstract Mutation mutation();

  /** Parses a column that gets a value, or a part of one. */
  protected abstract SqlNode target();

  public boolean atMutation() {
    return tokens.atAny("insert", "update", "delete");
  }

  /** Parses the word between a verb and its table, and says whether the statement adds rows. */
  protected final boolean inserts(Token verb) {
    boolean inserts = !verb.is("update") && !verb.is("delete");
    if (!verb.is("update")) {
      tokens.expect(inserts ? "into" : "from");
    }
    return inserts;
  }

  protected final FromItem table(
      SqlIdentifier name, @Nullable SqlIdentifier alias, @Nullable String index, Token first) {
    return new FromItem(
        FromItem.Source.NAMED,
        List.of(name),
        new FromItem.Alias(alias, List.of(), List.of()),
        false,
        false,
        index,
        tokens.span(first));
  }

  protected List<SelectItem> returning() {
    return tokens.accept("returning") ? tokens.list(grammar.queries()::item) : List.of();
  }

  /**
   * Adds ORDER BY and LIMIT to UPDATE or DELETE. The complaint, with the verb, is of a missing
   * LIMIT.
   */
  protected final Mutation.Action limited(Mutation.Action action, Token verb, String complaint) {
    if (!(action instanceof Mutation.Change change) || !tokens.atAny("order", "limit")) {
      return action;
    }
    SqlOrderBy tail =
        (SqlOrderBy)
            grammar.queries().continueQuery(Select.of(List.of(), tokens.place(verb)), verb);
    if (tail.fetch == null) {
      throw tokens.here(SqlState.SYNTAX_ERROR.error(complaint, Ascii.toUpperCase(verb.key())));
    }
    return new Mutation.Change(change.assignments(), change.from(), change.where(), tail);
  }

  /** Parses what follows ON CONFLICT and the name of a constraint, if there is one. */
  protected final Mutation.Upsert upsert(@Nullable String constraint) {
    List<SortKey> keys =
        constraint == null && tokens.at("(")
            ? tokens.parenthesizedList(grammar.keys()::conflictPart)
            : List.of();
    SqlNode predicate = keys.isEmpty() ? null : grammar.optional("where");
    tokens.expect("do");
    if (tokens.accept("nothing")) {
      return new Mutation.Upsert(keys, predicate, constraint, List.of(), null);
    } else if (keys.isEmpty() && constraint == null && !updatesOnAnyConflict()) {
      throw tokens.here(
          SqlState.SYNTAX_ERROR.error(
              "ON CONFLICT DO UPDATE requires inference specification or constraint name"));
    }
    tokens.expect("update");
    return new Mutation.Upsert(
        keys, predicate, constraint, assignments(), grammar.optional("where"));
  }

  /** Whether DO UPDATE may leave out the key that it is about. */
  protected boolean updatesOnAnyConflict() {
    return false;
  }

  /** Parses what follows the table of UPDATE or DELETE. */
  protected final Mutation.Change change(boolean update) {
    List<Mutation.Assignment> assignments = update ? assignments() : List.of();
    SqlNode from =
        (update ? tokens.accept("from") : acceptTablesOfDelete()) ? grammar.from().from() : null;
    return new Mutation.Change(assignments, from, where(), null);
  }

  /** Skips the word with which DELETE joins other tables, if it is next. */
  protected boolean acceptTablesOfDelete() {
    return false;
  }

  protected @Nullable SqlNode where() {
    return grammar.optional("where");
  }

  /** Parses SET and its list. */
  protected final List<Mutation.Assignment> assignments() {
    tokens.expect("set");
    return tokens.list(this::assignment);
  }

  private Mutation.Assignment assignment() {
    boolean ofRow = tokens.at("(");
    List<SqlNode> targets = ofRow ? tokens.parenthesizedList(this::target) : List.of(target());
    tokens.expect("=");
    return new Mutation.Assignment(targets, ofRow, grammar.expression());
  }
}
