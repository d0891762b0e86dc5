package org.patois.sqlite.validate;

import com.google.common.collect.Sets;
import java.util.Set;
import org.patois.validate.BindingRules;
import org.patois.validate.Habit;
import org.patois.validate.change.ChangeRules;
import org.patois.validate.definition.DefinitionRules;
import org.patois.validate.expression.CallRules;
import org.patois.validate.expression.ExpressionRules;
import org.patois.validate.query.CompoundRules;
import org.patois.validate.query.JoinRules;
import org.patois.validate.query.ScopeRules;
import org.patois.validate.query.SelectRules;

/** SQLite's steps of validation. */
public class SqliteBindingRules extends BindingRules {
  private static final Set<Habit> HABITS =
      Sets.immutableEnumSet(
          Habit.COLLATE_SPREADS_FROM_ANY_OPERAND,
          Habit.BETWEEN_EVALUATES_ONCE,
          Habit.ROW_SUBQUERIES_ARE_VALUES,
          Habit.SUBQUERIES_NEVER_MATCH,
          Habit.SUBQUERY_HAS_NO_COLLATION,
          Habit.EXISTS_IGNORES_DISTINCT,
          Habit.FUNCTIONS_IGNORE_DISTINCT_AND_STAR,
          Habit.SETS_ONLY_IN_FROM,
          Habit.AGGREGATES_IN_WINDOW_FILTER,
          Habit.LAZY_WINDOW_CLAUSE,
          Habit.GROUPS_FRAME_NEEDS_NO_ORDER,
          Habit.PRECEDING_ADDS_TO_OTHER_ROWS,
          Habit.STORED_NAMES_BIND_LATE,
          Habit.ERRORS_NAME_WHOLE_REFERENCE,
          Habit.ONLY_STORED_TABLES_TAKE_QUALIFIERS,
          Habit.STAR_STAYS_IN_ITS_QUERY,
          Habit.TABLES_HAVE_NO_WHOLE_ROW,
          Habit.ALIASED_JOIN_KEEPS_TABLE_NAMES,
          Habit.COLUMN_LIST_NAMES_EVERY_COLUMN,
          Habit.VIEW_COLUMNS_TAKE_DECLARED_NAMES,
          Habit.DUPLICATE_COLUMNS_ARE_NUMBERED,
          Habit.USING_TOLERATES_DUPLICATES,
          Habit.USING_KEEPS_COLUMN_ORDER,
          Habit.FIRST_OF_LIKE_ALIASES_WINS,
          Habit.COLLATE_ON_POSITIONS_AND_ALIASES,
          Habit.ANY_CONSTANT_IS_A_KEY,
          Habit.GROUP_BY_ROW_IS_ONE_VALUE,
          Habit.COLLATED_KEY_GROUPS_ITS_COLUMN,
          Habit.DISTINCT_SORTS_BY_ANY_VALUE,
          Habit.ONE_ROW_SKIPS_SORT_KEYS,
          Habit.LIMIT_SEES_NO_COLUMNS,
          Habit.OFFSET_SKIPS_BEFORE_COMPUTING,
          Habit.COMPOUND_REMEMBERS_ARMS,
          Habit.WITH_ITEM_SEES_ITS_READER,
          Habit.SEVERAL_RECURSIVE_TERMS,
          Habit.RECURSION_ONLY_IN_OWN_FROM,
          Habit.RECURSION_ROW_BY_ROW,
          Habit.RECURSION_MAY_CHANGE_TYPES,
          Habit.RECURSION_IN_OUTER_JOINS,
          Habit.FOREIGN_KEYS_BIND_LATE,
          Habit.LAST_ASSIGNMENT_WINS,
          Habit.COLUMN_LIST_TAKES_PLAIN_VALUE);
  private static final ExpressionRules EXPRESSIONS = new SqliteExpressions();
  private static final CallRules CALLS = new SqliteCalls();
  private static final ScopeRules SCOPES = new SqliteScopes();
  private static final JoinRules JOINS = new SqliteJoins();
  private static final SelectRules SELECTS = new SqliteSelects();
  private static final CompoundRules COMPOUNDS = new SqliteCompounds();

  @Override
  public Set<Habit> habits() {
    return HABITS;
  }

  @Override
  public ExpressionRules expressions() {
    return EXPRESSIONS;
  }

  @Override
  public CallRules calls() {
    return CALLS;
  }

  @Override
  public ScopeRules scopes() {
    return SCOPES;
  }

  @Override
  public JoinRules joins() {
    return JOINS;
  }

  @Override
  public SelectRules selects() {
    return SELECTS;
  }

  @Override
  public CompoundRules compounds() {
    return COMPOUNDS;
  }

  @Override
  public ChangeRules changes() {
    return new SqliteChanges();
  }

  @Override
  public DefinitionRules definitions() {
    return new SqliteDefinitions();
  }
}
