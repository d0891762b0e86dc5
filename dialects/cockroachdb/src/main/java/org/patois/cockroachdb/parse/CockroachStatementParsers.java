package org.patois.cockroachdb.parse;

import java.util.List;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.parse.Grammar;
import org.patois.parse.Token;
import org.patois.postgresql.parse.PostgresCommandParser;
import org.patois.postgresql.parse.PostgresFromParser;
import org.patois.postgresql.parse.PostgresMutationParser;
import org.patois.postgresql.parse.PostgresQueryParser;
import org.patois.syntax.FromItem;
import org.patois.syntax.Mutation;
import org.patois.syntax.SelectItem;
import org.patois.syntax.SortKey;
import org.patois.syntax.WithItem;

/** Where CockroachDB's queries, data changes and commands differ from PostgreSQL's. */
public final class CockroachStatementParsers {
  private CockroachStatementParsers() {}

  /** It has no SEARCH, CYCLE, INTO or empty select list ("Selection Queries"). */
  public static class Selects extends PostgresQueryParser {
    protected Selects(Grammar grammar) {
      super(grammar);
    }

    @Override
    protected WithItem.Options withOptions(boolean materialized, Token first) {
      return new WithItem.Options(materialized, null, null, tokens.span(first));
    }

    @Override
    protected List<SelectItem> selectList(boolean distinct, Token select) {
      return tokens.list(this::item);
    }

    @Override
    protected boolean takesKeywordsAsBareAliases() {
      return false;
    }

    @Override
    public SortKey sortKey() {
      if (tokens.atAny("primary", "index")) {
        throw tokens.unsupported("ORDER BY an index");
      }
      return super.sortKey();
    }
  }

  /** "Table Expressions". */
  public static class From extends PostgresFromParser {
    protected From(Grammar grammar) {
      super(grammar);
    }

    @Override
    protected void joinWord() {
      // A hint picks an algorithm, never an answer.
      tokens.acceptAny("hash", "merge", "lookup");
      super.joinWord();
    }

    @Override
    protected SqlNode item() {
      if (tokens.at("[")) {
        throw tokens.unsupported("a statement in square brackets as a table");
      }
      return super.item();
    }

    @Override
    protected boolean mayParenthesize(SqlNode tables, boolean lateral) {
      return true;
    }

    @Override
    protected boolean acceptOrdinalityOfAnyTable() {
      return tokens.accept("with", "ordinality");
    }

    @Override
    protected @Nullable String indexHint() {
      if (!tokens.accept("@")) {
        return null;
      } else if (tokens.at("{")) {
        throw tokens.unsupported("an index hint with options");
      }
      return tokens.label();
    }

    @Override
    protected FromItem.Alias alias() {
      if (tokens.at("as", "of")) {
        throw tokens.unsupported("AS OF SYSTEM TIME");
      }
      return super.alias();
    }
  }

  /** It has UPSERT but no MERGE, and UPDATE and DELETE may have a LIMIT. */
  public static class Mutations extends PostgresMutationParser {
    protected Mutations(Grammar grammar) {
      super(grammar);
    }

    @Override
    public boolean atMutation() {
      return tokens.atAny("insert", "update", "delete", "upsert");
    }

    @Override
    protected Mutation.Action action(Token verb) {
      return verb.is("upsert")
          ? insert(true)
          : limited(super.action(verb), verb, "%s statement requires LIMIT when ORDER BY is used");
    }

    @Override
    protected List<SelectItem> returning() {
      return tokens.accept("returning", "nothing") ? List.of() : super.returning();
    }
  }

  /** "SET (session variable)", and the refusal of MERGE. */
  public static class Commands extends PostgresCommandParser {
    protected Commands(Grammar grammar) {
      super(grammar);
    }

    @Override
    public SqlNode statement() {
      if (tokens.at("merge")) {
        throw tokens.unsupported("MERGE");
      }
      return super.statement();
    }

    @Override
    protected boolean takesInterval(String setting, boolean zoneKeywords) {
      return zoneKeywords || setting.equals("timezone");
    }

    @Override
    protected boolean countsHours() {
      tokens.accept("minute", "to", "second");
      return super.countsHours();
    }
  }
}
