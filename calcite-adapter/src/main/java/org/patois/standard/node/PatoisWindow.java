package org.patois.standard.node;

import java.util.List;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelInput;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.Window;
import org.apache.calcite.rex.RexLiteral;
import org.patois.standard.call.Operators;

/**
 * Windows that our own operator computes. It is a {@link Window} so that Calcite can write it as
 * SQL; the rules that would run or rewrite one take only its logical subclass.
 */
public final class PatoisWindow extends Window implements FragmentNode {
  private final Fragment fragment;
  private final Description description;

  /** The windows in Calcite's terms, under the name by which a reader of JSON finds them. */
  private static final class Description {
    final List<Group> groups;
    final String name;

    Description(List<Group> groups, Operators operators) {
      this.groups = groups;
      this.name = operators.keep("windows", this);
    }
  }

  public PatoisWindow(RelNode input, Fragment fragment, List<Group> groups, Operators operators) {
    this(
        input.getCluster().traitSetOf(Convention.NONE),
        input,
        fragment,
        new Description(groups, operators));
  }

  /** Calcite's reader of JSON calls this. */
  public PatoisWindow(RelInput input) {
    this(
        input.getCluster().traitSetOf(Convention.NONE),
        input.getInput(),
        PatoisNode.kept(input, "operator", Fragment.class),
        PatoisNode.kept(input, "windows", Description.class));
  }

  private PatoisWindow(
      RelTraitSet traits, RelNode input, Fragment fragment, Description description) {
    super(input.getCluster(), traits, input, List.of(), fragment.rowType, description.groups);
    this.fragment = fragment;
    this.description = description;
  }

  @Override
  public Fragment fragment() {
    return fragment;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new PatoisWindow(traits, sole(inputs), fragment, description);
  }

  /** It has no constants. */
  @Override
  public Window copy(List<RexLiteral> newConstants) {
    return this;
  }

  @Override
  public String getRelTypeName() {
    return "Patois" + fragment.kind;
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return writer
        .input("input", getInput())
        .item("operator", fragment.name)
        .item("windows", description.name);
  }

  @Override
  public void register(RelOptPlanner planner) {
    PatoisRules.ALL.forEach(planner::addRule);
  }
}
