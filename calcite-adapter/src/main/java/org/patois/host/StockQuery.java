package org.patois.host;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.TimeZone;
import java.util.stream.IntStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.enumerable.JavaRowFormat;
import org.apache.calcite.adapter.enumerable.PhysTypeImpl;
import org.apache.calcite.config.CalciteConnectionConfigImpl;
import org.apache.calcite.config.CalciteConnectionProperty;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.linq4j.tree.Blocks;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorCatalogReader;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.jspecify.annotations.Nullable;
import org.patois.engine.Engine;
import org.patois.engine.Result;
import org.patois.error.SqlError;
import org.patois.interop.CalciteTypes;
import org.patois.interop.CalciteValues;
import org.patois.rules.Optimizer;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.PseudoTypes;
import org.patois.typing.Dialect;
import org.patois.typing.Parameters;
import org.patois.validate.Validated;

/** A query on a stock connection. Each run plans it anew, with its parameters as constants. */
public final class StockQuery extends AbstractTable implements TranslatableTable {

  private final Dialect dialect;
  private final SqlNode statement;
  private final SchemaPlus schema;
  private final @Nullable String zone;
  private final List<DataType> parameters = new ArrayList<>();
  private final List<String> labels;
  private final List<RelDataType> columns;

  StockQuery(Dialect dialect, SqlNode statement, int parameterCount, SqlValidator host) {
    SqlValidatorCatalogReader catalog = host.getCatalogReader();
    this.dialect = dialect;
    this.statement = statement;
    this.schema =
        Objects.requireNonNullElse(
                SqlValidatorUtil.getSchema(
                    catalog.getRootSchema(),
                    catalog.getSchemaPaths().get(0),
                    catalog.nameMatcher()),
                catalog.getRootSchema())
            .plus();
    this.zone =
        catalog.getConfig() instanceof CalciteConnectionConfigImpl config
                && config.isSet(CalciteConnectionProperty.TIME_ZONE)
            ? config.timeZone()
            : null;
    HostPipeline pipeline = pipeline();
    Parameters inferred = Parameters.unknown(parameterCount);
    Validated validated = pipeline.analyze(statement, inferred);
    for (int i = 0; i < parameterCount; i++) {
      parameters.add(
          inferred.type(i) == PseudoTypes.UNKNOWN
              ? dialect.library().type("text")
              : inferred.type(i));
    }
    if (validated.columns().isEmpty()) {
      throw SqlError.unsupported("a result without columns, on a Calcite connection,");
    }
    this.labels = Lists.transform(validated.columns(), Field::name);
    this.columns = pipeline.resultTypes(validated.plan(), host.getTypeFactory());
  }

  private HostPipeline pipeline() {
    HostPipeline pipeline = new HostPipeline(dialect, schema);
    if (zone != null) {
      dialect.setTimeZone(pipeline.session, TimeZone.getTimeZone(zone).toZoneId());
    }
    return pipeline;
  }

  static String fieldName(int index) {
    return "C" + index;
  }

  List<String> labels() {
    return labels;
  }

  RelDataType parameterType(int index, RelDataTypeFactory types) {
    return CalciteTypes.computed(parameters.get(index), types);
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory types) {
    return types.createStructType(
        columns, IntStream.range(0, columns.size()).mapToObj(StockQuery::fieldName).toList());
  }

  @Override
  public RelNode toRel(RelOptTable.ToRelContext context, RelOptTable table) {
    return new Scan(context.getCluster(), table.getRowType());
  }

  /** Generated code calls this. A row of one column is that column's value. */
  public Enumerable<@Nullable Object> rows(DataContext context) {
    return new AbstractEnumerable<@Nullable Object>() {
      @Override
      public Enumerator<@Nullable Object> enumerator() {
        return Linq4j.transform(
            Engine.guarded(() -> start(context)), row -> row.length == 1 ? row[0] : row);
      }
    };
  }

  private Enumerator<@Nullable Object[]> start(DataContext context) {
    HostPipeline pipeline = pipeline();
    HostContext.inherit(pipeline.session, context);
    CalciteValues conversion = new CalciteValues(dialect);
    StockParameters bound = new StockParameters(context);
    @Nullable Object[] values = new Object[parameters.size()];
    for (int i = 0; i < values.length; i++) {
      Object given = bound.get(i, parameters.get(i));
      values[i] =
          given == null
              ? null
              : conversion.readParameter(given, parameters.get(i), pipeline.session);
    }
    RelNode plan = pipeline.analyze(statement, new Parameters(parameters)).plan();
    RowEnumerator rows =
        pipeline.run(
            pipeline.optimizer.optimize(Optimizer.withValues(plan, values)), values, columns);
    CancelWatch.start(rows, pipeline.session, context);
    return rows;
  }

  /** The plan node that stands for this query in Calcite's own plan. */
  private final class Scan extends AbstractRelNode implements EnumerableRel {
    Scan(RelOptCluster cluster, RelDataType row) {
      super(cluster, cluster.traitSetOf(EnumerableConvention.INSTANCE));
      this.rowType = row;
    }

    @Override
    public RelWriter explainTerms(RelWriter writer) {
      return writer.item("query", id);
    }

    @Override
    public Result implement(EnumerableRelImplementor implementor, Prefer preference) {
      return implementor.result(
          PhysTypeImpl.of(implementor.getTypeFactory(), getRowType(), JavaRowFormat.ARRAY),
          Blocks.toBlock(
              Expressions.call(
                  implementor.stash(StockQuery.this, StockQuery.class), "rows", DataContext.ROOT)));
    }
  }
}
