package org.patois.cockroachdb.validate;

import com.google.common.collect.Sets;
import java.util.Set;
import org.patois.validate.BindingRules;
import org.patois.validate.Habit;
import org.patois.validate.definition.DefinitionRules;
import org.patois.validate.expression.CallRules;
import org.patois.validate.expression.ExpressionRules;
import org.patois.validate.query.JoinRules;
import org.patois.validate.query.ScopeRules;

/** CockroachDB's steps of validation. */
public class CockroachBindingRules extends BindingRules {
  private static final Set<Habit> HABITS =
      Sets.immutableEnumSet(
          Habit.TYPES_BY_DESIRE,
          Habit.COMPARED_VALUES_SHARE_A_TYPE,
          Habit.ARRAYS_NEST,
          Habit.STAR_IS_ONE_VALUE,
          Habit.ONLY_LABELLED_ROWS_HAVE_FIELDS,
          Habit.ROWS_COMPARE_AS_TUPLES,
          Habit.NULL_TEST_TAKES_ROW_WHOLE,
          Habit.UNKNOWN_MEANS_NULL,
          Habit.SETS_IN_COMPARISONS,
          Habit.ROW_SUBQUERIES_ARE_VALUES,
          Habit.EXISTS_EVALUATES_SELECT_LIST,
          Habit.BUILT_INS_IN_EVERY_SCHEMA,
          Habit.OPTIONAL_COLUMN_DEFINITIONS,
          Habit.ALIAS_NAMES_LONE_FUNCTION_COLUMN,
          Habit.WINDOW_IN_DEFINITION_IS_NESTED,
          Habit.USING_MERGES_BEFORE_COMPARING,
          Habit.STAR_REFUSES_ALIAS,
          Habit.NULL_IS_A_KEY,
          Habit.NO_SETS_IN_KEYS,
          Habit.GROUP_BY_EXPANDS_STAR,
          Habit.DISTINCT_ON_DOES_NOT_SORT,
          Habit.LIMIT_SEES_NO_COLUMNS,
          Habit.COMPOUND_SORTS_BY_EXPRESSIONS,
          Habit.INDEX_NAMES_ARE_PER_TABLE);
  private static final ExpressionRules EXPRESSIONS = new CockroachExpressions();
  private static final CallRules CALLS = new CockroachCalls();
  private static final ScopeRules SCOPES = new CockroachScopes();
  private static final JoinRules JOINS = new CockroachScopes();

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
  public DefinitionRules definitions() {
    return new CockroachDefinitions();
  }
}
