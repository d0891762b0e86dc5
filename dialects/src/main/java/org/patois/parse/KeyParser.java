package org.patois.parse;

import com.google.common.base.Ascii;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.syntax.Definition;
import org.patois.syntax.Form;
import org.patois.syntax.OnConflict;
import org.patois.syntax.SortKey;

/** Parses primary, unique and foreign keys, and the keys of indexes and upserts. */
final class KeyParser {
  private final Grammar grammar;
  private final Tokens tokens;
  private final boolean postgres;

  KeyParser(Grammar grammar) {
    this.grammar = grammar;
    this.tokens = grammar.tokens;
    this.postgres = !grammar.sqlite && !grammar.cockroach;
  }

  /** Parses what follows UNIQUE, up to the columns. */
  Definition.Uniqueness uniqueness() {
    return postgres
            && !tokens.accept("nulls", "distinct")
            && tokens.accept("nulls", "not", "distinct")
        ? Definition.Uniqueness.NULLS_NOT_DISTINCT
        : Definition.Uniqueness.UNIQUE;
  }

  /** A key that is written after the columns, from its parenthesis on. */
  Definition.Key ofTable(@Nullable String name, Definition.Uniqueness uniqueness) {
    if (postgres && tokens.at("using", "index")) {
      throw tokens.unsupported("a key made from an index");
    }
    tokens.expect("(");
    List<SortKey> parts = tokens.list(postgres ? this::column : this::indexPart);
    boolean increasing =
        grammar.sqlite
            && uniqueness == Definition.Uniqueness.PRIMARY
            && tokens.accept("autoincrement");
    tokens.expect(")");
    List<String> included = included();
    refuseStorageOptions();
    return new Definition.Key(
        name,
        increasing ? Definition.Uniqueness.PRIMARY_INCREASING : uniqueness,
        parts,
        null,
        onConflict(),
        false,
        keyTiming(),
        included);
  }

  /** A key that is written on a column, after PRIMARY KEY or UNIQUE, which starts at a token. */
  Definition.Key ofColumn(@Nullable String name, String column, Token first) {
    boolean primary = first.is("primary");
    Definition.Uniqueness uniqueness = primary ? Definition.Uniqueness.PRIMARY : uniqueness();
    boolean descending =
        grammar.sqlite && primary && !tokens.accept("asc") && tokens.accept("desc");
    SortKey part =
        new SortKey(new SqlIdentifier(column, first.pos()), descending, null, tokens.span(first));
    refuseStorageOptions();
    OnConflict onConflict = onConflict();
    if (primary && grammar.sqlite && tokens.accept("autoincrement")) {
      uniqueness = Definition.Uniqueness.PRIMARY_INCREASING;
    }
    return new Definition.Key(
        name, uniqueness, List.of(part), null, onConflict, true, keyTiming(), List.of());
  }

  private SortKey column() {
    Token first = tokens.peek();
    return new SortKey(tokens.simpleName(), false, null, tokens.span(first));
  }

  List<String> included() {
    return !grammar.sqlite && tokens.acceptAny("include", "storing", "covering")
        ? tokens.parenthesizedList(tokens::name)
        : List.of();
  }

  void refuseStorageOptions() {
    if (postgres
        && (tokens.at("with", "(") || tokens.at("tablespace") || tokens.at("using", "index"))) {
      throw tokens.unsupported("a storage option of an index");
    }
  }

  @Nullable OnConflict onConflict() {
    return grammar.sqlite && tokens.accept("on", "conflict")
        ? new MutationParser(grammar).resolution()
        : null;
  }

  private Definition.Timing keyTiming() {
    if (grammar.cockroach && tokens.atAny("deferrable", "initially")) {
      throw tokens.unsupported("a deferrable key");
    }
    return postgres ? timing() : Definition.Timing.IMMEDIATE;
  }

  boolean atTiming() {
    return tokens.at("deferrable") || tokens.at("not", "deferrable");
  }

  /** Parses DEFERRABLE and INITIALLY, which outside SQLite come in any order. */
  Definition.Timing timing() {
    Boolean deferred = grammar.sqlite ? null : initially();
    Boolean deferrable = null;
    if (atTiming()) {
      deferrable = !tokens.accept("not");
      tokens.expect("deferrable");
      deferred = deferred == null ? initially() : deferred;
    }
    if (!Boolean.TRUE.equals(deferred)) {
      return Boolean.TRUE.equals(deferrable) && !grammar.sqlite
          ? Definition.Timing.DEFERRABLE
          : Definition.Timing.IMMEDIATE;
    } else if (!Boolean.FALSE.equals(deferrable)) {
      return Definition.Timing.DEFERRED;
    } else if (grammar.sqlite) {
      return Definition.Timing.IMMEDIATE;
    }
    throw tokens.here(
        SqlState.SYNTAX_ERROR.error("constraint declared INITIALLY DEFERRED must be DEFERRABLE"));
  }

