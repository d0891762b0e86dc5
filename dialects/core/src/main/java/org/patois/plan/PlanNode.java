package org.patois.plan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelVisitor;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.jspecify.annotations.Nullable;
import org.patois.type.DataType;

/** The base of the relational operators that Calcite has no exact equal of. */
public abstract class PlanNode extends AbstractRelNode {
  private final List<RelNode> inputs;

  protected PlanNode(RelOptCluster cluster, List<RelNode> inputs, List<DataType> columns) {
    super(cluster, cluster.traitSet());
    this.inputs = new ArrayList<>(inputs);
    this.rowType = Plans.rowType(columns);
  }

  PlanNode(RelNode input, List<DataType> columns) {
    this(input.getCluster(), List.of(input), columns);
  }

  /** A node like this one over other inputs, with each of its expressions replaced. */
  public abstract PlanNode rebuild(List<RelNode> newInputs, UnaryOperator<RexNode> change);

  /** Adds what EXPLAIN shows, besides the inputs. */
  protected abstract void describe(RelWriter writer);

  /** The first input. */
  public final RelNode input() {
    return inputs.get(0);
  }

  @Override
  public final List<RelNode> getInputs() {
    return Collections.unmodifiableList(inputs);
  }

  @Override
  public final void replaceInput(int ordinal, RelNode input) {
    inputs.set(ordinal, input);
  }

  @Override
  public final RelNode copy(RelTraitSet traits, List<RelNode> newInputs) {
    return rebuild(newInputs, UnaryOperator.identity());
  }

  @Override
  public final RelNode accept(RexShuttle shuttle) {
    return Plans.mapExpressions(this, shuttle::apply);
  }

  @Override
  public final void childrenAccept(RelVisitor visitor) {
    for (int i = 0; i < inputs.size(); i++) {
      visitor.visit(inputs.get(i), i, this);
    }
  }

  @Override
  public final RelWriter explainTerms(RelWriter writer) {
    for (int i = 0; i < inputs.size(); i++) {
      writer.input("input#" + i, inputs.get(i));
    }
    describe(writer);
    return writer;
  }

  /** Two nodes that look alike may differ in their orderings or volatile calls: never merge. */
  @Override
  public final boolean deepEquals(@Nullable Object other) {
    return this == other;
  }

  @Override
  public final int deepHashCode() {
    return id;
  }
}
