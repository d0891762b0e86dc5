package org.patois.standard.node;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.ConverterRule;

/** The rules that take our operators to their convention, and that to the enumerable one. */
public final class PatoisRules {
  static final List<RelOptRule> ALL =
      List.of(
          rule(
              PatoisNode.class,
              Convention.NONE,
              PatoisNode.CONVENTION,
              node ->
                  node.copy(
                      node.getTraitSet().replace(PatoisNode.CONVENTION),
                      node.getInputs().stream().map(PatoisRules::enumerable).toList())),
          rule(
              PatoisNode.class,
              PatoisNode.CONVENTION,
              EnumerableConvention.INSTANCE,
              PatoisToEnumerableConverter::new));

  private PatoisRules() {}

  private static RelNode enumerable(RelNode input) {
    return RelOptRule.convert(input, EnumerableConvention.INSTANCE);
  }

  /** A rule that takes the nodes of a class from one convention to another. */
  public static RelOptRule rule(
      Class<? extends RelNode> nodes,
      Convention from,
      Convention to,
      UnaryOperator<RelNode> change) {
    String name = "Patois" + nodes.getSimpleName() + from.getName() + "To" + to.getName();
    return new ConverterRule(ConverterRule.Config.INSTANCE.withConversion(nodes, from, to, name)) {
      @Override
      public RelNode convert(RelNode node) {
        return change.apply(node);
      }
    };
  }
}
