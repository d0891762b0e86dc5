package org.patois.planner;

import java.util.List;
import java.util.Objects;
import java.util.TimeZone;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.config.CalciteConnectionConfigImpl;
import org.apache.calcite.config.CalciteConnectionProperty;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.plan.Contexts;
import org.apache.calcite.plan.ConventionTraitDef;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.ViewExpanders;
import org.apache.calcite.plan.volcano.VolcanoPlanner;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelCollationTraitDef;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.calcite.tools.FrameworkConfig;
import org.apache.calcite.tools.Frameworks;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.host.HostPipeline;
import org.patois.standard.call.Linkage;
import org.patois.standard.call.Operators;
import org.patois.typing.Dialect;

/** The cluster, planner and catalog that a host's configuration describes. */
final class HostCluster implements RelOptTable.ViewExpander {
  final HostPipeline pipeline;
  final RelOptCluster cluster;
  final Operators operators;

  private final FrameworkConfig config;
  private final CalciteCatalogReader catalog;

  HostCluster(Dialect dialect, FrameworkConfig config) {
    this.config = config;
    SchemaPlus schema =
        Objects.requireNonNullElseGet(
            config.getDefaultSchema(), () -> Frameworks.createRootSchema(false));
    CalciteConnectionConfig connection =
        config
            .getContext()
            .maybeUnwrap(CalciteConnectionConfig.class)
            .orElse(CalciteConnectionConfig.DEFAULT);
    this.pipeline = HostPipeline.forPlanning(dialect, schema);
    if (connection instanceof CalciteConnectionConfigImpl given
        && given.isSet(CalciteConnectionProperty.TIME_ZONE)) {
      dialect.setTimeZone(pipeline.session, TimeZone.getTimeZone(given.timeZone()).toZoneId());
    }
    RexBuilder builder = new RexBuilder(new JavaTypeFactoryImpl(config.getTypeSystem()));
    this.operators = new Operators(dialect, builder, Linkage.lent(pipeline.session));
    this.cluster = RelOptCluster.create(planner(config, connection, operators), builder);
    // The dialect has already found each table's exact name.
    this.catalog =
        new CalciteCatalogReader(
            CalciteSchema.from(schema).root(),
            List.of(),
            builder.getTypeFactory(),
            CalciteConnectionConfig.DEFAULT);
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

  /** What the host's own converter would make of a table or view. */
  RelNode scan(List<String> path) {
    RelOptTable table = catalog.getTable(path);
    if (table == null) {
      throw SqlError.unsupported("a table that Calcite's catalog does not find, " + path + ",");
    }
    return table.toRel(
        ViewExpanders.toRelContext(
            Objects.requireNonNullElse(config.getViewExpander(), this), cluster));
  }

  /** A host's view is in Calcite's SQL, and keeps its meaning. */
  @Override
  public RelRoot expandView(
      RelDataType row, String sql, List<String> schemaPath, @Nullable List<String> viewPath) {
    SqlParser.Config syntax =
        config.getParserConfig().withParserFactory(SqlParser.config().parserFactory());
    CalciteCatalogReader names = catalog.withSchemaPath(schemaPath);
    SqlValidator validator =
        SqlValidatorUtil.newValidator(
            SqlOperatorTables.chain(config.getOperatorTable(), names),
            names,
            cluster.getTypeFactory(),
            config.getSqlValidatorConfig().withIdentifierExpansion(true));
    SqlToRelConverter converter =
        new SqlToRelConverter(
            this,
            validator,
            names,
            cluster,
            config.getConvertletTable(),
            config.getSqlToRelConverterConfig());
    try {
      RelRoot view =
          converter.convertQuery(SqlParser.create(sql, syntax).parseQuery(), true, false);
      return RelRoot.of(view.project(), view.kind);
    } catch (SqlParseException e) {
      throw SqlState.EXTERNAL_TABLE_ERROR.error("the host's view is invalid: %s", e.getMessage());
    }
  }
}
