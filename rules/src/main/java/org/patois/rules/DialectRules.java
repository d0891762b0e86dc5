package org.patois.rules;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.patois.plan.PlanNode;
import org.patois.session.Session;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/** The rules, in the phases in which they run. */
public final class DialectRules {
  static final DialectRule<?> PRUNE_COLUMNS = new PruneColumnsRule();
  static final DialectRule<?> INLINE_SPOOL = new InlineSpoolRule();

  static final List<DialectRule<?>> PUSHDOWN =
      List.of(
          new CommonFactorRule(),
          new FilterMergeRule(),
          new FilterProjectRule(),
          new FilterJoinRule(),
          new JoinConditionRule(),
          new FilterUnionRule(),
          new FilterAggregateRule(),
          new FilterWindowRule(),
          new FilterPassThroughRule(),
          new FilterLockRule(),
          new FilterScanRule(),
          new ProjectMergeRule(),
          new ProjectUnionRule(),
          new ProjectScanRule(),
          new ProjectAggregateRule());

  /** These fix a way of reading, so they run once nothing more will be pushed down. */
  static final List<DialectRule<?>> ACCESS =
      List.of(new DecorrelateRule(), new TopNRule(), new InSetRule(), new ShareExpressionsRule());

  private DialectRules() {}

  /** Whether a plan has a dialect's types and calls, and not Calcite's. */
  public static boolean isDialectPlan(RelNode plan) {
    List<RelDataTypeField> fields = plan.getRowType().getFieldList();
    RelNode node = plan.stripped();
    return fields.isEmpty()
        ? node instanceof PlanNode
            || node.getInputs().stream().anyMatch(DialectRules::isDialectPlan)
        : fields.get(0).getType() instanceof DataType;
  }

  /** These run last, on scans that have all their filters and no needless column. */
  static List<DialectRule<?>> toSources(Session session) {
    return List.of(
        new SourceScanRule(session),
        new ProjectMergeRule(),
        new SourceAggregateRule(session),
        new SourceSortRule(session),
        new SourceLimitRule(session));
  }

  /**
   * Every rule but those for JDBC sources, for a host's planner. Constants are folded under the
   * session's settings.
   */
  public static List<RelOptRule> all(Dialect dialect, Session session) {
    List<RelOptRule> rules =
        new ArrayList<>(
            List.of(
                new FoldConstantsRule(session, false),
                new LikeRule(dialect),
                new OuterJoinRule(dialect),
                INLINE_SPOOL,
                PRUNE_COLUMNS));
    rules.addAll(PUSHDOWN);
    rules.add(new JoinOrderRule());
    rules.addAll(ACCESS);
    rules.add(new IndexLookupRule(dialect, session));
    return rules;
  }
}
