package org.patois.rules;

import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelRule;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;

/** A rule for plans of Calcite's own nodes, which gives at most one equivalent plan. */
public abstract class PlanRule extends RelRule<RelRule.Config> {
  protected PlanRule(String description, OperandTransform operand) {
    super(new RuleSettings(description, operand));
    ((RuleSettings) config).belongTo(this);
  }

  /** An equivalent plan, or null where the rule does not apply. */
  protected abstract @Nullable RelNode rewrite(RelOptRuleCall call);

  @Override
  public final void onMatch(RelOptRuleCall call) {
    RelNode rewritten = rewrite(call);
    if (rewritten != null) {
      call.transformTo(rewritten);
    }
  }
}
