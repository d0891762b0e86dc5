package org.patois.standard;

import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.enumerable.PhysTypeImpl;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.function.Function1;
import org.apache.calcite.linq4j.tree.BlockBuilder;
import org.apache.calcite.linq4j.tree.BlockStatement;
import org.apache.calcite.linq4j.tree.Blocks;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.rel.convert.ConverterRule;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlExplainLevel;
import org.jspecify.annotations.Nullable;
import org.patois.standard.node.Fragment;

/**
 * Code of ours around the rows of an enumerable plan. A row of one column is that column's value.
 */
public final class EnumerableStep extends SingleRel implements EnumerableRel {
  private static final RelOptRule TO_ENUMERABLE =
      new ConverterRule(
          ConverterRule.Config.INSTANCE.withConversion(
              EnumerableStep.class,
              Convention.NONE,
              EnumerableConvention.INSTANCE,
              "EnumerableStepRule")) {
        @Override
        public RelNode convert(RelNode step) {
          return step.copy(
              step.getTraitSet().replace(EnumerableConvention.INSTANCE),
              List.of(convert(step.getInput(0), EnumerableConvention.INSTANCE)));
        }
      };

  private final Action action;

  /** What a step does. */
  public interface Action {
    /** Completes the node's name in a plan. */
    String name();

    /** Takes the way to start the input, under this context or another. */
    Enumerable<@Nullable Object> run(
        DataContext context, Function1<DataContext, Enumerable<@Nullable Object>> input);

    default void explain(RelWriter writer) {}

    /** May rewrite the code that was generated for the input. */
    default BlockStatement revise(BlockStatement code) {
      return code;
    }
  }

  public EnumerableStep(RelNode input, RelDataType row, Action action) {
    this(input.getCluster().traitSetOf(Convention.NONE), input, row, action);
  }

  private EnumerableStep(RelTraitSet traits, RelNode input, RelDataType row, Action action) {
    super(input.getCluster(), traits, input);
    this.rowType = row;
    this.action = action;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new EnumerableStep(traits, sole(inputs), getRowType(), action);
  }

  @Override
  public void register(RelOptPlanner planner) {
    planner.addRule(TO_ENUMERABLE);
  }

  @Override
  public String getRelTypeName() {
    return "Enumerable" + action.name();
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    action.explain(super.explainTerms(writer));
    // A planner compares these terms.
    return writer.itemIf(
        "action", action.name(), writer.getDetailLevel() == SqlExplainLevel.DIGEST_ATTRIBUTES);
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer preference) {
    Result result = implementor.visitChild(this, 0, (EnumerableRel) input, Prefer.ARRAY);
    BlockBuilder block = new BlockBuilder();
    Expression rows = block.append("input", action.revise(result.block));
    block.add(Expressions.return_(null, result.physType.convertTo(rows, Fragment.format(input))));
    // The lambda's parameter hides the context that the input's code would otherwise see.
    Expression start = Expressions.lambda(Function1.class, block.toBlock(), DataContext.ROOT);
    return implementor.result(
        PhysTypeImpl.of(implementor.getTypeFactory(), getRowType(), Fragment.format(this)),
        Blocks.toBlock(
            Expressions.call(
                implementor.stash(action, Action.class), "run", DataContext.ROOT, start)));
  }
}
