package org.patois.rules;

import static java.util.Objects.requireNonNull;

import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.tools.RelBuilderFactory;
import org.jspecify.annotations.Nullable;

/** A Calcite rule that has nothing to configure, and gives at most one equivalent plan. */
public abstract class PlanRule extends RelRule<RelRule.Config> {
  protected PlanRule(String description, OperandTransform operand) {
    super(new Settings(description, operand));
    ((Settings) config).rule = this;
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

  /** The rules have nothing to configure, so this only tells a planner what they match. */
  private static final class Settings implements Config {
    private final String description;
    private final OperandTransform operand;
    private @Nullable RelOptRule rule;

    Settings(String description, OperandTransform operand) {
      this.description = description;
      this.operand = operand;
    }

    @Override
    public RelOptRule toRule() {
      return requireNonNull(rule);
    }

    @Override
    public String description() {
      return description;
    }

    @Override
    public OperandTransform operandSupplier() {
      return operand;
    }

    @Override
    public Config withRelBuilderFactory(RelBuilderFactory factory) {
      return this;
    }

    @Override
    public Config withDescription(@Nullable String other) {
      throw new UnsupportedOperationException("a dialect rule has a fixed description");
    }

    @Override
    public Config withOperandSupplier(OperandTransform transform) {
      throw new UnsupportedOperationException("a dialect rule has fixed operands");
    }
  }
}
