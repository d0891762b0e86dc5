package org.patois.planner;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.HostTable;
import org.patois.host.CalciteTable;
import org.patois.interop.CalciteTypes;
import org.patois.interop.Kind;
import org.patois.interop.SourceQuery;
import org.patois.interop.SourceTable;
import org.patois.interop.StandardCalls;
import org.patois.interop.TextTrust;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Limit;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.Relation;
import org.patois.plan.Sorting;
import org.patois.plan.TableRead;
import org.patois.rules.Optimizer;
import org.patois.session.Session;
import org.patois.standard.Lowering;
import org.patois.typing.Dialect;

/** Finds the reads that a host's adapter would get wrong, or for which it would fetch too much. */
final class OwnReads {
  /** What Calcite reads from any database just as our own reader of that database does. */
  private static final Set<Kind> PLAIN = Set.of(Kind.BOOLEAN, Kind.INTEGER, Kind.FLOAT, Kind.TEXT);

  /** These have values, such as NaN and infinity, that Calcite can only refuse. */
  private static final Set<Kind> NEARLY_PLAIN = Set.of(Kind.DECIMAL, Kind.DATE);

  private final Dialect dialect;
  private final HostCluster host;
  private final Session session;
  private final Map<Relation, AdapterScan> scans;
  private final int parameterCount;

  OwnReads(
      Dialect dialect, HostCluster host, Map<Relation, AdapterScan> scans, int parameterCount) {
    this.dialect = dialect;
    this.host = host;
    this.session = host.pipeline.session;
    this.scans = scans;
    this.parameterCount = parameterCount;
  }

  /** A table with the rows of a plan; null if the host's adapter is to have the plan. */
  @Nullable Relation of(RelNode plan) {
    TableRead scan = scanOf(plan);
    if (scan == null
        || !(scan.relation instanceof SourceTable || scan.relation instanceof CalciteTable)
        || !Plans.freeSlots(plan).isEmpty()
        || Plans.has(plan, Expr.Trait.VOLATILE)
        || Plans.has(plan, Expr.Trait.SUB_QUERY)) {
      return null;
    }
    boolean own =
        plan instanceof TableRead
            ? isOwn(scan)
            : scan.relation instanceof SourceTable
                && (isOwn(scan) || hasOwnAggregate(plan))
                && runsAtSource(plan);
    return own ? new LateRead(dialect, scan.relation.name(), plan, parameterCount) : null;
  }

  /** The scan below some steps of the kinds that a source can take. */
  private static @Nullable TableRead scanOf(RelNode plan) {
    boolean step =
        plan instanceof Grouping
            || plan instanceof Limit
            || plan instanceof Sorting
            || plan instanceof Project;
    return step ? scanOf(plan.getInput(0)) : plan instanceof TableRead scan ? scan : null;
  }

  private static boolean hasOwnAggregate(RelNode plan) {
    return plan instanceof Grouping grouping && !Lowering.areStandard(grouping.aggregates);
  }

  /** Parameters are not known yet, so only the steps above the filters are tried. */
  private boolean runsAtSource(RelNode plan) {
    RelNode sent = new Optimizer(dialect, session, true, true).optimize(unfiltered(plan));
    return !(plan instanceof Project)
        && (sent instanceof Project ? sent.getInput(0) : sent) instanceof SourceQuery;
  }

  private static RelNode unfiltered(RelNode plan) {
    return plan instanceof TableRead scan
        ? scan.with(List.of(), scan.projections)
        : Plans.mapInputs(plan, OwnReads::unfiltered);
  }

  private boolean isOwn(TableRead scan) {
    AdapterScan adapter = scans.get(scan.relation);
    if (adapter == null) {
      return true;
    }
    return !Exprs.columns(Plans.expressions(scan)).stream()
            .allMatch(column -> isFaithful(scan.relation, adapter, column))
        || (host.servesConnection
            && scan.filters.stream()
                .anyMatch(filter -> onlyWeCanSend(filter, scan.relation, adapter)));
  }

  /** Whether the adapter gives each value of a column as it is stored, or else an error. */
  private boolean isFaithful(Relation table, AdapterScan adapter, int column) {
    if (table instanceof SourceTable source) {
      // Only a join gains from the adapter, and so is worth an audit or a refusal.
      Kind kind = CalciteTypes.kind(adapter.type(column));
      boolean joins = scans.size() > 1;
      return kind == Kind.of(source.columns().get(column).type())
          && (joins
              ? PLAIN.contains(kind) || NEARLY_PLAIN.contains(kind)
              : PLAIN.contains(kind) && !source.auditsColumns())
          && source.fitsAdapter(session, column, adapter.type(column));
    } else if (adapter.readsDatabase && !host.servesConnection) {
      // A host that holds the plan needs its own scan, for lineage and SQL. Fine times are refused.
      return true;
    }
    RelDataType type = adapter.type(column);
    return !adapter.mayCutTimes(column)
        && (CalciteTypes.kind(type) != Kind.OPAQUE || !host.servesConnection);
  }

  /** Whether a filter that has no standard form would spare our own reader some rows. */
  private boolean onlyWeCanSend(RexNode filter, Relation table, AdapterScan adapter) {
    if (Exprs.contains(filter, part -> Expr.operationOf(part) instanceof Operation.Parameter)) {
      return !(adapter.readsDatabase
          && Lowering.isPlainComparison(filter)
          && Exprs.columns(filter).stream().noneMatch(adapter::isLooseText));
    } else if (!adapter.readsDatabase) {
      return false;
    }
    StandardCalls calls =
        new StandardCalls(
            dialect,
            session,
            host.operators.builder,
            adapter.table.rowType,
            ((HostTable) table).columns());
    return calls.exactly(filter, adapter::textTrust) == null
        && (table instanceof SourceTable source
            ? source.terms(session, source::column).of(filter) != null
            : !calls.forPlanner(List.of(filter), TextTrust.EQUALITY).isEmpty());
  }
}
