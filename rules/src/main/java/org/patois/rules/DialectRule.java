package org.patois.rules;

import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelRule;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;

/** A Calcite rule that looks at one node, and through it at its inputs. */
public abstract class DialectRule<R extends RelNode> extends RelRule<RelRule.Config> {
  private final Class<R> matched;

  DialectRule(Class<R> matched, String description) {
    super(new RuleSettings(description, operand -> operand.operand(matched).anyInputs()));
    ((RuleSettings) config).belongTo(this);
    this.matched = matched;
  }

  /** An equivalent plan, or null where the rule does not apply. */
  abstract @Nullable RelNode rewrite(R node);

  final @Nullable RelNode applyTo(RelNode node) {
    return matched.isInstance(node) ? rewrite(matched.cast(node)) : null;
  }

  @Override
  public final void onMatch(RelOptRuleCall call) {
    RelNode rewritten = DialectRules.isDialectPlan(call.rel(0)) ? applyTo(call.rel(0)) : null;
    if (rewritten != null) {
      call.transformTo(rewritten);
    }
  }

  /** The first input, without the wrapper that a planner may have put around it. */
  static RelNode inputOf(RelNode node) {
    return node.getInput(0).stripped();
  }
}
