package org.patois.validate;

/**
 * A yes-or-no difference in how engines validate. Unlike a {@code Switch}, it is fixed by the
 * engine and no profile can change it. A difference that needs logic is a step of {@link
 * BindingRules} instead.
 */
public enum Habit {
  // Types, arrays and rows

  /** A value is typed with a wish from its context, or from the first typed value beside it. */
  TYPES_BY_DESIRE,

  /** What a simple CASE, NULLIF or IN with a query compares is first brought to one type. */
  COMPARED_VALUES_SHARE_A_TYPE,

  /** The ELSE of a CASE is weighed first when the type of the result is picked. */
  ELSE_LEADS_THE_TYPE,

  /** A COLLATE anywhere in a test, or in a condition of CASE, reaches the result. */
  COLLATE_SPREADS_FROM_ANY_OPERAND,

  /** An array of arrays is just that, not one array with a further dimension. */
  ARRAYS_NEST,

  /** Within an expression, {@code t.*} and {@code (row).*} are one row and are not spread out. */
  STAR_IS_ONE_VALUE,

  /** A row without labels has no fields that a name, a star or FROM could select. */
  ONLY_LABELLED_ROWS_HAVE_FIELDS,

  // Tests and sub-queries

  /** Empty rows compare, and a row meets a sub-query's one column of rows as a whole. */
  ROWS_COMPARE_AS_TUPLES,

  /** IS NULL asks whether a row itself is NULL, not whether all its fields are. */
  NULL_TEST_TAKES_ROW_WHOLE,

  /** IS UNKNOWN is IS NULL, and so takes a value of any type. */
  UNKNOWN_MEANS_NULL,

  /** BETWEEN evaluates even a volatile value once for both bounds. */
  BETWEEN_EVALUATES_ONCE,

  /** A set-returning call may stand in BETWEEN, and in a comparison with a row or a query. */
  SETS_IN_COMPARISONS,

  /** A sub-query of several columns is a row in any test, not only after a row constructor. */
  ROW_SUBQUERIES_ARE_VALUES,

  /** Two sub-queries that are spelled alike are still different expressions. */
  SUBQUERIES_NEVER_MATCH,

  /** A scalar sub-query does not pass on the collation of its column. */
  SUBQUERY_HAS_NO_COLLATION,

  /** EXISTS drops the DISTINCT of its query, even under an OFFSET. */
  EXISTS_IGNORES_DISTINCT,

  /** EXISTS keeps the select list of its query. */
  EXISTS_EVALUATES_SELECT_LIST,

  // Calls and windows

  /** A built-in function is found under the name of any schema. */
  BUILT_INS_IN_EVERY_SCHEMA,

  /** DISTINCT or {@code *} in a call of a scalar function is no error. */
  FUNCTIONS_IGNORE_DISTINCT_AND_STAR,

  /** A set-returning function can be called nowhere but in FROM. */
  SETS_ONLY_IN_FROM,

  /** A function of records in FROM may have a column definition list or not. */
  OPTIONAL_COLUMN_DEFINITIONS,

  /** The alias of a function in FROM names its only column, even one with a name of its own. */
  ALIAS_NAMES_LONE_FUNCTION_COLUMN,

  /** The FILTER of a call over a window may hold an aggregate. */
  AGGREGATES_IN_WINDOW_FILTER,

  /** A window call in the definition of a window is reported as nested, not as misplaced. */
  WINDOW_IN_DEFINITION_IS_NESTED,

  /** WINDOW may repeat a name; its unused keys and its first window's base are not checked. */
  LAZY_WINDOW_CLAUSE,

  /** A GROUPS frame is allowed without ORDER BY. */
  GROUPS_FRAME_NEEDS_NO_ORDER,

  /** RANGE n PRECEDING adds n to the other rows, which rounds unlike taking it from this one. */
  PRECEDING_ADDS_TO_OTHER_ROWS,

  // Names and joins

  /** A view looks its names up at each use, though a shared one sees nothing temporary. */
  STORED_NAMES_BIND_LATE,

  /** A qualified name that is unknown or ambiguous is reported whole, as a column. */
  ERRORS_NAME_WHOLE_REFERENCE,

  /** Only the name of a table or view can follow a qualifier, never that of a sub-query. */
  ONLY_STORED_TABLES_TAKE_QUALIFIERS,

  /** {@code t.*} cannot name a table of an outer query. */
  STAR_STAYS_IN_ITS_QUERY,

  /** No expression reads a table's whole row, so outer joins need not mark missing rows. */
  TABLES_HAVE_NO_WHOLE_ROW,

  /** The tables within a join that has an alias can still be named. */
  ALIASED_JOIN_KEEPS_TABLE_NAMES,

  /** The column list of a view or WITH item may not be shorter than its query. */
  COLUMN_LIST_NAMES_EVERY_COLUMN,

