package org.patois.engine;

import org.apache.calcite.rel.RelNode;
import org.patois.execution.Operator;
import org.patois.session.Session;
import org.patois.typing.Dialect;

/**
 * Runs queries in the place of our own operators. Changes of data and locking clauses never come
 * here.
 */
public interface Backend {
  /** A query, ready to run. */
  interface Compiled extends Operator {
    /** What EXPLAIN shows. */
    RelNode plan();
  }

  /** Takes a plan on which no rule has run. */
  Compiled compile(RelNode query, Dialect dialect, Session session);
}
