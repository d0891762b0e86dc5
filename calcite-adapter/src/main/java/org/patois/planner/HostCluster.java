package org.patois.planner;

import java.util.Objects;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.plan.Contexts;
import org.apache.calcite.plan.ConventionTraitDef;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.volcano.VolcanoPlanner;
import org.apache.calcite.rel.RelCollationTraitDef;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.tools.FrameworkConfig;
import org.apache.calcite.tools.Frameworks;
import org.patois.host.HostCatalog;
import org.patois.host.HostPipeline;
import org.patois.interop.HostSettings;
import org.patois.standard.call.Linkage;
import org.patois.standard.call.Operators;
import org.patois.typing.Dialect;

/** The cluster and the catalog in which a host wants its plans. */
public final class HostCluster {
  final HostPipeline pipeline;
  final RelOptCluster cluster;
  final Operators operators;
  final HostCatalog catalog;

  /**
   * Whether each run brings our parameters, and nobody but the connection will look at the plan.
   * Our own reads may then stand wherever they fetch less.
   */
  final boolean servesConnection;

  private HostCluster(
      HostPipeline pipeline,
      RelOptCluster cluster,
      Operators operators,
      FrameworkConfig views,
      boolean servesConnection) {
    this.pipeline = pipeline;
    this.cluster = cluster;
    this.operators = operators;
    this.catalog = new HostCatalog(pipeline.schema.root, cluster, views);
    this.servesConnection = servesConnection;
  }

  /** That of one statement on a stock connection, whose views the configuration converts. */
  public static HostCluster ofConnection(
      HostPipeline pipeline, RelOptCluster cluster, Operators operators, FrameworkConfig views) {
    return new HostCluster(pipeline, cluster, operators, views, true);
  }

  /** A new cluster, as a configuration describes it. */
  static HostCluster of(Dialect dialect, FrameworkConfig config) {
    SchemaPlus schema =
        Objects.requireNonNullElseGet(
            config.getDefaultSchema(), () -> Frameworks.createRootSchema(false));
    CalciteConnectionConfig connection =
        config
            .getContext()
            .maybeUnwrap(CalciteConnectionConfig.class)
            .orElse(CalciteConnectionConfig.DEFAULT);
    HostPipeline pipeline = HostPipeline.forPlanning(dialect, schema, config.getOperatorTable());
    HostSettings.takeZone(connection, dialect, pipeline.session);
    RexBuilder builder = new RexBuilder(new JavaTypeFactoryImpl(config.getTypeSystem()));
    Operators operators = new Operators(dialect, builder, Linkage.lent(pipeline.session));
    RelOptCluster cluster = RelOptCluster.create(planner(config, connection, operators), builder);
    return new HostCluster(pipeline, cluster, operators, config, false);
  }

  /** Its context also holds the operators, for whoever reads a plan back from JSON. */
  private static RelOptPlanner planner(
      FrameworkConfig config, CalciteConnectionConfig connection, Operators operators) {
    RelOptPlanner planner =
        new VolcanoPlanner(
            config.getCostFactory(), Contexts.chain(Contexts.of(operators), config.getContext()));
    RelOptUtil.registerDefaultRules(planner, connection.materializationsEnabled(), false);
    planner.setExecutor(config.getExecutor());
    if (config.getTraitDefs() == null) {
      planner.addRelTraitDef(ConventionTraitDef.INSTANCE);
      planner.addRelTraitDef(RelCollationTraitDef.INSTANCE);
    } else {
      config.getTraitDefs().forEach(planner::addRelTraitDef);
    }
    return planner;
  }
}
