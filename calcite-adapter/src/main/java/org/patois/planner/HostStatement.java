package org.patois.planner;

import java.util.List;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.logical.LogicalValues;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.Table;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.host.HostPipeline;
import org.patois.host.StandIns;
import org.patois.interop.CalciteTypes;
import org.patois.planner.change.ChangePlanner;
import org.patois.planner.change.HostChange;
import org.patois.standard.EnumerableStep;
import org.patois.standard.Lowering;
import org.patois.standard.Workarounds;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.typing.Dialect;
import org.patois.typing.Parameters;
import org.patois.validate.Validated;

/** A statement that has passed validation over a host's schema. */
public final class HostStatement {

  public final List<DataType> parameters;
  private final Dialect dialect;
  private final HostPipeline pipeline;
  private final Validated validated;

  /**
   * The plan that the result takes its types from, which the values in a source must not decide.
   */
  private final RelNode declared;

  private final @Nullable HostChange change;

  /** The first pass infers the types of the parameters, and the second binds them as such. */
  public HostStatement(
      Dialect dialect, HostPipeline pipeline, SqlNode statement, int parameterCount) {
    this.dialect = dialect;
    this.pipeline = pipeline;
    Parameters inferred = Parameters.unknown(parameterCount);
    StandIns targets = new StandIns(pipeline.schema);
    Validated first = pipeline.analyze(statement, inferred, targets);
    if (first.columns().isEmpty() && !first.modifies()) {
      throw SqlError.unsupported("a result without columns, in a standard plan,");
    }
    this.parameters = pipeline.validator.analyzer.parameterTypes(inferred);
    Validated typed =
        parameters.isEmpty()
            ? first
            : pipeline.analyze(statement, new Parameters(parameters), targets);
    this.declared = typed.plan();
    this.validated =
        !typed.modifies() && DynamicColumns.narrow(dialect, pipeline, declared)
            ? pipeline.analyze(statement, new Parameters(parameters), targets)
            : typed;
    this.change = validated.modifies() ? HostChange.of(validated, targets::behind) : null;
  }

  /** The labels of the result, with its standard types. */
  public RelDataType resultType(RelDataTypeFactory types) {
    if (change != null) {
      return RelOptUtil.createDmlRowType(SqlKind.INSERT, types);
    }
    return types.createStructType(
        pipeline.resultTypes(declared, types),
        validated.columns().stream().map(Field::name).toList());
  }

  public RelDataType parameterType(RelDataTypeFactory types) {
    RelDataTypeFactory.Builder row = types.builder();
    parameters.forEach(
        type -> row.add("?" + row.getFieldCount(), CalciteTypes.computed(type, types)));
    return row.build();
  }

  /** The standard plan. */
  public RelRoot toRel(HostCluster host) {
    RelOptCluster cluster = host.cluster;
    HostBorder border =
        new HostBorder(
            dialect, host, parameters, change == null ? validated.plan() : change.rows());
    Lowering lowering = new Lowering(dialect, pipeline.session, cluster, host.operators, border);
    if (change != null) {
      Table target = pipeline.schema.unwrap(change.table());
      RelNode plan =
          new ChangePlanner(dialect, host.catalog, lowering, host.operators).plan(change, target);
      return RelRoot.of(plan, SqlKind.valueOf(change.kind().name()));
    }
    RelDataType result = resultType(cluster.getTypeFactory());
    RelRoot root =
        new ResultRoot(dialect, lowering, host.operators)
            .of(lowering.query(validated.plan()), result);
    if (!host.servesConnection) {
      return Workarounds.of(root, host.operators);
    } else if (!OversizedQuery.isOversized(root.rel)) {
      return root;
    }
    List<RelDataType> columns = RelOptUtil.getFieldTypeList(result);
    LateRead query = new LateRead(dialect, "query", declared, parameters.size());
    return root.withRel(
        new EnumerableStep(
            LogicalValues.createOneRow(cluster),
            cluster
                .getTypeFactory()
                .createStructType(columns, root.rel.getRowType().getFieldNames()),
            new OversizedQuery(pipeline, host.operators.linkage, query, columns)));
  }
}
