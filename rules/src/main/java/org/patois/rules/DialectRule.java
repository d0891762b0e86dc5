package org.patois.rules;

import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.tools.RelBuilderFactory;
import org.jspecify.annotations.Nullable;
import org.patois.session.Session;

/** A Calcite rule that looks at one node, and through it at its inputs. */
public abstract class DialectRule<R extends RelNode> extends RelRule<RelRule.Config> {
  private final Class<R> matched;

  DialectRule(Class<R> matched, String description) {
    super(
        new Settings(
            description,
            operand -> operand.operand(matched).anyInputs(),
            RelFactories.LOGICAL_BUILDER));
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

  private record Settings(
      @Nullable String description,
      OperandTransform operandSupplier,
      RelBuilderFactory relBuilderFactory)
      implements Config {
    @Override
    public RelOptRule toRule() {
      return DialectRules.all(new Session()).stream()
          .filter(rule -> rule.toString().equals(description))
          .findFirst()
          .orElseThrow();
    }

    @Override
    public Config withRelBuilderFactory(RelBuilderFactory factory) {
      return new Settings(description, operandSupplier, factory);
    }

    @Override
    public Config withDescription(@Nullable String other) {
      return new Settings(other, operandSupplier, relBuilderFactory);
    }

    @Override
    public Config withOperandSupplier(OperandTransform transform) {
      return new Settings(description, transform, relBuilderFactory);
    }
  }
}
