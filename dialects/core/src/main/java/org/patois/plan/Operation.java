package org.patois.plan;

import java.util.HexFormat;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.Routine;
import org.patois.session.Session;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/** What an {@link Expr} does with its operands. Conditions have values of class Boolean. */
public sealed interface Operation {
  /** A value. Two constants are equal only if they would also print alike. */
  record Constant(@Nullable Object value, DataType type) implements Operation {
    @Override
    public boolean equals(@Nullable Object other) {
      if (!(other instanceof Constant that) || !type.equals(that.type)) {
        return false;
      } else if (value == that.value || value == null || that.value == null) {
        return value == that.value;
      }
      boolean plain = value instanceof String || value instanceof Number;
      return plain
          ? value.equals(that.value) && toString().equals(that.toString())
          : toString().equals(that.toString());
    }

    @Override
    public int hashCode() {
      return value instanceof String || value instanceof Long || value instanceof Integer
          ? value.hashCode()
          : 0;
    }

    @Override
    public String toString() {
      if (value == null) {
        return "NULL";
      } else if (value instanceof Number || value instanceof Boolean) {
        return value.toString();
      }
      return value instanceof byte[] bytes
          ? "x'" + HexFormat.of().formatHex(bytes) + "'"
          : "'" + type.format(value, new Session()).replace("'", "''") + "'";
    }
  }

  /** A statement's parameter, counted from 0. */
  record Parameter(int index) implements Operation {}

  /** The value in a slot. */
  record Variable(Slot slot) implements Operation {}

  /**
   * A call of a declared function, operator or cast.
   *
   * @param spread whether the last operand is an array of the variadic arguments
   */
  record Invoke(Routine routine, CallSite site, boolean spread) implements Operation {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Invoke that
          && routine.equals(that.routine)
          && spread == that.spread
          && site.collation().equals(that.site.collation());
    }

    @Override
    public int hashCode() {
      return routine.name().hashCode();
    }
  }

  /** Compares two operands. */
  record Compare(Comparison comparison, Ordering ordering) implements Operation {}

  /**
   * Whether the first operand equals any other.
   *
   * @param hashed whether the others are constants, to be looked up in a set
   */
  record InList(Ordering ordering, boolean hashed) implements Operation {}

  /** The operations that decide whether or how often their operands are evaluated. */
  enum Control implements Operation {
    AND,
    OR,
    NOT,
    IS_NULL,
    IS_TRUE,
    /** Conditions and results by turns, then the result if no condition holds. */
    CASE,
    COALESCE,
    /** Evaluates the first operand once, then the second, in which SUBJECT stands for it. */
    LET,
    SUBJECT,
    /** Whether the second operand holds for any ELEMENT of the first, an array. */
    ANY,
    ALL,
    /** The array of the second operand's values for each ELEMENT of the first. */
    MAP,
    ELEMENT,
    /** The operand, under another type with the same values. */
    RELABEL,
    /** The operand, a condition of which a copy that cannot fail has been tested earlier. */
    RECHECK,
    /** The first operand; or the second if that fails, with the SQLSTATE in the third, if any. */
    TRY
  }

  /** How a sub-query's rows become one value. */
  enum Reduction {
    /** The only row's one column. */
    SCALAR,
    /** The first row's one column. */
    FIRST,
    EXISTS,
    /** An array of the one column. */
    ARRAY,
    /** Whether a row equals the leading operands, one for each ordering. */
    IN
  }

  /**
   * A query that runs when its value is needed. The last operands are the outer values that it
   * reads, one for each slot.
   *
   * @param repeatable whether the result may be kept while those values stay the same
   */
  record SubQuery(
      Reduction reduction,
      RelNode plan,
      List<Slot> slots,
      List<Ordering> orderings,
      boolean repeatable)
      implements Operation {
    public SubQuery withPlan(RelNode other) {
      return new SubQuery(reduction, other, slots, orderings, repeatable);
    }
  }

  /** During validation, the result of an aggregate or window function that has no column yet. */
  record Pending(boolean window, Object use) implements Operation {}
}
