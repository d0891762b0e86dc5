package org.patois.rules;

import static java.util.Objects.requireNonNull;

import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelRule;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.tools.RelBuilderFactory;
import org.jspecify.annotations.Nullable;

/** The rules have nothing to configure, so this only tells a planner what they match. */
final class RuleSettings implements RelRule.Config {
  private final String description;
  private final RelRule.OperandTransform operand;
  private @Nullable RelOptRule rule;

  RuleSettings(String description, RelRule.OperandTransform operand) {
    this.description = description;
    this.operand = operand;
  }

  /** A rule cannot name itself before its settings are made. */
  void belongTo(RelOptRule owner) {
    rule = owner;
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
  public RelRule.OperandTransform operandSupplier() {
    return operand;
  }

  /** No rule here uses it, and the default would load all of Calcite's factories. */
  @Override
  public RelBuilderFactory relBuilderFactory() {
    return (cluster, schema) -> RelFactories.LOGICAL_BUILDER.create(cluster, schema);
  }

  @Override
  public RelRule.Config withRelBuilderFactory(RelBuilderFactory factory) {
    return this;
  }

  @Override
  public RelRule.Config withDescription(@Nullable String other) {
    throw new UnsupportedOperationException("a dialect rule has a fixed description");
  }

  @Override
  public RelRule.Config withOperandSupplier(RelRule.OperandTransform transform) {
    throw new UnsupportedOperationException("a dialect rule has fixed operands");
  }
}