  private @Nullable Boolean initially() {
    return tokens.accept("initially")
        ? tokens.expectAny("deferred", "immediate").equals("deferred")
        : null;
  }

  /** The keys after ON CONFLICT. */
  List<SortKey> conflictTarget() {
    return tokens.parenthesizedList(
        () -> {
          Token first = tokens.peek();
          SqlNode value = indexedValue();
          if (postgres && tokens.atAny("asc", "desc", "nulls")) {
            throw tokens.here(
                SqlState.INVALID_COLUMN_REFERENCE.error(
                    "%s is not allowed in ON CONFLICT clause",
                    tokens.at("nulls") ? "NULLS FIRST/LAST" : "ASC/DESC"));
          }
          return ordered(value, first);
        });
  }

  SortKey indexPart() {
    Token first = tokens.peek();
    return ordered(indexedValue(), first);
  }

  private SqlNode indexedValue() {
    Token first = tokens.peek();
    SqlNode value =
        postgres
            ? nameOrCall()
            : grammar.sqlite && tokens.at(Token.Kind.STRING)
                ? tokens.simpleName()
                : grammar.expression();
    if (tokens.accept("collate")) {
      value = tokens.phrase(Form.COLLATE, new TypeParser(grammar).collation(), first, value);
    }
    if (!grammar.sqlite && tokens.atName() && tokens.peek().value().endsWith("_ops")) {
      // An operator class changes which searches an index serves, not what is unique.
      tokens.next();
    }
    return value;
  }

  /** Any other expression needs parentheses. */
  private SqlNode nameOrCall() {
    if (tokens.at("(")) {
      return tokens.parenthesized(grammar::expression);
    }
    boolean call = tokens.peek(1).is("(") || (tokens.peek(1).is(".") && tokens.peek(3).is("("));
    return call ? new OperandParser(grammar).operand() : tokens.simpleName();
  }

  private SortKey ordered(SqlNode value, Token first) {
    SortKey part = grammar.queries().sortKey(value, first);
    if (grammar.sqlite && part.nullsFirst != null) {
      throw tokens.here(
          SqlState.SYNTAX_ERROR.error(
              "unsupported use of NULLS %s", part.nullsFirst ? "FIRST" : "LAST"));
    }
    return part;
  }

  /** A foreign key of some columns, from REFERENCES on. */
  Definition.Reference reference(@Nullable String name, List<String> referring) {
    tokens.expect("references");
    SqlIdentifier table = grammar.sqlite ? tokens.simpleName() : tokens.qualifiedName();
    List<String> referenced = tokens.optionalNames();
    Map<String, Definition.Referral> actions = new HashMap<>();
    List<Integer> cleared = List.of();
    boolean full = false;
    while (tokens.atAny("on", "match")) {
      if (tokens.accept("match")) {
        full = matchesFully();
        continue;
      }
      tokens.expect("on");
      if (!grammar.sqlite && (tokens.at("insert") || actions.containsKey(tokens.peek().key()))) {
        throw tokens.unexpected();
      }
      String event = tokens.expectAny("delete", "update", "insert");
      boolean sets = tokens.at("set");
      actions.put(event, referral());
      if (postgres && sets && tokens.at("(")) {
        cleared = cleared(event, referring);
      }
    }
    return new Definition.Reference(
        name,
        referring,
        table,
        referenced,
        actions.getOrDefault("delete", Definition.Referral.NO_ACTION),
        actions.getOrDefault("update", Definition.Referral.NO_ACTION),
        cleared,
        full,
        timing());
  }

  /** SQLite parses MATCH and always applies SIMPLE. */
  private boolean matchesFully() {
    if (tokens.at("partial") && !grammar.sqlite) {
      throw tokens.unsupported("MATCH PARTIAL");
    }
    return tokens.expectAny("full", "simple", "partial").equals("full") && !grammar.sqlite;
  }

  private Definition.Referral referral() {
    if (tokens.accept("no", "action")) {
      return Definition.Referral.NO_ACTION;
    }
    String words =
        tokens.accept("set")
            ? "set_" + tokens.expectAny("null", "default")
            : tokens.expectAny("restrict", "cascade");
    return Definition.Referral.valueOf(Ascii.toUpperCase(words));
  }

  private List<Integer> cleared(String event, List<String> referring) {
    if (!event.equals("delete")) {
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
