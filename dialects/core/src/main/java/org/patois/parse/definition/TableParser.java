package org.patois.parse.definition;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.parse.Grammar;
import org.patois.parse.Parser;
import org.patois.parse.Token;
import org.patois.syntax.Definition;
import org.patois.syntax.Name;
import org.patois.syntax.OnConflict;

/** Parses the columns and constraints of one table. */
public abstract class TableParser extends Parser {
  protected final List<Definition.Column> columns = new ArrayList<>();
  protected final List<Definition.Constraint> constraints = new ArrayList<>();
  protected final KeyParser keys;

  protected TableParser(Grammar grammar) {
    super(grammar);
    this.keys = grammar.keys();
  }

  /** Parses from the opening parenthesis of CREATE TABLE to its end. */
  public abstract Definition.Table table(Definition.Header header);

  /** Parses what follows a column's name, and adds its constraints to the table's. */
  protected abstract void column(String name);

  /** Parses CHECK, on a column or, where that is null, on the table. */
  protected abstract void check(@Nullable String name, @Nullable String column);

  /** Parses the one column or constraint that ALTER TABLE adds. */
  public Definition.Table addition(SqlIdentifier table) {
    if (tokens.at("like")) {
      throw tokens.unexpected();
    }
    element();
    return new Definition.Table(
        new Definition.Header(table, false, false, false), columns, constraints, false, false);
  }

  protected boolean atColumnEnd() {
    return tokens.atAny(",", ")", ";") || tokens.at(Token.Kind.END);
  }

  protected boolean atTableConstraint() {
    return tokens.atAny("constraint", "primary", "unique", "check", "foreign");
  }

  protected void element() {
    if (atTableConstraint()) {
      tableConstraint(tokens.accept("constraint") ? tokens.name() : null);
    } else {
      column(tokens.name());
    }
  }

  protected void tableConstraint(@Nullable String name) {
    if (tokens.accept("primary", "key")) {
      constraints.add(keys.ofTable(name, Definition.Uniqueness.PRIMARY));
    } else if (tokens.accept("unique")) {
      constraints.add(keys.ofTable(name, keys.uniqueness()));
    } else if (tokens.at("check")) {
      check(name, null);
    } else if (tokens.at("exclude")) {
      throw tokens.unsupported("EXCLUDE");
    } else {
      tokens.expect("foreign", "key");
      constraints.add(keys.reference(name, tokens.parenthesizedList(tokens::name)));
    }
  }

  /** Parses a constraint on a column, and says whether one was next. */
  protected final boolean columnConstraint(@Nullable String name, String column) {
    Token first = tokens.peek();
    if (tokens.accept("not", "null")) {
      constraints.add(
          new Definition.NotNull(
              column, Objects.requireNonNullElse(keys.onConflict(), OnConflict.ABORT)));
    } else if (tokens.accept("null")) {
      keys.onConflict();
    } else if (tokens.accept("primary", "key") || tokens.accept("unique")) {
      constraints.add(
          keys.ofColumn(name, new Name(List.of(column), tokens.place(first)), first.is("primary")));
    } else if (tokens.at("check")) {
      check(name, column);
    } else if (tokens.at("references")) {
      constraints.add(keys.reference(name, List.of(column)));
    } else {
      return false;
    }
    return true;
  }

  /** Parses the expression of a generated column, with the words before it. */
  protected final SqlNode computation() {
    tokens.accept("generated", "always");
    tokens.expect("as");
    return tokens.parenthesized(grammar::expression);
  }
}
