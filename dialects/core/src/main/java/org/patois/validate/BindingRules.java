package org.patois.validate;

import java.util.Set;
import org.patois.profile.Profile;
import org.patois.validate.change.ChangeRules;
import org.patois.validate.definition.DefinitionRules;
import org.patois.validate.expression.CallRules;
import org.patois.validate.expression.ExpressionRules;
import org.patois.validate.query.CompoundRules;
import org.patois.validate.query.JoinRules;
import org.patois.validate.query.ScopeRules;
import org.patois.validate.query.SelectRules;

/**
 * The steps of validation in which engines differ, grouped by subject. Statements on any thread
 * share these objects, so they hold no state.
 */
public abstract class BindingRules {
  private static final ExpressionRules EXPRESSIONS = new ExpressionRules() {};
  private static final CallRules CALLS = new CallRules() {};
  private static final ScopeRules SCOPES = new ScopeRules() {};
  private static final JoinRules JOINS = new JoinRules() {};
  private static final SelectRules SELECTS = new SelectRules() {};
  private static final CompoundRules COMPOUNDS = new CompoundRules() {};
  private static final ChangeRules CHANGES = new ChangeRules() {};
  private static final DefinitionRules DEFINITIONS = new DefinitionRules() {};

  /** The part of a family that gives its rules. */
  public interface Provider {
    BindingRules bindingRules();
  }

  public static BindingRules of(Profile profile) {
    return ((Provider) profile.family()).bindingRules();
  }

  public Set<Habit> habits() {
    return Set.of();
  }

  public ExpressionRules expressions() {
    return EXPRESSIONS;
  }

  public CallRules calls() {
    return CALLS;
  }

  public ScopeRules scopes() {
    return SCOPES;
  }

  public JoinRules joins() {
    return JOINS;
  }

  public SelectRules selects() {
    return SELECTS;
  }

  public CompoundRules compounds() {
    return COMPOUNDS;
  }

  public ChangeRules changes() {
    return CHANGES;
  }

  public DefinitionRules definitions() {
    return DEFINITIONS;
  }
}
