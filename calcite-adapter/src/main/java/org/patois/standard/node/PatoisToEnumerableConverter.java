package org.patois.standard.node;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.enumerable.PhysTypeImpl;
import org.apache.calcite.linq4j.function.Function0;
import org.apache.calcite.linq4j.tree.BlockBuilder;
import org.apache.calcite.linq4j.tree.Blocks;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.plan.ConventionTraitDef;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.ConverterImpl;
import org.patois.engine.Result;

/** Runs one of our operators inside Calcite's generated code. */
final class PatoisToEnumerableConverter extends ConverterImpl implements EnumerableRel {
  PatoisToEnumerableConverter(RelNode input) {
    this(input.getTraitSet().replace(EnumerableConvention.INSTANCE), input);
  }

  private PatoisToEnumerableConverter(RelTraitSet traits, RelNode input) {
    super(input.getCluster(), ConventionTraitDef.INSTANCE, traits, input);
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new PatoisToEnumerableConverter(traits, sole(inputs));
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer preference) {
    PatoisNode node = (PatoisNode) getInput();
    List<Expression> inputs = new ArrayList<>();
    for (RelNode input : node.getInputs()) {
      // Calcite's aggregates run as soon as their code is reached, so each input waits in a lambda.
      Result result = ((EnumerableRel) input).implement(implementor, Prefer.ARRAY);
      BlockBuilder block = new BlockBuilder();
      Expression rows = block.append("input", result.block);
      block.add(Expressions.return_(null, result.physType.convertTo(rows, Fragment.format(input))));
      inputs.add(Expressions.lambda(Function0.class, block.toBlock()));
    }
    Expression rows =
        Expressions.call(
            implementor.stash(node.fragment(), Fragment.class),
            "bind",
            DataContext.ROOT,
            Expressions.newArrayInit(Function0.class, inputs));
    return implementor.result(
        PhysTypeImpl.of(implementor.getTypeFactory(), getRowType(), Fragment.format(this)),
        Blocks.toBlock(rows));
  }
}
