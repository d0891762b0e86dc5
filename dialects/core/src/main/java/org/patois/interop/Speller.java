package org.patois.interop;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Operation;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/**
 * Writes a dialect's calls and values in the SQL of its own engine. Each method gives null where
 * that SQL might mean something else.
 */
public interface Speller {
  /** Takes the SQL of each argument. */
  @Nullable String call(Operation.Invoke call, List<String> arguments);

  /**
   * The parts of a call of an aggregate, in SQL.
   *
   * @param order the keys of its ORDER BY, or empty
   * @param filter its FILTER clause, or empty
   * @param direct the direct arguments of an ordered-set aggregate
   */
  record Use(
      boolean distinct, List<String> arguments, String order, String filter, List<String> direct) {
    /** The usual form of the call. */
    public String named(String name) {
      return name
          + (distinct ? "(DISTINCT " : "(")
          + String.join(", ", arguments)
          + (order.isEmpty() ? ")" : " ORDER BY " + order + ")")
          + filter;
    }
  }

  @Nullable String aggregate(Operation.Invoke call, Use use);

  /** Takes a value of any type, and gives it without what would change a comparison above it. */
  default String operand(String value) {
    return "(" + value + ")";
  }

  /** A value that sorts, and compares with one to its right, by an ordering. */
  @Nullable String ordered(String value, Ordering ordering, DataType type);

  /**
   * A value that equals another only if nothing can tell them apart, as 1.0 and 1.00 can be. If it
   * is null-safe, NULL equals NULL.
   */
  @Nullable String exactKey(String value, DataType type, boolean nullSafe);

  /** The value of which {@link #exactKey} made a key. */
  @Nullable String ofExactKey(String key, DataType type);

  /** A condition whose parts can fail, in a form that is tested from left to right. */
  default String inTurn(String condition) {
    return condition;
  }

  @Nullable String constant(@Nullable Object value, DataType type);

  /** A value with its type made explicit, so that the engine picks the overload that we did. */
  @Nullable String typed(String value, DataType type);

  /** As {@link #typed}, for an operand that Calcite wrote, perhaps as the column of a sub-query. */
  default @Nullable String given(String value, DataType type) {
    return typed(value, type);
  }

  /**
   * Takes a key, and gives one that is never NULL and equals another where these are not distinct.
   */
  @Nullable String nullSafeKey(String key, DataType type);

  /** Whether a value itself is NULL, and not its fields. */
  default String isNull(String value, DataType type) {
    return "(" + value + " IS NULL)";
  }

  /** The clauses that skip and count rows, after a space. Either may be absent. */
  default String limit(@Nullable String count, @Nullable String offset) {
    return (count == null ? "" : " LIMIT " + count) + (offset == null ? "" : " OFFSET " + offset);
  }

  /** A query whose columns have other names. */
  default String renamed(String query, List<String> names) {
    return "SELECT * FROM (" + query + ") AS renamed (" + String.join(", ", names) + ")";
  }

  /** An item of FROM that may read the earlier ones. */
  @Nullable String lateral(String item);

  /** Some values as one, which {@link #field} takes apart. */
  @Nullable String row(List<String> fields);

  @Nullable String field(String row, DataType type, int index);

  /** An aggregate that makes one value of all its rows. */
  @Nullable String gathered(List<String> fields);

  /** A query for the rows in a {@link #gathered} value, or for none if that is NULL. */
  @Nullable String gatheredRows(String value, List<DataType> columns);

  /** A call for a select list, which gives a row for each element of an array. */
  @Nullable String elements(String array);
}
