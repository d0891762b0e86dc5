package org.patois.standard.stored;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Exprs;
import org.patois.rules.PlanRule;
import org.patois.rules.standard.Risks;
import org.patois.standard.node.PatoisRules;

/** The rules that move work into the scan of a stored table, and make that scan enumerable. */
public final class StoredRules {
  /** Each takes one operator into the scan, perhaps from above an OFFSET 0. */
  public static final List<RelOptRule> FUSING =
      Stream.of(StoredScan.class, FusedScan.class)
          .<RelOptRule>flatMap(scan -> Stream.of(fusing(scan, false), fusing(scan, true)))
          .toList();

  static final List<RelOptRule> CONVERTING =
      List.of(
          converting(StoredScan.class),
          converting(FusedScan.class),
          PatoisRules.rule(
              RelNode.class,
              StoredConverter.CONVENTION,
              EnumerableConvention.INSTANCE,
              StoredConverter::new));

  private StoredRules() {}

  private static RelOptRule converting(Class<? extends RelNode> scan) {
    Convention stored = StoredConverter.CONVENTION;
    return PatoisRules.rule(
        scan,
        Convention.NONE,
        stored,
        node ->
            node.copy(
                node.getTraitSet().replace(stored),
                node.getInputs().stream()
                    .map(input -> RelOptRule.convert(input, stored))
                    .toList()));
  }

  private static RelOptRule fusing(Class<? extends RelNode> scan, boolean fenced) {
    RelRule.OperandTransform read =
        operand -> operand.operand(scan).trait(Convention.NONE).anyInputs();
    RelRule.OperandTransform fence =
        operand ->
            operand
                .operand(LogicalSort.class)
                .predicate(
                    sort -> Risks.dropsNothing(sort) && sort.getCollation().getKeys().isEmpty())
                .oneInput(read);
    return new PlanRule(
        "PatoisInto" + scan.getSimpleName() + (fenced ? "PastOffset" : ""),
        operand ->
            operand
                .operand(SingleRel.class)
                .trait(Convention.NONE)
                .oneInput(fenced ? fence : read)) {
      @Override
      protected @Nullable RelNode rewrite(RelOptRuleCall call) {
        RelNode node = call.rel(0);
        RelNode input = call.rel(call.rels.length - 1);
        ScanQuery query = ScanQuery.of(input);
        RelNode table = input instanceof FusedScan ? input.getInput(0) : input;
        return node.getVariablesSet().isEmpty()
            ? fuse(node, table, fenced ? query.behindFence() : query)
            : null;
      }
    };
  }

  private static @Nullable RelNode fuse(RelNode node, RelNode table, ScanQuery query) {
    QueryBuilder builder = new QueryBuilder(query, node.getCluster().getRexBuilder());
    if (node instanceof Filter filter) {
      return query.groups() == null ? filter(filter, table, query, builder) : null;
    } else if (node instanceof Project project) {
      return project(project, table, query, builder);
    }
    ScanQuery grouped = node instanceof Aggregate aggregate ? builder.aggregate(aggregate) : null;
    return grouped == null || grouped.outputs().isEmpty()
        ? null
        : new FusedScan(table, grouped, node);
  }

  private static @Nullable RelNode filter(
      Filter filter, RelNode table, ScanQuery query, QueryBuilder builder) {
    List<RexNode> harmless = new ArrayList<>();
    List<RexNode> risky = new ArrayList<>();
    List<RexNode> conditions = RelOptUtil.conjunctions(filter.getCondition());
    conditions.forEach(
        condition -> (Risks.isHarmless(condition) ? harmless : risky).add(condition));
    Set<RexNode> filters = new LinkedHashSet<>(query.filters());
    List<RexNode> taken = new ArrayList<>();
    List<RexNode> kept = new ArrayList<>();
    for (RexNode condition : Iterables.concat(harmless, risky)) {
      RexNode own = builder.condition(condition);
      // What can fail must not overtake a guard that stays.
      if (own != null && (kept.isEmpty() || Risks.isHarmless(condition))) {
        filters.add(own);
        taken.add(condition);
      } else {
        kept.add(condition);
      }
    }
    if (taken.isEmpty()) {
      return null;
    }
    RelNode fused =
        new FusedScan(
            table,
            builder.build(List.copyOf(filters), null, query.outputs()),
            Risks.filter(filter.getInput(), taken));
    return Risks.filter(fused, conditions.stream().filter(kept::contains).toList());
  }

  /** The loop computes the fields that it can, and gives the columns that the others read. */
  private static @Nullable RelNode project(
      Project project, RelNode table, ScanQuery query, QueryBuilder builder) {
    List<RexNode> fields = project.getProjects();
    List<Output> outputs = CalciteCalls.all(fields, builder::field);
    if (outputs != null) {
      return outputs.isEmpty()
          ? null
          : new FusedScan(table, builder.build(query.filters(), query.groups(), outputs), project);
    }
    RelNode input = project.getInput();
    Set<RexNode> parts = new LinkedHashSet<>();
    for (RexNode field : fields) {
      if (builder.field(field) != null && field instanceof RexCall) {
        parts.add(field);
      } else {
        RelOptUtil.InputFinder.bits(field)
            .forEachInt(column -> parts.add(RexInputRef.of(column, input.getRowType())));
      }
    }
    List<RexNode> lower = List.copyOf(parts);
    if (lower.isEmpty()
        || (lower.size() == input.getRowType().getFieldCount()
            && lower.stream().allMatch(RexInputRef.class::isInstance))) {
      return null;
    }
    RelNode fused =
        project(
            LogicalProject.create(input, List.of(), lower, (List<String>) null, Set.of()),
            table,
            query,
            builder);
    RexShuttle overLower =
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef column) {
            return new RexInputRef(
                lower.indexOf(RexInputRef.of(column.getIndex(), input.getRowType())),
                column.getType());
          }
        };
    return project.copy(
        project.getCluster().traitSetOf(Convention.NONE),
        requireNonNull(fused),
        Exprs.map(
            fields,
            field ->
                lower.contains(field)
                    ? new RexInputRef(lower.indexOf(field), field.getType())
                    : field.accept(overLower)),
        project.getRowType());
  }
}
