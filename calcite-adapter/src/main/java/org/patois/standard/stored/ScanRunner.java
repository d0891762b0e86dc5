package org.patois.standard.stored;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.runtime.SqlFunctions;
import org.jspecify.annotations.Nullable;
import org.patois.execution.Execution;
import org.patois.execution.Operator;
import org.patois.execution.PlanCompiler;
import org.patois.execution.Rows;
import org.patois.interop.CalciteValues;
import org.patois.plan.Exprs;
import org.patois.rules.Optimizer;
import org.patois.session.Session;
import org.patois.standard.call.DialectCall;
import org.patois.standard.node.Fragment;
import org.patois.storage.Snapshot;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/** Runs a {@link ScanQuery} for Calcite's generated code. */
public final class ScanRunner {
  private final RelOptCluster cluster;
  private final ScanQuery query;
  private final Dialect dialect;
  private final CalciteValues values;

  /** It is kept between runs, since it generates its loop once it has had enough rows. */
  private @Nullable Operator operator;

  ScanRunner(RelOptCluster cluster, ScanQuery query) {
    this.cluster = cluster;
    this.query = query;
    this.dialect = query.owner() == null ? query.table().dialect : query.owner().dialect;
    this.values = new CalciteValues(query.table().dialect);
  }

  /** Generated code calls this. A row of one column is that column's value. */
  public Enumerable<@Nullable Object> bind(DataContext context) {
    Snapshot snapshot = query.table().snapshot();
    Session tableSession = query.table().dialect.newSession();
    Session session = query.owner() == null ? tableSession : query.owner().linkage.session(context);
    if (operator == null) {
      RelNode plan = new Optimizer(dialect, session, true, false).chooseAccess(query.plan(cluster));
      operator = new PlanCompiler(dialect, false).compile(plan);
    }
    Operator compiled = operator;
    @Nullable Object[] parameters = new Object[query.parameters().size()];
    Execution execution = new Execution(session, parameters, snapshot, null);
    Arrays.setAll(parameters, i -> parameter(query.parameters().get(i), context, execution));
    Output[] outputs = query.outputs().toArray(Output[]::new);
    boolean asTheyAre = Arrays.stream(outputs).allMatch(output -> output.exactly() != null);
    return Fragment.enumerable(
        () -> {
          Rows rows = Rows.later(() -> compiled.open(execution));
          return asTheyAre
              ? rows
              : rows.map(
                  row -> {
                    @Nullable Object[] fields = new Object[outputs.length];
                    for (int i = 0; i < fields.length; i++) {
                      fields[i] = field(outputs[i], row[i], tableSession, execution);
                    }
                    return fields;
                  });
        });
  }

  private @Nullable Object field(
      Output output, @Nullable Object given, Session session, Execution execution) {
    Object value = given;
    if (value != null && output.converted()) {
      DataType type = Exprs.typeOf(output.value());
      // Calcite does not hold what it computes, such as a sum, to the precision of its type.
      value =
          query.groups() == null && output.value() instanceof RexInputRef
              ? values.writeOperand(value, type, output.type(), session)
              : values.write(value, type, output.type(), session);
    }
    for (DialectCall wrapper : output.wrappers()) {
      value = requireNonNull(wrapper.definition.body()).call(new Object[] {value}, execution);
    }
    return value;
  }

  /** A dynamic parameter, perhaps within the call that reads it. */
  private static @Nullable Object parameter(
      RexNode node, DataContext context, Execution execution) {
    if (node instanceof RexCall call) {
      Object given = parameter(call.getOperands().get(0), context, execution);
      return requireNonNull(((DialectCall) call.getOperator()).definition.body())
          .call(new Object[] {given}, execution);
    }
    Object given = context.get(((RexDynamicParam) node).getName());
    return given == null
        ? null
        : switch (node.getType().getSqlTypeName()) {
          case INTEGER -> (Object) Math.toIntExact(SqlFunctions.toLong(given));
          case BIGINT -> (Object) SqlFunctions.toLong(given);
          case VARCHAR -> given.toString();
          default -> given;
        };
  }
}
