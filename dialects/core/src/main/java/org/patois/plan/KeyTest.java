package org.patois.plan;

import com.google.common.base.Joiner;
import java.util.List;
import org.apache.calcite.rex.RexNode;

/** What a condition asks of one key of an index. Its values do not read the indexed row. */
public sealed interface KeyTest {
  /** Whether it leaves only single values, so that the next key can narrow the search. */
  default boolean isEquality() {
    return this instanceof OneOf || this instanceof ElementOf || this instanceof MemberOf;
  }

  /** Whether it leaves one value at most. */
  default boolean isSingle() {
    return this instanceof OneOf test && test.values.size() == 1;
  }

  /** The key equals one of some values. */
  record OneOf(List<RexNode> values, boolean nullMatches) implements KeyTest {
    @Override
    public String toString() {
      return (nullMatches ? "IS " : values.size() == 1 ? "= " : "IN ")
          + Joiner.on(' ').join(values);
    }
  }

  /** The key equals an element of an array. */
  record ElementOf(RexNode array) implements KeyTest {
    @Override
    public String toString() {
      return "ANY " + array;
    }
  }

  /** The key equals a value in one column of the rows of an IN sub-query. */
  record MemberOf(Expr query, int column) implements KeyTest {
    @Override
    public String toString() {
      return "IN_QUERY";
    }
  }

  /** The key is less or greater than a value. */
  record Bound(Comparison comparison, RexNode value) implements KeyTest {
    @Override
    public String toString() {
      return comparison.symbol() + " " + value;
    }
  }

  /** A call holds of the key, as LIKE does if it matches. */
  record Matches(RangeCall call) implements KeyTest {
    @Override
    public String toString() {
      return "MATCHES " + call.others().get(0);
    }
  }

  /** The key is not NULL. */
  record NotNull() implements KeyTest {
    @Override
    public String toString() {
      return "NOT NULL";
    }
  }
}
