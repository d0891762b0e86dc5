package org.patois.planner;

import java.io.Reader;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.tools.FrameworkConfig;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.RelConversionException;
import org.apache.calcite.tools.ValidationException;
import org.apache.calcite.util.Pair;
import org.jspecify.annotations.Nullable;
import org.patois.engine.Engine;
import org.patois.error.SqlError;
import org.patois.host.HostPipeline;
import org.patois.interop.CalciteTypes;
import org.patois.parse.DialectParser;
import org.patois.parse.ParseOptions;
import org.patois.profile.Profile;
import org.patois.standard.Lowering;
import org.patois.standard.Workarounds;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.PseudoTypes;
import org.patois.typing.Dialect;
import org.patois.typing.Parameters;
import org.patois.validate.Validated;

/**
 * Parses and validates as a dialect does, and gives Calcite's logical nodes. The plans that it
 * makes between two resets share one cluster and one set of operators, so they can be compared.
 */
public final class StandardPlanner implements Planner {
  private final Dialect dialect;
  private final FrameworkConfig config;
  private final Map<SqlNode, Integer> parameterCounts = new IdentityHashMap<>();
  private int latestParameterCount;
  private @Nullable HostCluster host;
  private @Nullable Query validated;

  /** A statement that has passed validation, with the type of each of its parameters. */
  private record Query(SqlNode statement, Validated plan, List<DataType> parameters) {}

  public StandardPlanner(Dialect dialect, FrameworkConfig config) {
    this.dialect = dialect;
    this.config = config;
  }

  private HostCluster host() {
    if (host == null) {
      host = new HostCluster(dialect, config);
    }
    return host;
  }

  @Override
  public SqlNode parse(Reader source) throws SqlParseException {
    Profile profile = dialect.profile();
    DialectParser parser =
        new DialectParser(DialectParser.read(source), profile, ParseOptions.of(profile));
    try {
      SqlNode statement = Engine.guarded(parser::parseSqlStmtEof);
      latestParameterCount = parser.parameterCount();
      parameterCounts.put(statement, latestParameterCount);
      return statement;
    } catch (SqlError e) {
      throw parser.normalizeException(e);
    }
  }

  @Override
  public SqlNode validate(SqlNode statement) throws ValidationException {
    return validateAndGetType(statement).left;
  }

  @Override
  public Pair<SqlNode, RelDataType> validateAndGetType(SqlNode statement)
      throws ValidationException {
    try {
      Query query = Engine.guarded(() -> analyze(statement));
      RelDataType row = Engine.guarded(() -> resultType(query.plan));
      validated = query;
      return Pair.of(statement, row);
    } catch (SqlError e) {
      throw new ValidationException(e.getMessage(), e);
    }
  }

  /** The first pass infers the types of the parameters, and the second binds them as such. */
  private Query analyze(SqlNode statement) {
    HostPipeline pipeline = host().pipeline;
    // A host that rebuilds a tree gives it a new root, which keeps the parameters of the text.
    Parameters inferred =
        Parameters.unknown(parameterCounts.getOrDefault(statement, latestParameterCount));
    Validated plan = pipeline.analyze(statement, inferred);
    List<DataType> parameters =
        IntStream.range(0, inferred.count())
            .mapToObj(inferred::type)
            .map(type -> type == PseudoTypes.UNKNOWN ? dialect.library().type("text") : type)
            .toList();
    if (plan.columns().isEmpty()) {
      throw SqlError.unsupported("a result without columns, in a standard plan,");
    }
    return new Query(
        statement,
        parameters.isEmpty() ? plan : pipeline.analyze(statement, new Parameters(parameters)),
        parameters);
  }

  private RelDataType resultType(Validated query) {
    RelDataTypeFactory types = getTypeFactory();
    return types.createStructType(
        host().pipeline.resultTypes(query.plan(), types),
        query.columns().stream().map(Field::name).toList());
  }

  @Override
  public RelDataType getParameterRowType() {
    if (validated == null) {
      throw new IllegalStateException("no statement has been validated");
    }
    RelDataTypeFactory types = getTypeFactory();
    RelDataTypeFactory.Builder row = types.builder();
    validated.parameters.forEach(
        type -> row.add("?" + row.getFieldCount(), CalciteTypes.computed(type, types)));
    return row.build();
  }

  @Override
  public RelRoot rel(SqlNode statement) throws RelConversionException {
    try {
      return Engine.guarded(
          () ->
              lower(
                  validated != null && validated.statement == statement
                      ? validated
                      : analyze(statement)));
    } catch (SqlError e) {
      throw new RelConversionException(e.getMessage(), e);
    }
  }

  private RelRoot lower(Query query) {
    HostCluster target = host();
    Lowering lowering =
        new Lowering(
            dialect,
            target.pipeline.session,
            target.cluster,
            target.operators,
            new HostBorder(dialect, target, query.parameters));
    RelRoot root =
        new ResultRoot(dialect, lowering, target.operators)
            .of(lowering.query(query.plan.plan()), resultType(query.plan));
    return Workarounds.of(root, target.operators);
  }

  @Deprecated
  @Override
  public RelNode convert(SqlNode statement) throws RelConversionException {
    return rel(statement).rel;
  }

  @Override
  public RelDataTypeFactory getTypeFactory() {
    return host().cluster.getTypeFactory();
  }

  @Override
  public RelNode transform(int program, RelTraitSet traits, RelNode plan) {
    return config
        .getPrograms()
        .get(program)
        .run(plan.getCluster().getPlanner(), plan, traits, List.of(), List.of());
  }

  @Override
  public RelTraitSet getEmptyTraitSet() {
    return host().cluster.getPlanner().emptyTraitSet();
  }

  @Override
  public void reset() {
    host = null;
    validated = null;
    parameterCounts.clear();
  }

  @Override
  public void close() {
    reset();
  }
}
