package org.patois.rules;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.interop.SourceBudget;
import org.patois.interop.SourceQuery;
import org.patois.interop.SourceTable;
import org.patois.interop.Term;
import org.patois.interop.Terms;
import org.patois.plan.Exprs;
import org.patois.plan.Plans;
import org.patois.plan.TableRead;
import org.patois.session.Session;

/** Sends a scan's filters and projections to its source, as far as they mean the same there. */
final class SourceScanRule extends DialectRule<TableRead> {
  private final Session session;

  SourceScanRule(Session session) {
    super(TableRead.class, "SourceScan");
    this.session = session;
  }

  @Override
  @Nullable RelNode rewrite(TableRead scan) {
    if (!(scan.relation instanceof SourceTable table)) {
      return null;
    }
    Terms terms = table.terms(session, table::column);
    SourceBudget budget = new SourceBudget(Exprs.columns(Plans.expressions(scan)).cardinality());
    List<Term> sent = new ArrayList<>();
    List<RexNode> kept = new ArrayList<>();
    for (RexNode filter : scan.filters) {
      Term term = terms.of(filter);
      // What can fail must not overtake a guard that stays here.
      if (term != null
          && (kept.isEmpty() || !term.mayFail())
          && table.computes(session, term)
          && budget.admitsFilter(term)) {
        sent.add(term);
      } else {
        kept.add(filter);
      }
    }
    List<Term> outputs = new ArrayList<>();
    List<RexNode> conditions = Exprs.map(kept, filter -> fetchColumns(filter, table, outputs));
    List<RexNode> values =
        Exprs.map(
            scan.projections,
            value -> {
              Term term = kept.isEmpty() && !Exprs.isTrivial(value) ? terms.of(value) : null;
              return term == null || !table.computes(session, term) || !budget.admitsOutput(term)
                  ? fetchColumns(value, table, outputs)
                  : fetch(term, value, outputs);
            });
    RelNode query =
        new SourceQuery(scan.getCluster(), table, sent, outputs, SourceQuery.Shape.PLAIN);
    return Plans.project(Plans.filter(query, conditions), values);
  }

  private static RexNode fetchColumns(RexNode value, SourceTable table, List<Term> outputs) {
    return Exprs.replace(
        value,
        part ->
            part instanceof RexInputRef column
                ? fetch(table.column(column.getIndex()), column, outputs)
                : null);
  }

  private static RexNode fetch(Term term, RexNode value, List<Term> outputs) {
    if (!outputs.contains(term)) {
      outputs.add(term);
    }
    return Exprs.relabel(new RexInputRef(outputs.indexOf(term), term.type()), Exprs.typeOf(value));
  }
}
