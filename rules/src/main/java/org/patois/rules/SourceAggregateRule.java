package org.patois.rules;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Streams;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.interop.SourceQuery;
import org.patois.interop.Term;
import org.patois.interop.Terms;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Key;
import org.patois.plan.Plans;
import org.patois.session.Session;
import org.patois.type.DataType;

/** Sends grouping to the source, if it has all the keys and aggregates. */
final class SourceAggregateRule extends DialectRule<Grouping> {
  private final Session session;

  SourceAggregateRule(Session session) {
    super(Grouping.class, "SourceAggregate");
    this.session = session;
  }

  @Override
  @Nullable RelNode rewrite(Grouping grouping) {
    SourceView view = SourceView.of(inputOf(grouping));
    if (view == null
        || !view.query().shape.equals(SourceQuery.Shape.PLAIN)
        || grouping.sets.size() > 1
        || Plans.width(grouping) == 1) {
      return null;
    }
    Terms terms = view.terms(session);
    List<@Nullable Term> outputs = new ArrayList<>();
    Key.map(grouping.keys, view::inline).forEach(key -> outputs.add(terms.of(key)));
    grouping.aggregates.forEach(use -> outputs.add(terms.of(use.map(view::inline))));
    if (outputs.contains(null)) {
      return null;
    }
    int keyCount = grouping.keys.size();
    SourceQuery query =
        view.query()
            .with(ImmutableList.copyOf(outputs), new SourceQuery.Shape(keyCount, List.of(), 0, -1));
    if (!query.canRun(session)) {
      return null;
    }
    List<RexNode> row = Plans.columns(query);
    row.add(keyCount, Exprs.internal(0));
    List<DataType> types = Plans.types(grouping);
    return Plans.project(query, Streams.zip(row.stream(), types.stream(), Exprs::relabel).toList());
  }
}
