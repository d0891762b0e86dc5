package org.patois.plan;

import java.util.List;

/**
 * Picks the rows of one table in the order of an index, for a sort or an aggregate that needs only
 * the first of them.
 *
 * @param slot that under which the table's scan is given each batch of rows
 * @param probes the parts of the one index that are walked
 * @param fixed how many leading keys have one value in all those parts
 * @param deciding how many leading keys decide the order; rows that are equal in them are tied
 */
public record IndexWalk(
    Slot slot,
    Relation table,
    List<IndexProbe> probes,
    int fixed,
    int deciding,
    boolean backward,
    Nulls nulls,
    Ties ties) {

  /** Where the rows come whose first key after the fixed ones is NULL. */
  public enum Nulls {
    AS_INDEXED,
    FIRST,
    LAST,
    NOWHERE
  }

  /** How tied rows are ordered, if that is known, so that a batch may end among them. */
  public enum Ties {
    UNKNOWN,
    AS_SCANNED,
    REVERSED
  }

  public String index() {
    return probes.get(0).index();
  }

  @Override
  public String toString() {
    return new IndexPath(null, probes) + (backward ? " BACKWARD" : "");
  }
}
