package org.patois.sqlite.parse;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.parse.Grammar;
import org.patois.parse.Token;
import org.patois.parse.Tokens;
import org.patois.parse.change.MutationParser;
import org.patois.parse.definition.CommandParser;
import org.patois.parse.definition.DefinitionParser;
import org.patois.syntax.Alteration;
import org.patois.syntax.Command;
import org.patois.syntax.Definition;
import org.patois.syntax.FromItem;
import org.patois.syntax.Mutation;
import org.patois.syntax.OnConflict;
import org.patois.syntax.SelectItem;
import org.patois.syntax.SortKey;

/** SQLite's statements that are no queries. */
public final class SqliteStatementParsers {
  private SqliteStatementParsers() {}

  /** Parses one of the algorithms of "The ON CONFLICT Clause". */
  static OnConflict resolution(Tokens tokens) {
    return OnConflict.valueOf(
        Ascii.toUpperCase(tokens.expectAny("abort", "fail", "rollback", "ignore", "replace")));
  }

  /** INSERT, REPLACE, UPDATE and DELETE. */
  public static class Mutations extends MutationParser {
    protected Mutations(Grammar grammar) {
      super(grammar);
    }

    @Override
    public boolean atMutation() {
      return super.atMutation() || tokens.at("replace");
    }

    @Override
    public Mutation mutation() {
      Token verb = tokens.next();
      OnConflict onConflict = verb.is("replace") ? OnConflict.REPLACE : null;
      if (!verb.is("delete") && tokens.accept("or")) {
        onConflict = resolution(tokens);
      }
      boolean inserts = inserts(verb);
      Token first = tokens.peek();
      FromItem table =
          table(
              tokens.qualifiedName(),
              tokens.accept("as") ? tokens.simpleName() : null,
              inserts ? null : SqliteFromParser.indexHint(tokens),
              first);
      Mutation.Action action = inserts ? insert() : change(verb.is("update"));
      List<SelectItem> returning = returning();
      action = limited(action, verb, "ORDER BY without LIMIT on %s");
      return new Mutation(table, action, onConflict, returning, tokens.span(verb));
    }

    /**
     * There may be several ON CONFLICT clauses, of which only the last may lack a key ("UPSERT").
     */
    private Mutation.Insert insert() {
      List<SqlNode> targets = tokens.at("(") ? tokens.parenthesizedList(this::target) : List.of();
      SqlNode source = tokens.accept("default", "values") ? null : grammar.query();
      List<Mutation.Upsert> upserts = new ArrayList<>();
      boolean more = source != null;
      while (more && tokens.accept("on", "conflict")) {
        upserts.add(upsert(null));
        more = !Util.last(upserts).keys().isEmpty();
      }
      return new Mutation.Insert(targets, source, upserts, false, "");
    }

    @Override
    protected boolean updatesOnAnyConflict() {
      return true;
    }

    @Override
    protected SqlNode target() {
      return tokens.simpleName();
    }
  }

  /** CREATE, ALTER and DROP. */
  public static class Definitions extends DefinitionParser {
    protected Definitions(Grammar grammar) {
      super(grammar);
    }

    @Override
    public Definition create() {
      boolean temporary = tokens.acceptAny("temp", "temporary");
      if (!temporary && tokens.atAny("unique", "index", "inverted")) {
        return index();
      }
      Definition.Kind kind = createdKind("table", "view");
      Definition.Header header = header(temporary, false);
      if (kind == Definition.Kind.VIEW) {
        return viewQuery(header, tokens.optionalNames());
      }
      return tokens.accept("as")
          ? new Definition.TableAs(header, List.of(), grammar.query(), true)
          : grammar.tables().table(header);
    }

    /** The schema goes before the index's name, not the table's. */
    private Definition index() {
      Definition.Uniqueness uniqueness =
          tokens.accept("unique") ? Definition.Uniqueness.UNIQUE : Definition.Uniqueness.NONE;
      tokens.expect("index");
      boolean ifNotExists = tokens.accept("if", "not", "exists");
      String schema = null;
      if (tokens.peek(1).is(".")) {
        schema = tokens.name();
        tokens.expect(".");
      }
      String name = tokens.name();
      tokens.expect("on");
      Definition.Header table =
          new Definition.Header(tokens.simpleName(), false, ifNotExists, false);
      List<SortKey> parts = tokens.parenthesizedList(grammar.keys()::indexPart);
      return new Definition.Index(
          table, schema, indexKey(name, uniqueness, parts, List.of()), "btree", false);
    }

    @Override
    public Command.Body alter() {
      tokens.expect("table");
      SqlIdentifier table = tokens.qualifiedName();
      return alteration(table, false, List.of(tokens.accept("rename") ? rename() : action(table)));
    }

    private Alteration.Action action(SqlIdentifier table) {
      if (tokens.accept("drop", "constraint")) {
        return new Alteration.DropConstraint(tokens.name(), false, false);
      } else if (tokens.at("alter", "constraint")) {
        throw tokens.unexpected();
      }
      String verb = tokens.expectAny("add", "drop", "alter");
      tokens.accept("column");
      if (verb.equals("add")) {
        return new Alteration.Add(grammar.tables().addition(table), false);
      }
      String column = tokens.name();
      if (verb.equals("drop")) {
        return new Alteration.DropColumn(column, false, false);
      }
      boolean required = tokens.accept("set", "not", "null");
      if (!required && !tokens.accept("drop", "not", "null")) {
        throw tokens.unexpected();
      }
      return new Alteration.SetRequired(column, required);
    }

    @Override
    public Definition drop() {
      Definition.Kind kind = kind("DROP", "table", "view", "index");
      boolean ifExists = tokens.accept("if", "exists");
      return new Definition.Drop(
          kind, List.of(new Definition.Target(tokens.qualifiedName(), null)), ifExists, false);
    }
  }

  /** Transactions, EXPLAIN and PRAGMA. */
  public static class Commands extends CommandParser {
    protected Commands(Grammar grammar) {
      super(grammar);
    }

    @Override
    protected Command.@Nullable Body command(String verb) {
      return verb.equals("pragma") ? pragma() : super.command(verb);
    }

    private Command.Body pragma() {
      String name = Util.last(tokens.qualifiedName().names);
      String value =
          tokens.accept("=")
              ? settingValue()
              : tokens.at("(") ? tokens.parenthesized(this::settingValue) : null;
      // Asked for a journal in a file, a database in memory answers with the mode that it keeps.
      boolean declined =
          value != null && name.equalsIgnoreCase("journal_mode") && !value.equalsIgnoreCase("off");
      return value == null || declined
          ? new Command.Show(name)
          : new Command.SetSetting(name, value, false);
    }

    @Override
    protected SqlNode explained() {
      tokens.accept("query", "plan");
      return super.explained();
    }

    @Override
    protected Command.Body begin() {
      boolean writing = !tokens.accept("deferred") && tokens.acceptAny("immediate", "exclusive");
      endOfTransaction();
      return Command.Transaction.of(writing ? Command.Step.BEGIN_WRITING : Command.Step.BEGIN, "");
    }

    /** A name may follow TRANSACTION, and SQLite does nothing with it. */
    @Override
    protected void endOfTransaction() {
      if (tokens.acceptAny("transaction", "work") && tokens.atName()) {
        tokens.name();
      }
    }
  }
}
