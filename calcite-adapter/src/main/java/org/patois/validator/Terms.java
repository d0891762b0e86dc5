package org.patois.validator;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.interop.CalciteTypes;
import org.patois.interop.Kind;
import org.patois.type.DataType;

/**
 * The values that the host computes: columns, aggregates, sub-queries, parameters and calls of its
 * own functions. Within a dialect's expression, each is an input reference to this list.
 */
final class Terms {
  /** The host's values of these kinds are equal and ordered as they are in any dialect. */
  private static final Set<Kind> ORDERED_ALIKE =
      Set.of(Kind.BOOLEAN, Kind.INTEGER, Kind.DATE, Kind.TIME, Kind.TIMESTAMP, Kind.INSTANT);

  /**
   * One value.
   *
   * @param hostType its type, if it is in the host's own form; null if it is in the dialect's
   */
  record Term(SqlNode node, @Nullable RelDataType hostType) {
    boolean isOrderedAlike() {
      return hostType != null && ORDERED_ALIKE.contains(CalciteTypes.kind(hostType));
    }
  }

  private final List<Term> terms = new ArrayList<>();

  /** Adds a value that is in the dialect's own form. */
  RexNode add(SqlNode node, DataType type) {
    return add(node, type, null);
  }

  RexNode add(SqlNode node, DataType type, @Nullable RelDataType hostType) {
    terms.add(new Term(node, hostType));
    return new RexInputRef(terms.size() - 1, type);
  }

  Term get(RexInputRef reference) {
    return terms.get(reference.getIndex());
  }

  /** Null unless an expression is just one term, in the host's own form. */
  @Nullable Term hosted(RexNode value) {
    return value instanceof RexInputRef reference && get(reference).hostType != null
        ? get(reference)
        : null;
  }
}
