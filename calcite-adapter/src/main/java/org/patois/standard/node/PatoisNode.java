package org.patois.standard.node;

import java.util.List;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelInput;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.patois.error.SqlError;
import org.patois.standard.call.Operators;

/** One of our operators, over inputs that are ordinary enumerable plans. */
public final class PatoisNode extends OwnNode {
  public static final Convention CONVENTION = new Convention.Impl("PATOIS", PatoisNode.class);

  private final Fragment fragment;

  public PatoisNode(RelOptCluster cluster, List<RelNode> inputs, Fragment fragment) {
    this(cluster, cluster.traitSetOf(Convention.NONE), inputs, fragment);
  }

  /** Calcite's reader of JSON calls this. */
  public PatoisNode(RelInput input) {
    this(input.getCluster(), input.getInputs(), kept(input));
  }

  /** The fragment that a node in JSON names. */
  private static Fragment kept(RelInput input) {
    Operators operators = input.getCluster().getPlanner().getContext().unwrap(Operators.class);
    if (operators != null
        && operators.kept(String.valueOf(input.getString("operator")))
            instanceof Fragment fragment) {
      return fragment;
    }
    throw SqlError.unsupported("reading a plan into another cluster than the one it was made in");
  }

  private PatoisNode(
      RelOptCluster cluster, RelTraitSet traits, List<RelNode> inputs, Fragment fragment) {
    super(cluster, traits, inputs, fragment.rowType, null, fragment.inSql);
    this.fragment = fragment;
  }

  Fragment fragment() {
    return fragment;
  }

  @Override
  public String getRelTypeName() {
    return "Patois" + fragment.kind;
  }

  @Override
  protected OwnNode over(RelTraitSet traits, List<RelNode> newInputs) {
    return new PatoisNode(getCluster(), traits, newInputs, fragment);
  }

  @Override
  public double estimateRowCount(RelMetadataQuery metadata) {
    return getInputs().isEmpty() ? 100 : metadata.getRowCount(getInput(0));
  }

  /** A planner compares these terms, and each fragment has a name of its own. */
  @Override
  protected RelWriter describe(RelWriter writer) {
    return writer.item("operator", fragment.name);
  }

  /** A planner calls this when it first meets the class, so a host need add no rule. */
  @Override
  public void register(RelOptPlanner planner) {
    PatoisRules.ALL.forEach(planner::addRule);
  }
}
