package org.patois.host;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.sql2rel.InitializerContext;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.calcite.tools.FrameworkConfig;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;

/** Plans a host's tables and views as its own converter would. */
public final class HostCatalog implements RelOptTable.ViewExpander {
  public final CalciteCatalogReader reader;
  private final RelOptCluster cluster;
  private final FrameworkConfig config;

  /** Takes the configuration under which views are converted. */
  public HostCatalog(SchemaPlus root, RelOptCluster cluster, FrameworkConfig config) {
    this.cluster = cluster;
    this.config = config;
    // The dialect has already found each table's exact name.
    this.reader =
        new CalciteCatalogReader(
            CalciteSchema.from(root),
            List.of(),
            cluster.getTypeFactory(),
            CalciteConnectionConfig.DEFAULT);
  }

  public RelOptTable table(List<String> path) {
    RelOptTable table = reader.getTable(path);
    if (table == null) {
      throw SqlError.unsupported("a table that Calcite's catalog does not find, " + path + ",");
    }
    return table;
  }

  /** A plan for all the columns of a table, virtual ones too. */
  public RelNode scan(RelOptTable table) {
    return converter(reader).toRel(table, List.of());
  }

  /** What converts the expression of a column's default. */
  public InitializerContext initializer() {
    SqlToRelConverter converter = converter(reader);
    return new InitializerContext() {
      @Override
      public RexBuilder getRexBuilder() {
        return cluster.getRexBuilder();
      }

      @Override
      public SqlNode validateExpression(RelDataType row, SqlNode expression) {
        return requireNonNull(converter.validator)
            .validateParameterizedExpression(expression, Map.of());
      }

      @Override
      public RexNode convertExpression(SqlNode expression) {
        return converter.convertExpression(expression);
      }
    };
  }

  /** A host's view is in Calcite's SQL, and keeps its meaning. */
  @Override
  public RelRoot expandView(
      RelDataType row, String sql, List<String> schemaPath, @Nullable List<String> viewPath) {
    SqlParser.Config syntax =
        config.getParserConfig().withParserFactory(SqlParser.config().parserFactory());
    try {
      RelRoot view =
          converter(reader.withSchemaPath(schemaPath))
              .convertQuery(SqlParser.create(sql, syntax).parseQuery(), true, false);
      return RelRoot.of(view.withRel(keepingOrder(view.rel)).project(), view.kind);
    } catch (SqlParseException e) {
      throw SqlState.EXTERNAL_TABLE_ERROR.error("the host's view is invalid: %s", e.getMessage());
    }
  }

  /** Calcite drops a sort below the root, unless it has an offset. */
  private RelNode keepingOrder(RelNode view) {
    if (view instanceof Sort sort && RelOptUtil.isPureOrder(sort)) {
      RexNode none = cluster.getRexBuilder().makeExactLiteral(BigDecimal.ZERO);
      return LogicalSort.create(sort.getInput(), sort.collation, none, null);
    }
    return view instanceof Project
        ? view.copy(view.getTraitSet(), List.of(keepingOrder(view.getInput(0))))
        : view;
  }

  private SqlToRelConverter converter(CalciteCatalogReader names) {
    SqlValidator validator =
        SqlValidatorUtil.newValidator(
            SqlOperatorTables.chain(config.getOperatorTable(), names),
            names,
            cluster.getTypeFactory(),
            config.getSqlValidatorConfig().withIdentifierExpansion(true));
    return new SqlToRelConverter(
        Objects.requireNonNullElse(config.getViewExpander(), this),
        validator,
        names,
        cluster,
        config.getConvertletTable(),
        config.getSqlToRelConverterConfig().withRemoveSortInSubQuery(false));
  }
}
