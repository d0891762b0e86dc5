package org.patois.plan;

import com.google.common.base.Joiner;
import com.google.common.collect.Iterables;
import java.util.List;
import org.apache.calcite.rex.RexNode;

/**
 * A search in one index.
 *
 * @param keys all the keys of the index
 * @param equalities a test for each of the first keys
 * @param limits tests of the key after those
 * @param guards what must hold of the statement's values if a partial index is to have all the rows
 */
public record IndexProbe(
    String index,
    List<Key> keys,
    List<KeyTest> equalities,
    List<KeyTest> limits,
    List<RexNode> guards) {

  public Iterable<KeyTest> tests() {
    return Iterables.concat(equalities, limits);
  }

  @Override
  public String toString() {
    return index
        + "("
        + Joiner.on(", ").join(tests())
        + (guards.isEmpty() ? ")" : ") IF " + Exprs.and(guards));
  }
}
