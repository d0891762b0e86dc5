package org.patois.planner;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.DataContext;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.HostTable;
import org.patois.execution.Execution;
import org.patois.host.CalciteTable;
import org.patois.interop.CalciteTypes;
import org.patois.interop.CalciteValues;
import org.patois.interop.TextTrust;
import org.patois.plan.Plans;
import org.patois.plan.Relation;
import org.patois.plan.TableRead;
import org.patois.session.Session;
import org.patois.standard.Border;
import org.patois.standard.call.Carriers;
import org.patois.standard.call.Operators;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/** The border in a host's plan: its own tables, and its parameters. */
final class HostBorder implements Border {
  private final HostCluster host;
  private final List<DataType> types;
  private final CalciteValues values;
  private final Map<Relation, AdapterScan> scans = new IdentityHashMap<>();
  private final OwnReads ownReads;

  HostBorder(Dialect dialect, HostCluster host, List<DataType> types, RelNode plan) {
    this.host = host;
    this.types = types;
    this.values = new CalciteValues(dialect);
    Plans.visit(
        plan,
        node -> {
          if (node instanceof TableRead scan) {
            CalciteTable table = host.pipeline.schema.adapterOf(scan.relation);
            if (table != null
                && table.isFoundByItsPath()
                && table.hasColumnsOf((HostTable) scan.relation)) {
              scans.put(scan.relation, new AdapterScan(host.catalog, table));
            }
          }
        });
    this.ownReads = new OwnReads(dialect, host, scans, types.size());
  }

  @Override
  public @Nullable RelNode scan(Relation table) {
    AdapterScan scan = scans.get(table);
    return scan == null ? null : scan.plan();
  }

  @Override
  public @Nullable Relation ownRead(RelNode plan) {
    return ownReads.of(plan);
  }

  @Override
  public boolean readsDatabase() {
    return scans.values().stream().anyMatch(scan -> scan.readsDatabase);
  }

  @Override
  public boolean feedsAdapter() {
    return scans.values().stream().anyMatch(scan -> scan.hasRules);
  }

  @Override
  public boolean isOnlyRun() {
    return host.servesConnection && !feedsAdapter();
  }

  @Override
  public TextTrust textTrust(Relation table, int column) {
    return requireNonNull(scans.get(table)).textTrust(column);
  }

  @Override
  public RexNode parameter(int index, DataType type) {
    Operators operators = host.operators;
    RelDataType carrier = operators.carrier(type);
    if (host.servesConnection) {
      // The connection's context gives the dialect's own values.
      return Carriers.isInteger(type) || Carriers.of(type) == SqlTypeName.VARCHAR
          ? operators.builder.makeDynamicParam(carrier, index)
          : operators.call(
              "parameter", index, carrier, List.of(), (none, run) -> run.parameter(index));
    }
    RelDataType declared = CalciteTypes.computed(type, host.cluster.getTypeFactory());
    if (Carriers.isInteger(type) && declared.equals(carrier)) {
      return operators.builder.makeDynamicParam(declared, index);
    }
    // Any other is taken as it comes, since Calcite's own cast may round it or fail.
    return operators.call(
        "parameter",
        type,
        carrier,
        List.of(operators.builder.makeDynamicParam(operators.type(SqlTypeName.ANY), index)),
        (speller, given) -> speller.typed(given.get(0), type),
        (given, run) -> read(given[0], type, run.session()));
  }

  @Override
  public int parameterCount() {
    return types.size();
  }

  @Override
  public @Nullable Object[] parameters(DataContext context) {
    Execution run = host.operators.linkage.execution(context);
    @Nullable Object[] all = new Object[types.size()];
    Arrays.setAll(
        all,
        i ->
            host.servesConnection
                ? run.parameter(i)
                : read(context.get("?" + i), types.get(i), run.session()));
    return all;
  }

  private @Nullable Object read(@Nullable Object given, DataType type, Session session) {
    return given == null ? null : values.readParameter(given, type, session);
  }
}
