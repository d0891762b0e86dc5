package org.patois.rules;

import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.TableRead;
import org.patois.session.Session;
import org.patois.typing.Dialect;

/**
 * Tells a scan which indexes its filters can use: the part of {@link IndexPlanner} for one node.
 */
final class IndexLookupRule extends DialectRule<TableRead> {
  private final Dialect dialect;
  private final Session session;

  IndexLookupRule(Dialect dialect, Session session) {
    super(TableRead.class, "IndexLookup");
    this.dialect = dialect;
    this.session = session;
  }

  @Override
  @Nullable RelNode rewrite(TableRead scan) {
    RelNode indexed = scan.paths.isEmpty() ? IndexPlanner.apply(scan, dialect, session) : scan;
    return indexed == scan ? null : indexed;
  }
}
