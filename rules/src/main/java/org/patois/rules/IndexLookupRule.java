package org.patois.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Index;
import org.patois.catalog.TableDefinition;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.TableRead;

/** Finds a row through a unique index, where the filters fix all its keys. */
final class IndexLookupRule extends DialectRule<TableRead> {
  IndexLookupRule() {
    super(TableRead.class, "IndexLookup");
  }

  @Override
  @Nullable RelNode rewrite(TableRead scan) {
    if (scan.lookup != null
        || scan.filters.isEmpty()
        || !(scan.relation instanceof TableDefinition table)) {
      return null;
    }
    List<Equality> equalities =
        scan.filters.stream().map(Equality::of).filter(Objects::nonNull).toList();
    for (Index index : table.indexes()) {
      List<RexNode> values = new ArrayList<>();
      for (Key key : index.keys()) {
        equalities.stream()
            .filter(
                equality ->
                    Exprs.unlabelled(equality.key().value()).equals(key.value())
                        && equality.key().ordering().equals(key.ordering()))
            .findFirst()
            .ifPresent(equality -> values.add(equality.value()));
      }
      if (index.isUnique()
          && !index.isDeferrable()
          && index.predicate() == null
          && values.size() == index.keys().size()) {
        return new TableRead(
            scan.getCluster(),
            table,
            scan.filters,
            scan.projections,
            new TableRead.Lookup(index.name(), values));
      }
    }
    return null;
  }
}