  /** A view names a table's column as it was declared, not as the view's query spells it. */
  VIEW_COLUMNS_TAKE_DECLARED_NAMES,

  /** The columns of a sub-query or view that share a name are told apart by numbers. */
  DUPLICATE_COLUMNS_ARE_NUMBERED,

  /** USING may repeat a name, and takes the first of several columns that have it. */
  USING_TOLERATES_DUPLICATES,

  /** A column of USING stays where the left side has it, and does not move to the front. */
  USING_KEEPS_COLUMN_ORDER,

  /** Types that clash in USING are reported for the merged column, not for the comparison. */
  USING_MERGES_BEFORE_COMPARING,

  // Select lists, grouping and order

  /** An alias after {@code t.*} is an error, where it would otherwise be ignored. */
  STAR_REFUSES_ALIAS,

  /** A name that several result columns have means the first, and is not ambiguous. */
  FIRST_OF_LIKE_ALIASES_WINS,

  /** A term of ORDER BY or GROUP BY may put COLLATE on a position or an alias. */
  COLLATE_ON_POSITIONS_AND_ALIASES,

  /** ORDER BY and GROUP BY take a constant that is no position as a plain value. */
  ANY_CONSTANT_IS_A_KEY,

  /** ORDER BY and GROUP BY take NULL as a plain value. */
  NULL_IS_A_KEY,

  /** A set-returning call may not be written in ORDER BY, GROUP BY or DISTINCT ON. */
  NO_SETS_IN_KEYS,

  /** An untyped literal that rows are sorted or told apart by has become text to its reader. */
  KEYS_SETTLE_LITERALS,

  /** In GROUP BY, {@code (a, b)} is a row and not a list of keys. */
  GROUP_BY_ROW_IS_ONE_VALUE,

  /** In GROUP BY, {@code t.*} makes a key of each column. */
  GROUP_BY_EXPANDS_STAR,

  /** A column that is grouped under COLLATE counts as grouped without it too. */
  COLLATED_KEY_GROUPS_ITS_COLUMN,

  /** SELECT DISTINCT may be ordered by what is not in its select list. */
  DISTINCT_SORTS_BY_ANY_VALUE,

  /** The keys of DISTINCT ON are not added to those of ORDER BY. */
  DISTINCT_ON_DOES_NOT_SORT,

  /** A query that can give only one row does not evaluate its ORDER BY. */
  ONE_ROW_SKIPS_SORT_KEYS,

  /** A volatile result that nothing sorts by is computed after the sort. */
  VOLATILE_CALLS_WAIT_FOR_SORT,

  /** In LIMIT and OFFSET the query's own columns are unknown, not merely forbidden. */
  LIMIT_SEES_NO_COLUMNS,

  /** Nothing is computed for the rows that OFFSET skips, unless they must be compared. */
  OFFSET_SKIPS_BEFORE_COMPUTING,

  // Compounds and recursion

  /** A compound keeps the columns of each arm, for the steps of {@code CompoundRules} to read. */
  COMPOUND_REMEMBERS_ARMS,

  /** The ORDER BY of a compound may compute with its columns. */
  COMPOUND_SORTS_BY_EXPRESSIONS,

  /** A WITH item may name the outer columns that are visible where it is read. */
  WITH_ITEM_SEES_ITS_READER,

  /** A recursive query may have several recursive terms, joined by the same operator. */
  SEVERAL_RECURSIVE_TERMS,

  /** A query is recursive only if its last term names it directly in FROM. */
  RECURSION_ONLY_IN_OWN_FROM,

  /** Recursion takes one row at a time from a queue, which ORDER BY and LIMIT may steer. */
  RECURSION_ROW_BY_ROW,

  /** The recursive term need not give the types and collations of the first term. */
  RECURSION_MAY_CHANGE_TYPES,

  /** The recursive reference may stand on the side of an outer join that gets NULLs. */
  RECURSION_IN_OUTER_JOINS,

  // Changes and definitions

  /** A change of a simple view changes its table. */
  VIEWS_ARE_UPDATABLE,

  /** In a row to store, {@code t.*} and {@code (row).*} stand for several values. */
  VALUES_EXPAND_STARS,

  /** DO UPDATE finds a bare name in the excluded row too, which makes it ambiguous. */
  BARE_NAMES_REACH_EXCLUDED,

  /** UPDATE may set a column twice, and ignores all but the last value. */
  LAST_ASSIGNMENT_WINS,

  /** {@code SET (a) = 1} is allowed, with a plain value in place of a row. */
  COLUMN_LIST_TAKES_PLAIN_VALUE,

  /** A foreign key may match nothing until a statement has to use it. */
  FOREIGN_KEYS_BIND_LATE,

  /** An index's name need differ only from those of its own table's other indexes. */
  INDEX_NAMES_ARE_PER_TABLE
}
