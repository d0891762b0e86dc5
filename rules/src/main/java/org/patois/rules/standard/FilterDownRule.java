package org.patois.rules.standard;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.Union;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalCorrelate;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.rex.RexVisitorImpl;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Exprs;
import org.patois.rules.PlanRule;

/** Moves the conditions of a filter below its input, as far as no one can tell. */
final class FilterDownRule extends PlanRule {
  /** Each projection may double a condition. */
  static final int MOST_NODES = 500;

  FilterDownRule() {
    super(
        "PatoisFilterDown",
        filter ->
            filter
                .operand(LogicalFilter.class)
                .predicate(StandardRules::applies)
                .oneInput(
                    input -> input.operand(RelNode.class).trait(Convention.NONE).anyInputs()));
  }

  @Override
  protected @Nullable RelNode rewrite(RelOptRuleCall call) {
    Filter filter = call.rel(0);
    RelNode input = call.rel(1);
    List<RexNode> kept = RelOptUtil.conjunctions(filter.getCondition());
    int count = kept.size();
    RelNode rewritten = below(input, kept);
    if (kept.size() == count) {
      return null;
    }
    RexBuilder builder = filter.getCluster().getRexBuilder();
    return kept.isEmpty()
        ? rewritten
        : filter.copy(filter.getTraitSet(), rewritten, RexUtil.composeConjunction(builder, kept));
  }

  /** A node with the conditions that it can take, which are removed from the list. */
  private static RelNode below(RelNode node, List<RexNode> conditions) {
    if (node instanceof LogicalProject project) {
      return project(project, conditions);
    } else if (node instanceof LogicalFilter filter
        && !filter.containsOver()
        && RexUtil.isDeterministic(filter.getCondition())) {
      // Those that cannot fail come first, and so guard the others too.
      List<RexNode> lower = RelOptUtil.conjunctions(filter.getCondition());
      List<RexNode> all = take(lower, Risks::isHarmless);
      all.addAll(take(conditions, Risks::isHarmless));
      all.addAll(lower);
      return filter.copy(
          filter.getTraitSet(),
          filter.getInput(),
          RexUtil.composeConjunction(node.getCluster().getRexBuilder(), all));
    } else if (node instanceof LogicalJoin join) {
      return JoinDownRule.withFilter(join, conditions);
    } else if (node instanceof LogicalAggregate aggregate
        && Aggregate.isSimple(aggregate)
        && aggregate.getGroupCount() > 0) {
      List<RexNode> keys =
          aggregate.getGroupSet().asList().stream()
              .<RexNode>map(key -> RexInputRef.of(key, aggregate.getInput().getRowType()))
              .toList();
      return over(
          node,
          Exprs.map(
              take(conditions, onKeys(node, ImmutableBitSet.range(keys.size()))),
              condition -> substitute(condition, keys, node.getCluster().getRexBuilder())));
    } else if (node instanceof SetOp set) {
      return setOperation(set, conditions);
    } else if (node instanceof LogicalSort sort && Risks.dropsNothing(sort)) {
      return over(node, take(conditions, Risks::isHarmless));
    } else if (node instanceof LogicalCorrelate) {
      return over(node, take(conditions, within(0, node.getInput(0).getRowType().getFieldCount())));
    } else if (node instanceof TableScan && !conditions.stream().allMatch(Risks::isHarmless)) {
      // A table takes a whole filter or none of it, so the guards get one of their own.
      return Risks.filter(node, take(conditions, Risks::isHarmless));
    }
    return node;
  }

  private static RelNode project(Project project, List<RexNode> conditions) {
    List<RexNode> fields = project.getProjects();
    if (!fields.stream().allMatch(RexUtil::isDeterministic)) {
      return project;
    }
    // A condition on the keys of every window drops whole partitions.
    RelNode input = project.getInput();
    ImmutableBitSet[] partition = {ImmutableBitSet.range(input.getRowType().getFieldCount())};
    new RexVisitorImpl<Boolean>(true) {
      @Override
      public Boolean visitOver(RexOver over) {
        partition[0] =
            partition[0].intersect(
                RelOptUtil.InputFinder.bits(
                    over.getWindow().partitionKeys.stream()
                        .filter(RexInputRef.class::isInstance)
                        .toList(),
                    null));
        return true;
      }
    }.visitEach(fields);
    Predicate<RexNode> eligible =
        project.containsOver()
            ? onKeys(input, partition[0])
            : condition -> Risks.mayApproach(condition, input);
    List<RexNode> moved = new ArrayList<>();
    boolean guardStays = false;
    for (RexNode condition : List.copyOf(conditions)) {
      RexNode lower =
          Risks.isMovable(condition)
              ? substitute(condition, fields, project.getCluster().getRexBuilder())
              : null;
      if (lower != null
          && lower.nodeCount() <= MOST_NODES
          && eligible.test(lower)
          && (!guardStays || Risks.isHarmless(lower))) {
        moved.add(lower);
        conditions.remove(condition);
      } else {
        guardStays = true;
      }
    }
    return over(project, moved);
  }

