package org.patois.rules;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;
import org.patois.interop.SourceQuery;
import org.patois.interop.Term;
import org.patois.plan.Key;
import org.patois.plan.Sorting;
import org.patois.session.Session;

/** Sends a sort to the source, so that its rows can stream and a limit can follow. */
final class SourceSortRule extends DialectRule<Sorting> {
  private final Session session;

  SourceSortRule(Session session) {
    super(Sorting.class, "SourceSort");
    this.session = session;
  }

  @Override
  @Nullable RelNode rewrite(Sorting sort) {
    SourceView view = SourceView.of(inputOf(sort));
    if (view == null || view.query().shape.isLimited()) {
      return null;
    }
    SourceQuery.Shape shape = view.query().shape;
    List<Term> outputs = new ArrayList<>(view.query().outputs);
    List<SourceQuery.Order> order = new ArrayList<>();
    for (Key key : Key.map(sort.keys, view::inline)) {
      Term term = view.terms(session).of(key);
      if (term == null
          || !view.query().table.sorts(term)
          || (!outputs.contains(term) && shape.keyCount() >= 0)) {
        return null;
      } else if (!outputs.contains(term)) {
        outputs.add(term);
      }
      order.add(new SourceQuery.Order(outputs.indexOf(term), key.descending(), key.nullsFirst()));
    }
    // Our sort is stable, so an earlier order breaks its ties.
    order.addAll(shape.order());
    // A second key on the same output decides nothing, and a source limits their number.
    Set<Integer> seen = new HashSet<>();
    order.removeIf(key -> !seen.add(key.output()));
    return view.over(
        view.query().with(outputs, new SourceQuery.Shape(shape.keyCount(), order, 0, -1)), session);
  }
}
