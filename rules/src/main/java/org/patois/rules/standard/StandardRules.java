package org.patois.rules.standard;

import java.util.List;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.rules.FilterTableScanRule;
import org.apache.calcite.rel.rules.ProjectJoinTransposeRule;
import org.apache.calcite.rel.rules.ProjectTableScanRule;
import org.patois.rules.DialectRules;

/** The rules that push conditions and expressions down a plan of Calcite's logical nodes. */
public final class StandardRules {
  /** In any order they come to an end, since each only moves work toward the leaves. */
  public static final List<RelOptRule> ALL =
      List.of(
          new FilterDownRule(),
          new JoinDownRule(),
          new ProjectDownRule(),
          projectIntoJoin(),
          filterIntoScan(),
          projectIntoScan());

  private StandardRules() {}

  static boolean applies(RelNode node) {
    return !DialectRules.isDialectPlan(node);
  }

  static boolean isMovable(Project project) {
    return applies(project)
        && project.getVariablesSet().isEmpty()
        && project.getProjects().stream().allMatch(Risks::isMovable);
  }

  /** A side has rows that the join drops, so only what is harmless is computed there. */
  private static RelOptRule projectIntoJoin() {
    return ProjectJoinTransposeRule.Config.DEFAULT
        .withPreserveExprCondition(Risks::isHarmless)
        .withOperandSupplier(
            project ->
                project
                    .operand(LogicalProject.class)
                    .predicate(StandardRules::isMovable)
                    .oneInput(
                        input ->
                            input
                                .operand(LogicalJoin.class)
                                .predicate(
                                    join ->
                                        join.getVariablesSet().isEmpty()
                                            && Risks.isMovable(join.getCondition()))
                                .anyInputs()))
        .withDescription("PatoisProjectIntoJoin")
        .toRule();
  }

  /** A table may test its filters in any order, so it gets none that can fail. */
  private static RelOptRule filterIntoScan() {
    return FilterTableScanRule.Config.DEFAULT
        .withOperandSupplier(
            filter ->
                filter
                    .operand(LogicalFilter.class)
                    .predicate(node -> Risks.isHarmless(node.getCondition()))
                    .oneInput(
                        scan ->
                            scan.operand(TableScan.class)
                                .predicate(FilterTableScanRule::test)
                                .noInputs()))
        .withDescription("PatoisFilterIntoScan")
        .toRule();
  }

  /** Calcite's rule, but only while it drops a column. It would never come to an end in Hep. */
  private static RelOptRule projectIntoScan() {
    return new ProjectTableScanRule(
        ProjectTableScanRule.Config.DEFAULT
            .withDescription("PatoisProjectIntoScan")
            .as(ProjectTableScanRule.Config.class)) {
      @Override
      public boolean matches(RelOptRuleCall call) {
        Project project = call.rel(0);
        int read = RelOptUtil.InputFinder.bits(project.getProjects(), null).cardinality();
        return project instanceof LogicalProject
            && isMovable(project)
            && read > 0
            && read < project.getInput().getRowType().getFieldCount();
      }
    };
  }
}
