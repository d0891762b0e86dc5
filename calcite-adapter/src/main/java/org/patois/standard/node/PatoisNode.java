package org.patois.standard.node;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelInput;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelVisitor;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.patois.error.SqlError;
import org.patois.standard.call.Operators;

/** One of our operators, over inputs that are ordinary enumerable plans. */
public final class PatoisNode extends AbstractRelNode {
  public static final Convention CONVENTION = new Convention.Impl("PATOIS", PatoisNode.class);

  private final List<RelNode> inputs;
  private final Fragment fragment;

  public PatoisNode(RelOptCluster cluster, List<RelNode> inputs, Fragment fragment) {
    this(cluster, cluster.traitSetOf(Convention.NONE), inputs, fragment);
  }

  /** Calcite's reader of JSON calls this. */
  public PatoisNode(RelInput input) {
    this(input.getCluster(), input.getInputs(), fragment(input));
  }

  private static Fragment fragment(RelInput input) {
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
    super(cluster, traits);
    this.inputs = new ArrayList<>(inputs);
    this.rowType = fragment.rowType;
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
  public List<RelNode> getInputs() {
    return Collections.unmodifiableList(inputs);
  }

  @Override
  public void replaceInput(int ordinal, RelNode input) {
    inputs.set(ordinal, input);
    recomputeDigest();
  }

  @Override
  public void childrenAccept(RelVisitor visitor) {
    for (int i = 0; i < inputs.size(); i++) {
      visitor.visit(inputs.get(i), i, this);
    }
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> newInputs) {
    return new PatoisNode(getCluster(), traits, newInputs, fragment);
  }

  @Override
  public double estimateRowCount(RelMetadataQuery metadata) {
    return inputs.isEmpty() ? 100 : metadata.getRowCount(inputs.get(0));
  }

  /** A planner compares these terms, and each fragment has a name of its own. */
  @Override
  public RelWriter explainTerms(RelWriter writer) {
    for (int i = 0; i < inputs.size(); i++) {
      writer.input("input#" + i, inputs.get(i));
    }
    return writer.item("operator", fragment.name);
  }

  /** A planner calls this when it first meets the class, so a host need add no rule. */
  @Override
  public void register(RelOptPlanner planner) {
    PatoisRules.ALL.forEach(planner::addRule);
  }
}
