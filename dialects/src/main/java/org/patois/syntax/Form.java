package org.patois.syntax;

import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSpecialOperator;

/** The kinds of {@link Phrase}. Each comment gives the phrase's word, if any, and its operands. */
public enum Form {
  /** Digits as written, without underscores; a sign may lead. */
  NUMBER,
  STRING,
  /** Text that starts with b (binary) or x (hexadecimal). */
  BITS,
  /** One character for each byte. */
  BYTES,
  /** "true" or "false". */
  BOOLEAN,
  NULL,
  DEFAULT,
  /** The number, from 1. */
  PARAMETER,
  /** CockroachDB's {@code @n}. */
  ORDINAL,
  /** A {@code SqlIdentifier}. */
  NAME,
  /** No operand, or the table name whose columns it stands for. */
  STAR,
  /** The symbol; one operand or two. */
  OPERATOR,
  AND,
  OR,
  NOT,
  IS_NULL,
  IS_NOT_NULL,
  /** "true", "false" or "unknown"; the value. */
  IS_TRUTH,
  /** SQLite's IS; both sides. */
  IS,
  IS_DISTINCT,
  /** The value, then types. */
  IS_OF,
  /** "symmetric" or nothing; value, low, high. */
  BETWEEN,
  /** The value, then the items. */
  IN_LIST,
  /** The value and the query. */
  IN_QUERY,
  /** The operator; the value and an array, tuple or query. */
  ANY,
  ALL,
  /** The value and its type. */
  CAST,
  ANNOTATE,
  /** The collation; the value. */
  COLLATE,
  /** Conditions and results by turns, then the ELSE. */
  CASE,
  /** The subject, then as CASE. */
  SIMPLE_CASE,
  /** The keyword ("coalesce", "nullif", ...) of a call that is no function; its arguments. */
  CONDITIONAL,
  FUNCTION,
  /** The parameter's name; the value. */
  NAMED_ARGUMENT,
  ARRAY,
  ARRAY_QUERY,
  /** "row" if that word is written; the fields. */
  ROW,
  /** CockroachDB's {@code ((1, 2) AS a, b)}: the row, then the labels. */
  LABELLED_ROW,
  /** The field's name; the row. */
  FIELD,
  /** CockroachDB's {@code (t.*)}, which stays one value; the STAR or ALL_FIELDS. */
  WHOLE_ROW,
  /** {@code (row).*}. */
  ALL_FIELDS,
  /** The container, then an index or a SLICE for each pair of brackets. */
  SUBSCRIPT,
  /** The bounds, each DEFAULT where it is left out. */
  SLICE,
  EXISTS,
  SUBQUERY,
  TYPE,
  SORT_KEY,
  WINDOW,
  /** An item of a select list. */
  ITEM,
  ROLLUP,
  CUBE,
  GROUPING_SETS,
  /** A FETCH count with WITH TIES. */
  WITH_TIES,
  /** "all" or nothing; both queries. */
  UNION,
  INTERSECT,
  EXCEPT,
  /** A query under FOR UPDATE or FOR SHARE. */
  LOCKING,
  /** A ROW for each row. */
  VALUES,
  /** An item of FROM. */
  TABLE,
  /** INSERT, UPDATE or DELETE. */
  MUTATION,
  /** Any other statement that is no query. */
  COMMAND,
  /** One of Calcite's own query nodes. */
  QUERY;

  private final SqlOperator operator = new SqlSpecialOperator(name(), SqlKind.OTHER);

  SqlOperator operator() {
    return operator;
  }

  public static Form of(SqlNode node) {
    return node instanceof Phrase phrase
        ? phrase.form()
        : node instanceof SqlIdentifier ? NAME : QUERY;
  }
}
