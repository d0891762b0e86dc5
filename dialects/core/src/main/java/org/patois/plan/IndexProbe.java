package org.patois.plan;

import com.google.common.base.Joiner;
import com.google.common.collect.Iterables;
import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.patois.catalog.Index;

/**
 * A search in one index.
 *
 * @param equalities a test for each of the index's first keys
 * @param limits tests of the key after those
 * @param guards what must hold of the statement's values if a partial index is to have all the rows
 */
public record IndexProbe(
    Index index, List<KeyTest> equalities, List<KeyTest> limits, List<RexNode> guards) {

  public Iterable<KeyTest> tests() {
    return Iterables.concat(equalities, limits);
  }

  @Override
  public String toString() {
    return index.name()
        + "("
        + Joiner.on(", ").join(tests())
        + (guards.isEmpty() ? ")" : ") IF " + Exprs.and(guards));
  }
}
