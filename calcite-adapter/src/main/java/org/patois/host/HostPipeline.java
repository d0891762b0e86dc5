package org.patois.host;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperatorTable;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Catalog;
import org.patois.catalog.Namespace;
import org.patois.error.SqlError;
import org.patois.execution.Execution;
import org.patois.execution.Operator;
import org.patois.execution.PlanCompiler;
import org.patois.execution.Rows;
import org.patois.interop.CalciteValues;
import org.patois.plan.Plans;
import org.patois.rules.Optimizer;
import org.patois.session.Session;
import org.patois.storage.Snapshot;
import org.patois.syntax.Command;
import org.patois.type.DataType;
import org.patois.typing.Dialect;
import org.patois.typing.Environment;
import org.patois.typing.Parameters;
import org.patois.validate.Analyzer;
import org.patois.validate.DialectValidator;
import org.patois.validate.Validated;

/** The stages from a statement to its rows, over a host's schema and under one session. */
public final class HostPipeline {
  public final Session session;
  public final HostSchema schema;
  public final DialectValidator validator;
  public final Optimizer optimizer;
  private final Dialect dialect;
  private final Namespace namespace;

  public HostPipeline(Dialect dialect, SchemaPlus schema) {
    this(dialect, session -> new HostSchema(dialect, session, schema));
  }

  /** A pipeline whose plans read each of the host's tables as a {@link CalciteTable}. */
  public static HostPipeline forPlanning(
      Dialect dialect, SchemaPlus schema, SqlOperatorTable functions) {
    return new HostPipeline(
        dialect, session -> HostSchema.forPlanning(dialect, session, schema, functions));
  }

  private HostPipeline(Dialect dialect, Function<Session, HostSchema> schema) {
    this.dialect = dialect;
    this.session = dialect.newSession();
    this.schema = schema.apply(session);
    this.namespace = new Namespace(Catalog.EMPTY, dialect.profile(), "temp", this.schema);
    this.validator =
        new DialectValidator(
            dialect, () -> new Environment(session, namespace, Parameters.unknown(0)));
    this.optimizer = new Optimizer(dialect, session, true, true);
  }

  /** Validates a query. Anything else would need a database or a session of ours. */
  public Validated analyze(SqlNode statement, Parameters parameters) {
    if (statement instanceof Command || Analyzer.modifies(statement)) {
      throw SqlError.unsupported("a statement other than a query, over a host's schema,");
    }
    session.startStatement(true);
    return validator.analyze(statement, new Environment(session, namespace, parameters));
  }

  /**
   * Validates a query, or a change of a table that one of some stand-ins will take the place of.
   */
  public Validated analyze(SqlNode statement, Parameters parameters, StandIns targets) {
    if (statement instanceof Command) {
      throw SqlError.unsupported(
          "a statement other than a query or a change of rows, over a host's schema,");
    }
    session.startStatement(true);
    Namespace changeable = new Namespace(Catalog.EMPTY, dialect.profile(), "temp", targets);
    return validator.analyze(statement, new Environment(session, changeable, parameters));
  }

  /** The standard type of each column of a plan that no rule has sent to a source. */
  public List<RelDataType> resultTypes(RelNode plan, RelDataTypeFactory types) {
    return ResultTypes.of(new Optimizer(dialect, session, false, false).optimize(plan), types);
  }

  /** Starts a plan. Its rows have the values of Calcite's own generated code. */
  public RowEnumerator run(RelNode plan, @Nullable Object[] parameters, List<RelDataType> targets) {
    Execution execution = new Execution(session, parameters, Snapshot.EMPTY, null);
    return run(
        new PlanCompiler(dialect, false).compile(plan), execution, Plans.types(plan), targets);
  }

  /** Starts an operator, whose columns have some types, as part of a run that it then ends. */
  public RowEnumerator run(
      Operator operator, Execution execution, List<DataType> types, List<RelDataType> targets) {
    CalciteValues values = new CalciteValues(dialect);
    return new RowEnumerator(
        Rows.later(() -> operator.open(execution))
            .map(
                row -> {
                  @Nullable Object[] converted = new Object[row.length];
                  Arrays.setAll(
                      converted,
                      i ->
                          row[i] == null
                              ? null
                              : values.write(
                                  row[i], types.get(i), targets.get(i), execution.session()));
                  return converted;
                }),
        execution::close);
  }
}
