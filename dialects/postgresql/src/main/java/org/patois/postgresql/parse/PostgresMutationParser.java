package org.patois.postgresql.parse;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.parse.Grammar;
import org.patois.parse.Token;
import org.patois.parse.Tokens;
import org.patois.parse.change.MutationParser;
import org.patois.syntax.FromItem;
import org.patois.syntax.Mutation;

/** The productions of "INSERT", "UPDATE", "DELETE" and "MERGE" in PostgreSQL's manual. */
public class PostgresMutationParser extends MutationParser {
  protected PostgresMutationParser(Grammar grammar) {
    super(grammar);
  }

  @Override
  public boolean atMutation() {
    return super.atMutation() || tokens.at("merge", "into");
  }

  @Override
  public Mutation mutation() {
    Token verb = tokens.next();
    boolean inserts = inserts(verb) && !verb.is("merge");
    Token first = tokens.peek();
    SqlIdentifier name = inserts ? tokens.qualifiedName() : relation(tokens);
    boolean bareAlias = !inserts && tokens.atName() && !tokens.at("set");
    FromItem table =
        table(name, bareAlias || tokens.accept("as") ? tokens.simpleName() : null, null, first);
    return new Mutation(table, action(verb), null, returning(), tokens.span(verb));
  }

  /** Parses what follows the table, up to RETURNING. */
  protected Mutation.Action action(Token verb) {
    return verb.is("merge")
        ? merge()
        : verb.is("insert") ? insert(false) : change(verb.is("update"));
  }

  /** The name of a table. None has children, so ONLY and * change nothing. */
  static SqlIdentifier relation(Tokens tokens) {
    boolean only = tokens.accept("only");
    SqlIdentifier name =
        only && tokens.at("(")
            ? tokens.parenthesized(tokens::qualifiedName)
            : tokens.qualifiedName();
    if (!only) {
      tokens.accept("*");
    }
    return name;
  }

  protected final Mutation.Insert insert(boolean overwrite) {
    boolean listed =
        tokens.at("(")
            && tokens.isName(tokens.peek(1))
            && !(tokens.peek(1).is("values") && tokens.peek(2).is("("));
    List<SqlNode> targets = listed ? tokens.parenthesizedList(this::target) : List.of();
    String overriding = overriding();
    boolean mayDefault = targets.isEmpty() && overriding.isEmpty();
    SqlNode source = mayDefault && tokens.accept("default", "values") ? null : grammar.query();
    List<Mutation.Upsert> upserts =
        tokens.accept("on", "conflict")
            ? List.of(upsert(tokens.accept("on", "constraint") ? tokens.name() : null))
            : List.of();
    return new Mutation.Insert(targets, source, upserts, overwrite, overriding);
  }

  private String overriding() {
    if (!tokens.accept("overriding")) {
      return "";
    }
    String side = tokens.expectAny("system", "user");
    tokens.expect("value");
    return side;
  }

  @Override
  protected boolean acceptTablesOfDelete() {
    return tokens.accept("using");
  }

  @Override
  protected @Nullable SqlNode where() {
    if (tokens.accept("where", "current", "of")) {
      throw tokens.unsupported("WHERE CURRENT OF");
    }
    return super.where();
  }

  @Override
  protected SqlNode target() {
    Token first = tokens.peek();
    return ((PostgresOperandParser) grammar.operands()).selections(tokens.simpleName(), first);
  }

  private Mutation.Merge merge() {
    tokens.expect("using");
    SqlNode source = grammar.from().from();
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
    tokens.expect("update");
    return new Mutation.When(
        match, condition, new Mutation.Change(assignments(), null, null, null));
  }

  private Mutation.Insert insertOne() {
    tokens.expect("insert");
    if (tokens.accept("default", "values")) {
      return new Mutation.Insert(List.of(), null, List.of(), false, "");
    }
    List<SqlNode> targets = tokens.at("(") ? tokens.parenthesizedList(this::target) : List.of();
    String overriding = overriding();
    tokens.expect("values");
    SqlNode row = grammar.queries().valuesRow();
    return new Mutation.Insert(targets, row, List.of(), false, overriding);
  }
}
