package org.patois.rules;

import static java.util.Objects.requireNonNull;

import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.tools.RelBuilderFactory;
import org.jspecify.annotations.Nullable;

/** A Calcite rule that looks at one node, and through it at its inputs. */
public abstract class DialectRule<R extends RelNode> extends RelRule<RelRule.Config> {
  private final Class<R> matched;

  DialectRule(Class<R> matched, String description) {
    super(new Settings(description, operand -> operand.operand(matched).anyInputs()));
    ((Settings) config).rule = this;
    this.matched = matched;
  }

  /** An equivalent plan, or null where the rule does not apply. */
  abstract @Nullable RelNode rewrite(R node);

  final @Nullable RelNode applyTo(RelNode node) {
    return matched.isInstance(node) ? rewrite(matched.cast(node)) : null;
  }

  @Override
  public final void onMatch(RelOptRuleCall call) {
    RelNode rewritten = applyTo(call.rel(0));
    if (rewritten != null) {
      call.transformTo(rewritten);
    }
  }

  /** The first input, without the wrapper that a planner may have put around it. */
  static RelNode inputOf(RelNode node) {
    return node.getInput(0).stripped();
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
