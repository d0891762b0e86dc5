package org.patois.error;

import org.jspecify.annotations.Nullable;

/**
 * The errors that the families word differently. Each has PostgreSQL's words here; a file named
 * after a family, beside this class, holds that family's where they differ.
 */
public enum Problem {
  AGGREGATE_IN_GROUP_BY(SqlState.GROUPING_ERROR, "aggregate functions are not allowed in %s"),
  AMBIGUOUS_COLUMN(SqlState.AMBIGUOUS_COLUMN, "column reference \"%s\" is ambiguous"),
  CHECK_FAILED(
      SqlState.CHECK_VIOLATION, "new row for relation \"%s\" violates check constraint \"%s\""),
  CIRCULAR_VIEW(
      SqlState.INVALID_OBJECT_DEFINITION,
      "infinite recursion detected in rules for relation \"%s\""),
  COLUMN_IN_DEFAULT(
      SqlState.FEATURE_NOT_SUPPORTED, "cannot use column reference in DEFAULT expression"),
  DISTINCT_WINDOW(
      SqlState.FEATURE_NOT_SUPPORTED, "DISTINCT is not implemented for window functions"),
  DROP_OTHER_KIND(SqlState.WRONG_OBJECT_TYPE, "\"%s\" is not a %s"),
  DUPLICATE_COLUMN(SqlState.DUPLICATE_COLUMN, "column \"%s\" specified more than once"),
  DUPLICATE_KEY(SqlState.UNIQUE_VIOLATION, "duplicate key value violates unique constraint \"%s\""),
  DUPLICATE_RANGE(SqlState.DUPLICATE_ALIAS, "table name \"%s\" specified more than once"),
  DUPLICATE_TABLE(SqlState.DUPLICATE_TABLE, "relation \"%s\" already exists"),
  DUPLICATE_WITH_ITEM(SqlState.DUPLICATE_ALIAS, "WITH query name \"%s\" specified more than once"),
  EXECUTE_ARGUMENT_TYPE(
      SqlState.DATATYPE_MISMATCH,
      "parameter $%d of type %s cannot be coerced to the expected type %s"),
  FILTERED_WINDOW(
      SqlState.FEATURE_NOT_SUPPORTED,
      "FILTER is not implemented for non-aggregate window functions"),
  FRAME_ENDS_BEFORE_START(
      SqlState.WINDOWING_ERROR, "frame starting from %s row cannot have preceding rows"),
  FRAME_UNBOUNDED(SqlState.WINDOWING_ERROR, "frame %s cannot be UNBOUNDED %s"),
  INSERT_GENERATED(
      SqlState.GENERATED_ALWAYS, "cannot insert a non-DEFAULT value into column \"%s\""),
  INSERT_LIST_WIDTH(SqlState.SYNTAX_ERROR, "INSERT has more %s"),
  INSERT_WIDTH(SqlState.SYNTAX_ERROR, "INSERT has more %s"),
  INVALID_CAST(SqlState.CANNOT_COERCE, "cannot cast type %s to %s"),
  IN_COLUMNS(SqlState.SYNTAX_ERROR, "subquery has too %3$s columns"),
  MISPLACED_AGGREGATE(SqlState.GROUPING_ERROR, "aggregate functions are not allowed in %s"),
  MISPLACED_SET(SqlState.FEATURE_NOT_SUPPORTED, "set-returning functions are not allowed in %s"),
  MISPLACED_SUBQUERY(SqlState.FEATURE_NOT_SUPPORTED, "cannot use subquery in %s"),
  MISPLACED_WINDOW(SqlState.WINDOWING_ERROR, "window functions are not allowed in %s"),
  MISSING_OVER(SqlState.WRONG_OBJECT_TYPE, "window function %s requires an OVER clause"),
  MODIFY_VIEW(SqlState.FEATURE_NOT_SUPPORTED, "changing the view \"%s\" is not supported"),
  MULTIPLE_COLLATE(SqlState.SYNTAX_ERROR, "multiple COLLATE clauses not allowed"),
  MULTIPLE_PRIMARY_KEYS(
      SqlState.INVALID_TABLE_DEFINITION, "multiple primary keys for table \"%s\" are not allowed"),
  MUTUAL_RECURSION(
      SqlState.FEATURE_NOT_SUPPORTED, "mutual recursion between WITH items is not implemented"),
  NEGATIVE_LIMIT(SqlState.INVALID_ROW_COUNT_IN_LIMIT, "LIMIT must not be negative"),
  NEGATIVE_OFFSET(SqlState.INVALID_ROW_COUNT_IN_OFFSET, "OFFSET must not be negative"),
  NESTED_AGGREGATE(SqlState.GROUPING_ERROR, "aggregate function calls cannot be nested"),
  NESTED_SET_IN_FROM(
      SqlState.FEATURE_NOT_SUPPORTED, "set-returning functions must appear at top level of FROM"),
  NESTED_TRANSACTION(SqlState.ACTIVE_TRANSACTION, "there is already a transaction in progress"),
  NESTED_WINDOW(SqlState.WINDOWING_ERROR, "window function calls cannot be nested"),
  NOT_AN_AGGREGATE(SqlState.WRONG_OBJECT_TYPE, "%s specified, but %s is not an aggregate function"),
  NOT_A_WINDOW_FUNCTION(
      SqlState.WRONG_OBJECT_TYPE,
      "OVER specified, but %s is not a window function nor an aggregate function"),
  NOT_AN_INTEGER(SqlState.DATATYPE_MISMATCH, "datatype mismatch"),
  NOT_IMMUTABLE(SqlState.INVALID_OBJECT_DEFINITION, "functions in %s must be marked IMMUTABLE"),
  NOT_SUBSCRIPTABLE(
      SqlState.DATATYPE_MISMATCH,
      "cannot subscript type %s because it does not support subscripting"),
  NO_ARBITER(
      SqlState.INVALID_COLUMN_REFERENCE,
      "there is no unique or exclusion constraint matching the ON CONFLICT specification"),
  NO_PARENT_KEY(
      SqlState.INVALID_FOREIGN_KEY,
      "there is no unique constraint matching given keys for referenced table \"%s\""),
  NO_PARENT_ROW(
      SqlState.FOREIGN_KEY_VIOLATION,
      "insert or update on table \"%s\" violates foreign key constraint \"%s\""),
  NO_RETURNING(
      SqlState.FEATURE_NOT_SUPPORTED, "WITH query \"%s\" does not have a RETURNING clause"),
  NO_SUCH_COLUMN(SqlState.UNDEFINED_COLUMN, "column \"%s\" does not exist"),
  NO_SUCH_FUNCTION_SCHEMA(SqlState.INVALID_SCHEMA_NAME, "schema \"%s\" does not exist"),
  NO_SUCH_INDEX(SqlState.UNDEFINED_OBJECT, "index \"%s\" not found"),
  NO_SUCH_INSERT_COLUMN(
      SqlState.UNDEFINED_COLUMN, "column \"%s\" of relation \"%s\" does not exist"),
  NO_SUCH_RANGE(SqlState.UNDEFINED_TABLE, "missing FROM-clause entry for table \"%s\""),
  NO_SUCH_SAVEPOINT(SqlState.INVALID_SAVEPOINT, "savepoint \"%s\" does not exist"),
  NO_SUCH_SCHEMA(SqlState.INVALID_SCHEMA_NAME, "schema \"%s\" does not exist"),
  NO_SUCH_SETTING(
      SqlState.FEATURE_NOT_SUPPORTED, "configuration parameter \"%s\" is not supported"),
  NO_SUCH_STAR_RANGE(SqlState.UNDEFINED_TABLE, "missing FROM-clause entry for table \"%s\""),
  NO_SUCH_TABLE(SqlState.UNDEFINED_TABLE, "relation \"%s\" does not exist"),
  NO_SUCH_UPDATE_COLUMN(
      SqlState.UNDEFINED_COLUMN, "column \"%s\" of relation \"%s\" does not exist"),
  NO_SUCH_WINDOW(SqlState.UNDEFINED_OBJECT, "window \"%s\" does not exist"),
  NO_TRANSACTION(SqlState.NO_ACTIVE_TRANSACTION, "%s can only be used in transaction blocks"),
  NULL_IN_COLUMN(
      SqlState.NOT_NULL_VIOLATION,
      "null value in column \"%s\" of relation \"%s\" violates not-null constraint"),
  ORDERED_WINDOW(
      SqlState.FEATURE_NOT_SUPPORTED, "aggregate ORDER BY is not implemented for window functions"),
  PARENT_ROW_IN_USE(
      SqlState.FOREIGN_KEY_VIOLATION,
      "update or delete on table \"%s\" violates foreign key constraint \"%s\" on table \"%s\""),
  POSITION_OUT_OF_RANGE(SqlState.INVALID_COLUMN_REFERENCE, "%s position %d is not in select list"),
  QUANTIFIER_NEEDS_ARRAY(
      SqlState.WRONG_OBJECT_TYPE, "op ANY/ALL (array) requires array on right side"),
  RANGE_NEEDS_ONE_KEY(
      SqlState.WINDOWING_ERROR,
      "RANGE with offset PRECEDING/FOLLOWING requires exactly one ORDER BY column"),
  RECURSION_AGGREGATES(
      SqlState.INVALID_RECURSION,
      "aggregate functions are not allowed in a recursive query's recursive term"),
  RECURSION_IN_SEED(
      SqlState.INVALID_RECURSION,
      "recursive reference to query \"%s\" must not appear within its non-recursive term"),
  RECURSION_MISPLACED(
      SqlState.INVALID_RECURSION, "recursive reference to query \"%s\" must not appear within %s"),
  RECURSION_MODIFIES(
      SqlState.INVALID_RECURSION,
      "recursive query \"%s\" must not contain data-modifying statements"),
  RECURSION_TWICE(
      SqlState.INVALID_RECURSION,
      "recursive reference to query \"%s\" must not appear more than once"),
  RECURSION_WITHOUT_UNION(
      SqlState.INVALID_RECURSION,
      "recursive query \"%s\" does not have the form non-recursive-term UNION [ALL] recursive-term"),
  ROW_MISUSED(SqlState.DATATYPE_MISMATCH, "row value misused"),
  ROW_SIZES_DIFFER(SqlState.SYNTAX_ERROR, "unequal number of entries in row expressions"),
  SET_COLUMNS_DIFFER(SqlState.SYNTAX_ERROR, "each %s query must have the same number of columns"),
  STAR_WITHOUT_TABLES(SqlState.SYNTAX_ERROR, "SELECT * with no tables specified is not valid"),
  SUBQUERY_COLUMNS(SqlState.SYNTAX_ERROR, "subquery must return only one column"),
  SUBSCRIPT_TYPE(SqlState.DATATYPE_MISMATCH, "array subscript must have type integer"),
  TYPES_DO_NOT_MATCH(SqlState.DATATYPE_MISMATCH, "%s types %s and %s cannot be matched"),
  UNEXPECTED_END(SqlState.SYNTAX_ERROR, "syntax error at end of input"),
  UNEXPECTED_TOKEN(SqlState.SYNTAX_ERROR, "syntax error at or near \"%s\""),
  UNGROUPED_COLUMN(
      SqlState.GROUPING_ERROR,
      "column \"%s.%s\" must appear in the GROUP BY clause or be used in an aggregate function"),
  UPDATE_GENERATED(SqlState.GENERATED_ALWAYS, "column \"%s\" can only be updated to DEFAULT"),
  UPDATE_WIDTH(SqlState.SYNTAX_ERROR, "number of columns does not match number of values"),
  USING_COLUMN_MISSING(
      SqlState.UNDEFINED_COLUMN,
      "column \"%s\" specified in USING clause does not exist in %s table"),
  VALUES_LENGTHS_DIFFER(SqlState.SYNTAX_ERROR, "VALUES lists must all be the same length"),
  VIEW_COLUMNS(SqlState.SYNTAX_ERROR, "CREATE VIEW specifies more column names than columns"),
  WINDOW_FRAME_OVERRIDE(
      SqlState.WINDOWING_ERROR, "cannot copy window \"%s\" because it has a frame clause"),
  WINDOW_IN_AGGREGATE(
      SqlState.GROUPING_ERROR, "aggregate function calls cannot contain window function calls"),
  WINDOW_ORDER_OVERRIDE(
      SqlState.WINDOWING_ERROR, "cannot override ORDER BY clause of window \"%s\""),
  WINDOW_PARTITION_OVERRIDE(
      SqlState.WINDOWING_ERROR, "cannot override PARTITION BY clause of window \"%s\""),
  WITH_COLUMNS(
      SqlState.INVALID_COLUMN_REFERENCE,
      "WITH query \"%s\" has %d columns available but %d columns specified"),
  WRONG_ARGUMENT_TYPE(SqlState.DATATYPE_MISMATCH, "argument of %s must be type %s, not type %s"),
  WRONG_CLASS_OF_VALUE(SqlState.DATATYPE_MISMATCH, "cannot store %s value in %s column %s"),
  WRONG_COLUMN_TYPE(
      SqlState.DATATYPE_MISMATCH, "column \"%s\" is of type %s but expression is of type %s");

  private final SqlState state;
  private final String format;

  Problem(SqlState state, String format) {
    this.state = state;
    this.format = format;
  }

  /** The error in a family's words, which use as many of the arguments as they need. */
  public SqlError error(@Nullable String wording, @Nullable Object... arguments) {
    return state.error(wording == null ? format : wording, arguments).of(this);
  }
}
