package org.patois;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.List;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.config.CalciteConnectionProperty;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.metadata.DefaultRelMetadataProvider;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;
import org.apache.calcite.tools.RuleSet;
import org.apache.calcite.tools.RuleSets;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.patois.engine.Engine;
import org.patois.host.HostPipeline;
import org.patois.parse.DialectParser;
import org.patois.parse.ParseOptions;
import org.patois.profile.Profile;
import org.patois.rules.DialectRules;
import org.patois.rules.standard.StandardRules;
import org.patois.standard.stored.StoredRules;
import org.patois.type.Field;
import org.patois.typing.Parameters;
import org.patois.validate.Validated;

/**
 * Takes queries in a dialect to plans and rows, over a host's schema. One thread uses it at a time.
 * Plans have the dialect's types and operators; {@link #rowType} and {@link #rows} have Calcite's.
 */
@API(status = API.Status.STABLE)
public final class DialectPlanner {
  private final Patois patois;
  private final HostPipeline pipeline;

  DialectPlanner(Patois patois, SchemaPlus schema) {
    this.patois = patois;
    this.pipeline = new HostPipeline(patois.dialect(), schema);
    pipeline.validator.qualifyTablesBy(names -> path(CalciteSchema.from(schema), names));
  }

  /** The whole path of a table, which is found by its exact name or else in any case. */
  private List<String> path(CalciteSchema schema, List<String> names) {
    for (String exactly : List.of("true", "false")) {
      CalciteSchema.TableEntry table =
          SqlValidatorUtil.getTableEntry(
              new CalciteCatalogReader(
                  schema.root(),
                  schema.path(null),
                  pipeline.validator.getTypeFactory(),
                  CalciteConnectionConfig.DEFAULT.set(
                      CalciteConnectionProperty.CASE_SENSITIVE, exactly)),
              names);
      if (table != null) {
        return table.path();
      }
    }
    return names;
  }

  /** Parses one statement. A host may change the tree before it passes it to {@link #rel}. */
  public SqlNode parse(String sql) {
    Profile profile = patois.dialect().profile();
    return Engine.guarded(
        () -> new DialectParser(sql, profile, ParseOptions.of(profile)).parseSqlStmtEof());
  }

  /**
   * Its {@code validate} checks a query. Then {@code getValidatedNodeType} gives the dialect's type
   * for the query or any expression in it, and {@code getFieldOrigins} and {@code
   * getParameterRowType} answer too.
   */
  public SqlValidator validator() {
    return pipeline.validator;
  }

  /** Validates a query, and gives its plan before any rule has run. */
  public RelRoot rel(SqlNode query) {
    Validated validated =
        Engine.guarded(
            () -> pipeline.analyze(pipeline.validator.translate(query), Parameters.unknown(0)));
    RelDataType labelled =
        pipeline
            .validator
            .getTypeFactory()
            .createStructType(
                Lists.transform(validated.columns(), Field::type),
                Lists.transform(validated.columns(), Field::name));
    return RelRoot.of(validated.plan(), labelled, SqlKind.SELECT);
  }

  /**
   * The rules, for a planner of the host's own. They also push filters and expressions down in a
   * plan of Calcite's logical nodes, whoever made it.
   */
  public RuleSet rules() {
    return RuleSets.ofList(
        Iterables.concat(
            DialectRules.all(patois.dialect(), pipeline.session),
            StandardRules.ALL,
            StoredRules.FUSING));
  }

  /**
   * All the rules in their order, those that push work to JDBC sources too. A plan of Calcite's
   * logical nodes gets {@link #rules}, and stays logical.
   */
  public Program program() {
    return (planner, plan, traits, materializations, lattices) -> {
      Program program =
          DialectRules.isDialectPlan(plan)
              ? pipeline.optimizer
              : Programs.of(
                  HepProgram.builder().addRuleCollection(Lists.newArrayList(rules())).build(),
                  true,
                  DefaultRelMetadataProvider.INSTANCE);
      return program.run(planner, plan, traits, materializations, lattices);
    };
  }

  /** The labels of a result, with the standard types in which {@link #rows} gives it. */
  public RelDataType rowType(RelRoot root) {
    RelDataTypeFactory types = pipeline.validator.getTypeFactory();
    return types.createStructType(
        pipeline.resultTypes(root.rel, types), root.validatedRowType.getFieldNames());
  }

  /**
   * Runs {@link #program} and then the plan. Values are as Calcite's enumerable operators hold
   * them.
   */
  public Enumerable<@Nullable Object[]> rows(RelRoot root) {
    List<RelDataType> types = RelOptUtil.getFieldTypeList(rowType(root));
    RelNode plan = Engine.guarded(() -> pipeline.optimizer.optimize(root.rel));
    return new AbstractEnumerable<@Nullable Object[]>() {
      @Override
      public Enumerator<@Nullable Object[]> enumerator() {
        pipeline.session.startStatement(true);
        return pipeline.run(plan, new Object[0], types);
      }
    };
  }
}
