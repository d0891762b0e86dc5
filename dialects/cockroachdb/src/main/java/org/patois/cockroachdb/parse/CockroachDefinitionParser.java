package org.patois.cockroachdb.parse;

import java.util.List;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.parse.Grammar;
import org.patois.parse.Token;
import org.patois.postgresql.parse.PostgresDefinitionParser;
import org.patois.postgresql.parse.PostgresKeyParser;
import org.patois.postgresql.parse.PostgresTableParser;
import org.patois.syntax.Command;
import org.patois.syntax.Definition;
import org.patois.syntax.SortKey;

/** Where CockroachDB's definitions differ from PostgreSQL's. */
public class CockroachDefinitionParser extends PostgresDefinitionParser {
  protected CockroachDefinitionParser(Grammar grammar) {
    super(grammar);
  }

  @Override
  protected boolean createsViewsIfNotExists() {
    return true;
  }

  /** No view can be written to, so none has options. */
  @Override
  protected Definition.View view(Definition.Header header) {
    return viewQuery(header, tokens.optionalNames());
  }

  @Override
  protected void indexWord() {
    tokens.accept("inverted");
    super.indexWord();
  }

  /** An index may be named as {@code table@index}. */
  @Override
  protected Definition.Target target(Definition.Kind kind) {
    Definition.Target target = super.target(kind);
    return kind == Definition.Kind.INDEX && tokens.accept("@")
        ? new Definition.Target(tokens.simpleName(), null)
        : target;
  }

  @Override
  public Command.Body alter() {
    throw tokens.at(Token.Kind.WORD) && !tokens.at("table")
        ? unsupported("ALTER")
        : tokens.unsupported("ALTER");
  }

  /** "CREATE TABLE", which may declare indexes and column families. */
  public static class Tables extends PostgresTableParser {
    protected Tables(Grammar grammar) {
      super(grammar);
    }

    @Override
    protected void element() {
      if (tokens.accept("index") || tokens.accept("inverted", "index")) {
        constraints.add(
            keys.ofTable(tokens.atName() ? tokens.name() : null, Definition.Uniqueness.NONE));
      } else if (tokens.accept("family")) {
        // Column families only lay out storage.
        if (!tokens.at("(")) {
          tokens.label();
        }
        tokens.optionalNames();
      } else {
        super.element();
      }
    }

    @Override
    protected void tableConstraint(@Nullable String name) {
      if (tokens.accept("unique", "index")) {
        constraints.add(
            keys.ofTable(tokens.atName() ? tokens.name() : name, Definition.Uniqueness.UNIQUE));
      } else {
        super.tableConstraint(name);
      }
    }
  }

  /** Every key is written as an index is, and has none of PostgreSQL's options. */
  public static class Keys extends PostgresKeyParser {
    protected Keys(Grammar grammar) {
      super(grammar);
    }

    @Override
    public Definition.Uniqueness uniqueness() {
      return Definition.Uniqueness.UNIQUE;
    }

    @Override
    protected List<SortKey> constraintParts() {
      return tokens.parenthesizedList(this::indexPart);
    }

    @Override
    protected SqlNode indexedExpression() {
      return grammar.expression();
    }

    @Override
    public SortKey conflictPart() {
      return indexPart();
    }

    @Override
    protected void refuseStorageOptions() {
      // The grammar has none, so what follows is a syntax error.
    }

    @Override
    protected Definition.Timing keyTiming() {
      if (tokens.atAny("deferrable", "initially")) {
        throw tokens.unsupported("a deferrable key");
      }
      return Definition.Timing.IMMEDIATE;
    }

    @Override
    protected @Nullable List<Integer> cleared(String event, List<String> referring) {
      return null;
    }
  }
}
