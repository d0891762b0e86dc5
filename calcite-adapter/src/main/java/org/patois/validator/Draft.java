package org.patois.validator;

import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Exprs;
import org.patois.plan.Key;

/**
 * A SELECT to which later clauses may still be added. Its expressions are the dialect's, over
 * {@link Terms}.
 *
 * @param joined what the ON of its inner joins has tested, which may guard a later condition
 * @param conditions those of WHERE, or of HAVING if it has groups
 * @param order that of its rows, which is written out only where it decides the result
 */
record Draft(
    @Nullable SqlNode from,
    List<RexNode> joined,
    @Nullable Groups groups,
    List<RexNode> conditions,
    List<RexNode> columns,
    List<Key> order,
    @Nullable Counts counts) {

  /** GROUP BY, with the WHERE before it. */
  record Groups(List<RexNode> where, List<SqlNode> keys) {}

  /** OFFSET and FETCH. */
  record Counts(@Nullable SqlNode offset, @Nullable SqlNode fetch) {}

  static Draft of(@Nullable SqlNode from, List<RexNode> columns) {
    return new Draft(from, List.of(), null, List.of(), columns, List.of(), null);
  }

  /** An expression over this draft's columns, as one over terms. */
  RexNode read(RexNode value) {
    return Exprs.substitute(value, columns);
  }

  /** Whether a further clause can read its rows, without computing a column again. */
  boolean isOpen() {
    return counts == null && columns.stream().allMatch(Exprs::isTrivial);
  }

  /** Whether it only picks rows and columns from FROM, so that a join can take its clauses over. */
  boolean isJoinable() {
    return from != null
        && groups == null
        && counts == null
        && columns.stream().map(Exprs::unlabelled).allMatch(RexInputRef.class::isInstance);
  }

  Draft where(List<RexNode> more) {
    List<RexNode> all = Stream.concat(conditions.stream(), more.stream()).toList();
    return new Draft(from, joined, groups, all, columns, order, counts);
  }

  Draft select(List<RexNode> others) {
    return new Draft(from, joined, groups, conditions, others, order, counts);
  }

  Draft orderBy(List<Key> keys) {
    return new Draft(from, joined, groups, conditions, columns, keys, counts);
  }

  Draft limit(@Nullable SqlNode offset, @Nullable SqlNode fetch) {
    return new Draft(from, joined, groups, conditions, columns, order, new Counts(offset, fetch));
  }
}
