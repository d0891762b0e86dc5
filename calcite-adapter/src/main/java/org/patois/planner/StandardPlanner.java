package org.patois.planner;

import java.io.Reader;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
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
import org.patois.parse.DialectParser;
import org.patois.parse.ParseOptions;
import org.patois.profile.Profile;
import org.patois.typing.Dialect;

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

  private record Query(SqlNode written, HostStatement statement) {}

  public StandardPlanner(Dialect dialect, FrameworkConfig config) {
    this.dialect = dialect;
    this.config = config;
  }

  private HostCluster host() {
    if (host == null) {
      host = HostCluster.of(dialect, config);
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
      HostStatement checked = Engine.guarded(() -> analyze(statement));
      RelDataType row = Engine.guarded(() -> checked.resultType(getTypeFactory()));
      validated = new Query(statement, checked);
      return Pair.of(statement, row);
    } catch (SqlError e) {
      throw new ValidationException(e.getMessage(), e);
    }
  }

  private HostStatement analyze(SqlNode statement) {
    HostPipeline pipeline = host().pipeline;
    // A host that rebuilds a tree gives it a new root, which keeps the parameters of the text.
    return new HostStatement(
        dialect,
        pipeline,
        pipeline.validator.translate(statement),
        parameterCounts.getOrDefault(statement, latestParameterCount));
  }

  @Override
  public RelDataType getParameterRowType() {
    if (validated == null) {
      throw new IllegalStateException("no statement has been validated");
    }
    return validated.statement.parameterType(getTypeFactory());
  }

  @Override
  public RelRoot rel(SqlNode statement) throws RelConversionException {
    try {
      return Engine.guarded(
          () ->
              (validated != null && validated.written == statement
                      ? validated.statement
                      : analyze(statement))
                  .toRel(host()));
    } catch (SqlError e) {
      throw new RelConversionException(e.getMessage(), e);
    }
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
