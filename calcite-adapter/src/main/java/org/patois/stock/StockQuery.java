package org.patois.stock;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.calcite.adapter.enumerable.EnumerableRules;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.rules.CoreRules;
import org.apache.calcite.rel.rules.JoinPushThroughJoinRule;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorCatalogReader;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.tools.FrameworkConfig;
import org.apache.calcite.tools.Frameworks;
import org.patois.engine.Engine;
import org.patois.host.HostPipeline;
import org.patois.interop.CalciteTypes;
import org.patois.interop.HostSettings;
import org.patois.planner.HostCluster;
import org.patois.planner.HostStatement;
import org.patois.standard.EnumerableStep;
import org.patois.standard.call.Linkage;
import org.patois.standard.call.Operators;
import org.patois.typing.Dialect;

/** A statement on a stock connection, as a table that expands to its standard plan. */
final class StockQuery extends AbstractTable implements TranslatableTable {
  /** Volcano tries every order of the joins, which takes seconds beyond this. */
  private static final int MOST_REORDERED_JOINS = 3;

  private final Dialect dialect;
  private final SqlValidator validator;
  private final HostPipeline pipeline;
  private final HostStatement statement;
  private final RelDataType result;

  StockQuery(Dialect dialect, SqlNode parsed, int parameterCount, SqlValidator validator) {
    SqlValidatorCatalogReader catalog = validator.getCatalogReader();
    CalciteSchema root = catalog.getRootSchema();
    CalciteSchema current =
        SqlValidatorUtil.getSchema(root, catalog.getSchemaPaths().get(0), catalog.nameMatcher());
    this.dialect = dialect;
    this.validator = validator;
    this.pipeline = new HostPipeline(dialect, Objects.requireNonNullElse(current, root).plus());
    HostSettings.takeZone(catalog.getConfig(), dialect, pipeline.session);
    this.statement = new HostStatement(dialect, pipeline, parsed, parameterCount);
    this.result = statement.resultType(validator.getTypeFactory());
  }

  static String fieldName(int index) {
    return "C" + index;
  }

  List<String> labels() {
    return result.getFieldNames();
  }

  RelDataType parameterType(int index, RelDataTypeFactory types) {
    return CalciteTypes.computed(statement.parameters.get(index), types);
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory types) {
    return types.createStructType(
        RelOptUtil.getFieldTypeList(result),
        IntStream.range(0, result.getFieldCount()).mapToObj(StockQuery::fieldName).toList());
  }

  @Override
  public RelNode toRel(RelOptTable.ToRelContext context, RelOptTable table) {
    return Engine.guarded(() -> plan(context.getCluster()));
  }

  private RelNode plan(RelOptCluster cluster) {
    Linkage linkage = Linkage.owned(pipeline.session);
    Operators operators = new Operators(dialect, cluster.getRexBuilder(), linkage);
    FrameworkConfig views =
        Frameworks.newConfigBuilder()
            .operatorTable(validator.getOperatorTable())
            .sqlValidatorConfig(validator.config())
            .build();
    RelNode plan =
        statement.toRel(HostCluster.ofConnection(pipeline, cluster, operators, views)).rel;
    restrain(cluster.getPlanner(), plan);
    return new EnumerableStep(
        plan,
        getRowType(cluster.getTypeFactory()),
        new StockRun(dialect, pipeline.session, statement.parameters, linkage));
  }

  /**
   * The planner serves this one statement. A merge join would sort rows that a hash join leaves in
   * their order.
   */
  private static void restrain(RelOptPlanner planner, RelNode plan) {
    planner.removeRule(EnumerableRules.ENUMERABLE_MERGE_JOIN_RULE);
    planner.removeRule(EnumerableRules.ENUMERABLE_MERGE_UNION_RULE);
    if (RelOptUtil.countJoins(plan) > MOST_REORDERED_JOINS) {
      planner.removeRule(JoinPushThroughJoinRule.LEFT);
      planner.removeRule(JoinPushThroughJoinRule.RIGHT);
      planner.removeRule(CoreRules.JOIN_COMMUTE);
    }
  }
}
