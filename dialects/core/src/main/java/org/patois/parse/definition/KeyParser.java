package org.patois.parse.definition;

import com.google.common.base.Ascii;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.parse.Grammar;
import org.patois.parse.Parser;
import org.patois.parse.Token;
import org.patois.syntax.Collate;
import org.patois.syntax.Definition;
import org.patois.syntax.Name;
import org.patois.syntax.OnConflict;
import org.patois.syntax.SortKey;

/** Parses primary, unique and foreign keys, and the keys of indexes and upserts. */
public abstract class KeyParser extends Parser {
  protected KeyParser(Grammar grammar) {
    super(grammar);
  }

  /** Parses a key that is written after the columns, from its parenthesis on. */
  public abstract Definition.Key ofTable(@Nullable String name, Definition.Uniqueness uniqueness);

  /** Parses a key that is written on a column, after PRIMARY KEY or UNIQUE. */
  public abstract Definition.Key ofColumn(@Nullable String name, Name column, boolean primary);

  /** Parses a column or expression of an index, with its direction. */
  public abstract SortKey indexPart();

  /** Parses DEFERRABLE and INITIALLY, if they are next. */
  public abstract Definition.Timing timing();

  protected abstract SqlIdentifier referencedTable();

  /** Parses what follows MATCH, and says whether the key must match fully. */
  protected abstract boolean matchesFully();

  /** Parses the word after the ON of a foreign key, given the earlier ones. */
  protected abstract String event(Set<String> earlier);

  /** Parses the columns that may follow SET NULL or SET DEFAULT; returns null if there are none. */
  protected @Nullable List<Integer> cleared(String event, List<String> referring) {
    return null;
  }

  /** Parses one of the keys after ON CONFLICT. */
  public SortKey conflictPart() {
    return indexPart();
  }

  /** Parses what follows UNIQUE, up to the columns. */
  public Definition.Uniqueness uniqueness() {
    return Definition.Uniqueness.UNIQUE;
  }

  /** Parses what a constraint does with a row that breaks it; null if that is not written. */
  public @Nullable OnConflict onConflict() {
    return null;
  }

  public boolean atTiming() {
    return tokens.at("deferrable") || tokens.at("not", "deferrable");
  }

  protected @Nullable Boolean initially() {
    return tokens.accept("initially")
        ? tokens.expectAny("deferred", "immediate").equals("deferred")
        : null;
  }

  /** Parses the COLLATE of a key's value, if it has one. */
  protected final SqlNode collated(SqlNode value, Token first) {
    return tokens.accept("collate")
        ? new Collate(value, grammar.types().collation(), tokens.span(first))
        : value;
  }

  /** A foreign key of some columns, from REFERENCES on. */
  public Definition.Reference reference(@Nullable String name, List<String> referring) {
    tokens.expect("references");
    SqlIdentifier table = referencedTable();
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
      String event = event(actions.keySet());
      boolean sets = tokens.at("set");
      actions.put(event, referral());
      if (sets) {
        cleared = Objects.requireNonNullElse(cleared(event, referring), cleared);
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
}
