package org.patois.syntax;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** The body of a CREATE or DROP statement. */
public sealed interface Definition extends Command.Body {
  /** The kinds of object. */
  enum Kind {
    TABLE,
    VIEW,
    INDEX,
    TYPE,
    FUNCTION,
    SEQUENCE
  }

  /** What every CREATE starts with. */
  record Header(SqlIdentifier name, boolean temporary, boolean ifNotExists, boolean orReplace) {}

  /** How a column gets a value that no statement gives. */
  enum Generation {
    NONE,
    /** The expression is a default. */
    DEFAULT,
    /** The expression always applies. */
    COMPUTED,
    IDENTITY_ALWAYS,
    IDENTITY_BY_DEFAULT
  }

  /** A column; its constraints are listed with the table's. */
  record Column(
      String name,
      @Nullable TypeName type,
      @Nullable String collation,
      Generation generation,
      @Nullable SqlNode expression,
      Map<String, Long> sequenceOptions,
      boolean virtual) {}

  /** A constraint or index within CREATE TABLE. */
  sealed interface Constraint {}

  /** NOT NULL. */
  record NotNull(String column, OnConflict onConflict) implements Constraint {}

  /** CHECK; the column is that on which it was written. */
  record Check(@Nullable String name, @Nullable String column, SqlNode condition, String text)
      implements Constraint {}

  /** What an index promises. */
  enum Uniqueness {
    NONE,
    UNIQUE,
    NULLS_NOT_DISTINCT,
    PRIMARY,
    /** A primary key with AUTOINCREMENT. */
    PRIMARY_INCREASING
  }

  /** When a constraint is checked. */
  enum Timing {
    /** Not deferrable. */
    IMMEDIATE,
    /** At the end of each statement, unless the transaction says otherwise. */
    DEFERRABLE,
    /** At COMMIT, unless the transaction says otherwise. */
    DEFERRED
  }

  /**
   * A primary key, unique constraint or index.
   *
   * @param onConflict null where none is written
   * @param included the columns that the index stores besides its keys
   */
  record Key(
      @Nullable String name,
      Uniqueness uniqueness,
      List<SortKey> parts,
      @Nullable SqlNode predicate,
      @Nullable OnConflict onConflict,
      boolean onColumn,
      Timing timing,
      List<String> included)
      implements Constraint {}

  /** What a foreign key does when the row that it refers to goes or changes. */
  enum Referral {
    NO_ACTION,
    RESTRICT,
    CASCADE,
    SET_NULL,
    SET_DEFAULT
  }

  /**
   * A foreign key.
   *
   * @param cleared the places among its columns of those that SET NULL or SET DEFAULT changes on
   *     DELETE; empty for all
   */
  record Reference(
      @Nullable String name,
      List<String> columns,
      SqlIdentifier table,
      List<String> referenced,
      Referral onDelete,
      Referral onUpdate,
      List<Integer> cleared,
      boolean matchFull,
      Timing timing)
      implements Constraint {
    public Reference timed(Timing other) {
      return new Reference(
          name, columns, table, referenced, onDelete, onUpdate, cleared, matchFull, other);
    }
  }

  /** What LIKE can copy besides names, types and NOT NULL. No table has the last four. */
  enum Copied {
    CONSTRAINTS,
    DEFAULTS,
    GENERATED,
    IDENTITY,
    INDEXES,
    COMMENTS,
    COMPRESSION,
    STATISTICS,
    STORAGE
  }

  /** {@code LIKE table}, whose columns go before the column at a position. */
  record Like(SqlIdentifier table, int position, Set<Copied> including) implements Constraint {}

  /** CREATE TABLE with a list of columns. */
  record Table(
      Header header,
      List<Column> columns,
      List<Constraint> constraints,
      boolean withoutRowId,
      boolean strict)
      implements Definition {}

  /** CREATE TABLE ... AS. */
  record TableAs(Header header, List<String> columns, SqlNode query, boolean withData)
      implements Definition {}

  /** Which conditions a row that is written through a view must meet. */
  enum CheckOption {
    NONE,
    /** The view's own. */
    LOCAL,
    /** Also those of the views below it. */
    CASCADED
  }

  /** CREATE VIEW, with the words of its query in lower case. */
  record View(
      Header header,
      List<String> columns,
      SqlNode query,
      Set<String> words,
      CheckOption checkOption)
      implements Definition {}

  /** CREATE INDEX. The header names the table, and the schema is that written before the index. */
  record Index(Header header, @Nullable String schema, Key key, String method, boolean concurrently)
      implements Definition {}

  /** CREATE TYPE ... AS (fields). */
  record Composite(Header header, List<Column> fields) implements Definition {}

  /** CREATE TYPE ... AS ENUM. */
  record Enumeration(Header header, List<String> labels) implements Definition {}

  /**
   * CREATE SEQUENCE, with its options by keyword: start, increment, minvalue, maxvalue, cycle, and
   * bytes for its type.
   */
  record Counter(Header header, Map<String, Long> options) implements Definition {}

  /** A parameter of a function, or a column of its result. */
  record Parameter(
      @Nullable String name, TypeName type, @Nullable SqlNode fallback, boolean variadic) {}

  /**
   * CREATE FUNCTION ... LANGUAGE SQL.
   *
   * @param result null where the outputs give it
   * @param traits its other keywords: strict, immutable, stable, setof; and unquoted, for such a
   *     body
   */
  record SqlRoutine(
      Header header,
      List<Parameter> inputs,
      List<Parameter> outputs,
      @Nullable TypeName result,
      Set<String> traits,
      List<SqlNode> body)
      implements Definition {}

  /** An object to drop; a function may come with its parameter types. */
  record Target(SqlIdentifier name, @Nullable List<TypeName> parameters) {}

  /** DROP. */
  record Drop(Kind kind, List<Target> targets, boolean ifExists, boolean cascade)
      implements Definition {}
}
