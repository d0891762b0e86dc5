package org.patois.rules.standard;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalUnion;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Exprs;
import org.patois.rules.PlanRule;

/** Merges a projection with the one below it, or copies it into the arms of UNION ALL. */
final class ProjectDownRule extends PlanRule {
  ProjectDownRule() {
    super(
        "PatoisProjectDown",
        project ->
            project
                .operand(LogicalProject.class)
                .predicate(StandardRules::isMovable)
                .oneInput(
                    input -> input.operand(RelNode.class).trait(Convention.NONE).anyInputs()));
  }

  @Override
  protected @Nullable RelNode rewrite(RelOptRuleCall call) {
    Project project = call.rel(0);
    RelNode input = call.rel(1);
    List<RexNode> fields = project.getProjects();
    if (input instanceof LogicalProject lower
        && StandardRules.isMovable(lower)
        && repeatsNoWork(fields, lower.getProjects())) {
      return over(project, lower.getInput(), lower.getProjects());
    } else if (input instanceof LogicalUnion union
        && union.all
        && fields.stream().allMatch(field -> Risks.mayApproach(field, union))
        && union.getInputs().stream()
            .allMatch(arm -> arm.getRowType().equalsSansFieldNames(union.getRowType()))) {
      return LogicalUnion.create(
          union.getInputs().stream()
              .<RelNode>map(
                  arm ->
                      LogicalProject.create(
                          arm, project.getHints(), fields, project.getRowType(), Set.of()))
              .toList(),
          true);
    }
    return null;
  }

  private static @Nullable RelNode over(Project project, RelNode input, List<RexNode> columns) {
    List<RexNode> fields =
        Exprs.map(
            project.getProjects(),
            field ->
                FilterDownRule.substitute(field, columns, project.getCluster().getRexBuilder()));
    return fields.stream().allMatch(field -> field.nodeCount() <= FilterDownRule.MOST_NODES)
            && RexUtil.types(fields).equals(RexUtil.types(project.getProjects()))
        ? LogicalProject.create(input, project.getHints(), fields, project.getRowType(), Set.of())
        : null;
  }

  private static boolean repeatsNoWork(List<RexNode> readers, List<RexNode> columns) {
    Multiset<Integer> uses = HashMultiset.create();
    readers.forEach(
        reader ->
            Exprs.visit(
                reader,
                part -> {
                  if (part instanceof RexInputRef column
                      && columns.get(column.getIndex()) instanceof RexCall) {
                    uses.add(column.getIndex());
                  }
                }));
    return uses.size() == uses.elementSet().size();
  }
}
