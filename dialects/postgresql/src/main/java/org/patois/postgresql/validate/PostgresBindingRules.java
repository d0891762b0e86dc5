package org.patois.postgresql.validate;

import com.google.common.collect.Sets;
import java.util.Set;
import org.patois.validate.BindingRules;
import org.patois.validate.Habit;
import org.patois.validate.definition.DefinitionRules;
import org.patois.validate.expression.CallRules;
import org.patois.validate.expression.ExpressionRules;
import org.patois.validate.query.ScopeRules;

/** PostgreSQL's steps of validation. */
public class PostgresBindingRules extends BindingRules {
  private static final Set<Habit> HABITS =
      Sets.immutableEnumSet(
          Habit.ELSE_LEADS_THE_TYPE,
          Habit.KEYS_SETTLE_LITERALS,
          Habit.VOLATILE_CALLS_WAIT_FOR_SORT,
          Habit.VIEWS_ARE_UPDATABLE,
          Habit.VALUES_EXPAND_STARS,
          Habit.BARE_NAMES_REACH_EXCLUDED);
  private static final ExpressionRules EXPRESSIONS = new PostgresExpressions();
  private static final CallRules CALLS = new PostgresCalls();
  private static final ScopeRules SCOPES = new PostgresScopes();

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
  public DefinitionRules definitions() {
    return new PostgresDefinitions();
  }
}
