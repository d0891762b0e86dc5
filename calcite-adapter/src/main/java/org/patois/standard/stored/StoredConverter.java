package org.patois.standard.stored;

import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.enumerable.JavaRowFormat;
import org.apache.calcite.adapter.enumerable.PhysTypeImpl;
import org.apache.calcite.linq4j.tree.Blocks;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.ConventionTraitDef;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.ConverterImpl;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.patois.engine.Result;

/** Runs a scan of a stored table inside Calcite's generated code. It bears the scan's cost. */
final class StoredConverter extends ConverterImpl implements EnumerableRel {
  static final Convention CONVENTION = new Convention.Impl("PATOIS_STORED", RelNode.class);

  /** Calcite's operators cost 1 for each row, and its planner looks at nothing else. */
  private static final double COST_OF_VALUE = 0.001;

  StoredConverter(RelNode scan) {
    super(
        scan.getCluster(),
        ConventionTraitDef.INSTANCE,
        scan.getTraitSet().replace(EnumerableConvention.INSTANCE),
        scan);
  }

  /** A narrower scan must win, since a column that nobody reads may hold what Calcite cannot. */
  static RelOptCost cost(RelOptPlanner planner, RelNode scan, double rows) {
    double values = (rows + COST_OF_VALUE) * scan.getRowType().getFieldCount();
    return planner.getCostFactory().makeCost(values * COST_OF_VALUE, values, 0);
  }

  @Override
  public RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery metadata) {
    return cost(planner, this, metadata.getRowCount(this));
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new StoredConverter(sole(inputs));
  }

  @Override
  public String getRelTypeName() {
    return "PatoisToEnumerableConverter";
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer preference) {
    Expression runner =
        implementor.stash(new ScanRunner(getCluster(), ScanQuery.of(getInput())), ScanRunner.class);
    return implementor.result(
        PhysTypeImpl.of(implementor.getTypeFactory(), getRowType(), JavaRowFormat.ARRAY),
        Blocks.toBlock(Expressions.call(runner, "bind", DataContext.ROOT)));
  }
}
