package org.patois.standard;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalValues;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.type.SqlTypeName;
import org.patois.catalog.HostTable;
import org.patois.interop.Interop;
import org.patois.interop.Kind;
import org.patois.interop.StandardCalls;
import org.patois.interop.TextTrust;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.plan.TableRead;
import org.patois.standard.call.Carriers;
import org.patois.standard.call.Value;
import org.patois.standard.stored.StoredScan;
import org.patois.standard.unnest.PlanFacts;
import org.patois.type.DataType;

/** Lowers scans and lists of rows. */
final class Leaves {
  /** Calcite writes each value of a list into one method, which holds 64 KB. */
  private static final int MOST_LITERALS = 500;

  private final Lowering lowering;

  Leaves(Lowering lowering) {
    this.lowering = lowering;
  }

  Lowered scan(TableRead scan) {
    RelNode table = lowering.border.scan(scan.relation);
    boolean plain =
        scan.filters.isEmpty() && scan.projections.stream().allMatch(RexInputRef.class::isInstance);
    List<RexNode> expressions = Plans.expressions(scan);
    if (table == null && plain) {
      return new OwnOperators(lowering).lower(scan, false);
    } else if (table == null
        || Expr.anyHas(expressions, Expr.Trait.VOLATILE)
        || Expr.anyHas(expressions, Expr.Trait.SUB_QUERY)) {
      return lowering.lower(PlanFacts.expanded(scan));
    }
    List<DataType> types = scan.relation.columnTypes();
    RelNode own = table instanceof StoredScan stored ? stored.inOwnValues(types) : null;
    if (own != null) {
      return lowering.project(
          lowering.filter(Lowered.of(own, types), scan.filters), scan.projections);
    }
    // These forms also compare dates and decimals as the host holds them, which adapters can take.
    StandardCalls calls =
        new StandardCalls(
            lowering.dialect,
            lowering.session,
            lowering.operators.builder,
            table.getRowType(),
            ((HostTable) scan.relation).columns());
    IntFunction<TextTrust> trust = column -> lowering.border.textTrust(scan.relation, column);
    List<RexNode> standard = new ArrayList<>();
    List<RexNode> rest = new ArrayList<>();
    for (RexNode filter : scan.filters) {
      RexNode exact = calls.exactly(filter, trust);
      if (exact == null && !lowering.border.readsDatabase()) {
        exact = calls.unconverted(filter);
      }
      (exact == null ? rest : standard).add(exact == null ? filter : exact);
    }
    Lowered rows = columns(table, types, trust).filter(standard);
    return lowering.project(lowering.filter(rows, rest), scan.projections);
  }

  /** Text that may be compared loosely stays the host's, so that only our own calls compare it. */
  private Lowered columns(RelNode table, List<DataType> types, IntFunction<TextTrust> trust) {
    boolean nanIsNull = Interop.of(lowering.dialect) instanceof Interop.Dynamic;
    List<Value> columns = new ArrayList<>();
    for (DataType type : types) {
      RexNode field = RexInputRef.of(columns.size(), table.getRowType());
      SqlTypeName carrier = Carriers.of(type);
      boolean same =
          carrier == field.getType().getSqlTypeName()
              && carrier != SqlTypeName.ANY
              && !(nanIsNull && Kind.of(type) == Kind.FLOAT);
      int column = columns.size();
      columns.add(
          same && carrier == SqlTypeName.VARCHAR
              ? new Value(field, type, true, () -> trust.apply(column) != TextTrust.NONE)
              : new Value(field, type, !same));
    }
    return new Lowered(table, columns);
  }

  Lowered values(RowList list) {
    List<DataType> types = Plans.types(list);
    if (list.isUnit()) {
      return unit(lowering.cluster);
    } else if (list.rows.size() == 1) {
      return lowering.project(unit(lowering.cluster), list.rows.get(0));
    } else if (types.isEmpty() || list.rows.size() * types.size() > MOST_LITERALS) {
      return new RowSets(lowering).list(list);
    }
    StandardForms forms = new StandardForms(lowering.operators);
    ImmutableList.Builder<ImmutableList<RexLiteral>> tuples = ImmutableList.builder();
    for (List<RexNode> row : list.rows) {
      List<RexLiteral> tuple = new ArrayList<>();
      for (RexNode cell : row) {
        RexLiteral literal =
            Exprs.isConstant(cell) && lowering.scalars.mayStandAlone(cell)
                ? forms.literal(Exprs.valueOf(cell), types.get(tuple.size()))
                : null;
        if (literal == null) {
          return new RowSets(lowering).list(list);
        }
        tuple.add(literal);
      }
      tuples.add(ImmutableList.copyOf(tuple));
    }
    return Lowered.of(
        LogicalValues.create(lowering.cluster, lowering.operators.row(types), tuples.build()),
        types);
  }

  static Lowered unit(RelOptCluster cluster) {
    return new Lowered(LogicalValues.createOneRow(cluster), List.of());
  }
}
