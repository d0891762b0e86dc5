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
 * @param conditions those of WHERE, or of HAVING if it has groups
 * @param order that of its rows, which is written out only where it decides the result
 */
record Draft(
    @Nullable SqlNode from,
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
    return new Draft(from, null, List.of(), columns, List.of(), null);
  }

  /** An expression over this draft's columns, as one over terms. */
  RexNode read(RexNode value) {
    return Exprs.substitute(value, columns);
  }

  /** Whether a further clause can read the columns without computing one of them again. */
  boolean computesNothing() {
    return columns.stream().allMatch(Exprs::isTrivial);
  }

  /** Whether a condition, window or grouping can still be added for its rows. */
  boolean isOpen() {
    return counts == null && computesNothing();
  }

  /** Whether it is only an item of FROM, whose columns an outer join can make NULL. */
  boolean isTable() {
    return from != null
        && groups == null
        && counts == null
        && conditions.isEmpty()
        && columns.stream().map(Exprs::unlabelled).allMatch(RexInputRef.class::isInstance);
  }

  Draft where(List<RexNode> more) {
    List<RexNode> all = Stream.concat(conditions.stream(), more.stream()).toList();
    return new Draft(from, groups, all, columns, order, counts);
  }

  Draft select(List<RexNode> others) {
    return new Draft(from, groups, conditions, others, order, counts);
  }

  Draft orderBy(List<Key> keys) {
    return new Draft(from, groups, conditions, columns, keys, counts);
  }

  Draft limit(@Nullable SqlNode offset, @Nullable SqlNode fetch) {
    return new Draft(from, groups, conditions, columns, order, new Counts(offset, fetch));
  }
}
