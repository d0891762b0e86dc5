package org.patois.postgresql.parse;

import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.parse.Grammar;
import org.patois.parse.Token;
import org.patois.parse.definition.KeyParser;
import org.patois.syntax.Definition;
import org.patois.syntax.Name;
import org.patois.syntax.SortKey;

/** The keys of "CREATE TABLE", "CREATE INDEX" and "INSERT" in PostgreSQL's manual. */
public class PostgresKeyParser extends KeyParser {
  protected PostgresKeyParser(Grammar grammar) {
    super(grammar);
  }

  @Override
  public Definition.Uniqueness uniqueness() {
    return !tokens.accept("nulls", "distinct") && tokens.accept("nulls", "not", "distinct")
        ? Definition.Uniqueness.NULLS_NOT_DISTINCT
        : Definition.Uniqueness.UNIQUE;
  }

  @Override
  public Definition.Key ofTable(@Nullable String name, Definition.Uniqueness uniqueness) {
    List<SortKey> parts = constraintParts();
    List<String> included = included();
    refuseStorageOptions();
    return new Definition.Key(name, uniqueness, parts, null, null, false, keyTiming(), included);
  }

  @Override
  public Definition.Key ofColumn(@Nullable String name, Name column, boolean primary) {
    Definition.Uniqueness uniqueness = primary ? Definition.Uniqueness.PRIMARY : uniqueness();
    refuseStorageOptions();
    return new Definition.Key(
        name, uniqueness, List.of(SortKey.of(column)), null, null, true, keyTiming(), List.of());
  }

  /** Parses the list of a primary key or unique constraint, which takes only columns. */
  protected List<SortKey> constraintParts() {
    if (tokens.at("using", "index")) {
      throw tokens.unsupported("a key made from an index");
    }
    return tokens.parenthesizedList(() -> SortKey.of(tokens.simpleName()));
  }

  List<String> included() {
    return tokens.acceptAny("include", "storing", "covering")
        ? tokens.parenthesizedList(tokens::name)
        : List.of();
  }

  protected void refuseStorageOptions() {
    if (tokens.at("with", "(") || tokens.at("tablespace") || tokens.at("using", "index")) {
      throw tokens.unsupported("a storage option of an index");
    }
  }

  /** Parses when a primary key or unique constraint is checked. */
  protected Definition.Timing keyTiming() {
    return timing();
  }

  /** The two clauses come in any order. */
  @Override
  public Definition.Timing timing() {
    Boolean deferred = initially();
    Boolean deferrable = null;
    if (atTiming()) {
      deferrable = !tokens.accept("not");
      tokens.expect("deferrable");
      deferred = deferred == null ? initially() : deferred;
    }
    if (!Boolean.TRUE.equals(deferred)) {
      return Boolean.TRUE.equals(deferrable)
          ? Definition.Timing.DEFERRABLE
          : Definition.Timing.IMMEDIATE;
    } else if (!Boolean.FALSE.equals(deferrable)) {
      return Definition.Timing.DEFERRED;
    }
    throw tokens.here(
        SqlState.SYNTAX_ERROR.error("constraint declared INITIALLY DEFERRED must be DEFERRABLE"));
  }

  @Override
  public SortKey conflictPart() {
    Token first = tokens.peek();
    SqlNode value = indexedValue();
    if (tokens.atAny("asc", "desc", "nulls")) {
      throw tokens.here(
          SqlState.INVALID_COLUMN_REFERENCE.error(
              "%s is not allowed in ON CONFLICT clause",
              tokens.at("nulls") ? "NULLS FIRST/LAST" : "ASC/DESC"));
    }
    return grammar.queries().sortKey(value, first);
  }

  @Override
  public SortKey indexPart() {
    Token first = tokens.peek();
    return grammar.queries().sortKey(indexedValue(), first);
  }

  private SqlNode indexedValue() {
    Token first = tokens.peek();
    SqlNode value = collated(indexedExpression(), first);
    if (tokens.atName() && tokens.peek().value().endsWith("_ops")) {
      // An operator class changes which searches an index serves, not what is unique.
      tokens.next();
    }
    return value;
  }

  /** Parses a name or a call; any other expression needs parentheses. */
  protected SqlNode indexedExpression() {
    if (tokens.at("(")) {
      return tokens.parenthesized(grammar::expression);
    }
    boolean call = tokens.peek(1).is("(") || (tokens.peek(1).is(".") && tokens.peek(3).is("("));
    return call ? grammar.operand() : tokens.simpleName();
  }

  @Override
  protected SqlIdentifier referencedTable() {
    return tokens.qualifiedName();
  }

  @Override
  protected boolean matchesFully() {
    if (tokens.at("partial")) {
      throw tokens.unsupported("MATCH PARTIAL");
    }
    return tokens.expectAny("full", "simple").equals("full");
  }

  @Override
  protected String event(Set<String> earlier) {
    if (earlier.contains(tokens.peek().key())) {
      throw tokens.unexpected();
    }
    return tokens.expectAny("delete", "update");
  }

  @Override
  protected @Nullable List<Integer> cleared(String event, List<String> referring) {
    if (!tokens.at("(")) {
      return null;
    } else if (!event.equals("delete")) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error(
          "a column list with SET NULL or SET DEFAULT is only supported for ON DELETE actions");
    }
    return tokens.parenthesizedList(
        () -> {
          String column = tokens.name();
          if (!referring.contains(column)) {
            throw SqlState.INVALID_COLUMN_REFERENCE.error(
                "column \"%s\" referenced in ON DELETE SET action must be part of foreign key",
                column);
          }
          return referring.indexOf(column);
        });
  }
}