  private static RelNode setOperation(SetOp set, List<RexNode> conditions) {
    RelDataType row = set.getRowType();
    // An input of another type is converted, after which a condition might mean something else.
    ImmutableBitSet alike =
        ImmutableBitSet.of(
            IntStream.range(0, row.getFieldCount())
                .filter(
                    i ->
                        set.getInputs().stream()
                            .allMatch(
                                arm ->
                                    SqlTypeUtil.equalSansNullability(
                                        arm.getRowType().getFieldList().get(i).getType(),
                                        row.getFieldList().get(i).getType())))
                .toArray());
    List<RexNode> moved =
        take(
            conditions,
            set instanceof Union && set.all
                ? condition ->
                    Risks.isHarmless(condition)
                        && alike.contains(RelOptUtil.InputFinder.bits(condition))
                : onKeys(set, alike));
    RexBuilder builder = set.getCluster().getRexBuilder();
    return set.copy(
        set.getTraitSet(),
        set.getInputs().stream()
            .map(
                arm ->
                    Risks.filter(
                        arm,
                        Exprs.map(
                            moved,
                            condition ->
                                substitute(
                                    condition,
                                    builder.identityProjects(arm.getRowType()),
                                    builder))))
            .toList());
  }

  /**
   * The harmless conditions that give one answer for all the rows with equal keys. Values of some
   * types are equal without being identical, as -0 and 0, or our keys of 1.0 and 1.00.
   */
  private static Predicate<RexNode> onKeys(RelNode node, ImmutableBitSet keys) {
    List<RelDataType> types = RelOptUtil.getFieldTypeList(node.getRowType());
    return condition ->
        Risks.isHarmless(condition)
            && RelOptUtil.InputFinder.bits(condition).asList().stream()
                .allMatch(column -> keys.get(column) && isIdentity(types.get(column)));
  }

  private static boolean isIdentity(RelDataType type) {
    return SqlTypeUtil.isExactNumeric(type)
        || SqlTypeUtil.isBoolean(type)
        || SqlTypeUtil.isDatetime(type)
        || (SqlTypeUtil.isCharacter(type)
            && (type.getCollation() == null || type.getCollation().getCollator() == null));
  }

  /** The harmless conditions that read only columns from one index up to another. */
  static Predicate<RexNode> within(int from, int to) {
    return condition ->
        Risks.isHarmless(condition)
            && ImmutableBitSet.range(from, to).contains(RelOptUtil.InputFinder.bits(condition));
  }

  /** Removes some conditions from a list, and gives them. */
  static List<RexNode> take(List<RexNode> conditions, Predicate<RexNode> eligible) {
    List<RexNode> taken =
        conditions.stream().filter(eligible).collect(Collectors.toCollection(ArrayList::new));
    conditions.removeAll(taken);
    return taken;
  }

  private static RexNode withoutNull(RexCall comparison, RexBuilder builder) {
    return comparison.getOperands().stream()
                .anyMatch(operand -> RexUtil.isNullLiteral(operand, true))
            && Risks.isHarmless(comparison)
        ? builder.makeNullLiteral(comparison.getType())
        : comparison;
  }

  static RexNode substitute(RexNode node, List<? extends RexNode> columns, RexBuilder builder) {
    return node.accept(
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef column) {
            return columns.get(column.getIndex());
          }

          /** Calcite asserts that no filter compares with a literal NULL. */
          @Override
          public RexNode visitCall(RexCall call) {
            RexNode changed = super.visitCall(call);
            return changed.isA(SqlKind.ORDER_COMPARISON)
                    || changed.isA(SqlKind.EQUALS)
                    || changed.isA(SqlKind.NOT_EQUALS)
                ? withoutNull((RexCall) changed, builder)
                : changed;
          }
        });
  }

  /** A node whose first input is filtered. */
  private static RelNode over(RelNode node, List<RexNode> conditions) {
    List<RelNode> inputs = new ArrayList<>(node.getInputs());
    inputs.set(0, Risks.filter(inputs.get(0), conditions));
    return node.copy(node.getTraitSet(), inputs);
  }
}
