package org.patois.syntax;

import com.google.common.base.Ascii;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.jspecify.annotations.Nullable;

/**
 * A test of a value, which is its first part. Except for IS NOT NULL, a negation is a NOT above.
 */
public abstract class Condition extends Phrase {
  protected Condition(Span span, @Nullable Object... parts) {
    super(span, parts);
  }

  public final SqlNode value() {
    return part(0);
  }

  @Override
  protected final boolean isOpen() {
    return true;
  }

  /** IS NULL or IS NOT NULL. For a row, the one is not the negation of the other. */
  public static final class IsNull extends Condition {
    public IsNull(SqlNode value, boolean negated, Span span) {
      super(span, value, negated);
    }

    public boolean isNegated() {
      return part(1);
    }

    @Override
    public SqlKind getKind() {
      return isNegated() ? SqlKind.IS_NOT_NULL : SqlKind.IS_NULL;
    }

    @Override
    public void write(Printer out) {
      out.print(out.operand(value()), out.nullTest(isNegated()));
    }
  }

  /** IS TRUE, IS FALSE or IS UNKNOWN. */
  public static final class IsTruth extends Condition {
    public IsTruth(SqlNode value, String truth, Span span) {
      super(span, value, truth);
    }

    /** "true", "false" or "unknown". */
    public String truth() {
      return part(1);
    }

    @Override
    public SqlKind getKind() {
      return SqlKind.valueOf("IS_" + Ascii.toUpperCase(truth()));
    }

    @Override
    public void write(Printer out) {
      out.print(out.operand(value()), " IS ", Ascii.toUpperCase(truth()));
    }
  }

  /** IS DISTINCT FROM. */
  public static final class IsDistinct extends Condition {
    public IsDistinct(SqlNode value, SqlNode other, Span span) {
      super(span, value, other);
    }

    public SqlNode other() {
      return part(1);
    }

    @Override
    public SqlKind getKind() {
      return SqlKind.IS_DISTINCT_FROM;
    }

    @Override
    public void write(Printer out) {
      out.print(out.operand(value()), " IS DISTINCT FROM ", out.operand(other()));
    }
  }

  /** BETWEEN. */
  public static final class Between extends Condition {
    public Between(
        SqlNode value, SqlNode lowerBound, SqlNode upperBound, boolean symmetric, Span span) {
      super(span, value, lowerBound, upperBound, symmetric);
    }

    public SqlNode lowerBound() {
      return part(1);
    }

    public SqlNode upperBound() {
      return part(2);
    }

    public boolean isSymmetric() {
      return part(3);
    }

    @Override
    public SqlKind getKind() {
      return SqlKind.BETWEEN;
    }

    @Override
    public void write(Printer out) {
      out.print(out.operand(value()), isSymmetric() ? " BETWEEN SYMMETRIC " : " BETWEEN ");
      out.print(out.operand(lowerBound()), " AND ", out.operand(upperBound()));
    }
  }

  /** IN with a list, which may be empty. As in Calcite, the list is one operand. */
  public static final class InList extends Condition {
    public InList(SqlNode value, SqlNodeList items, Span span) {
      super(span, value, items);
    }

    public SqlNodeList items() {
      return part(1);
    }

    @Override
    public SqlKind getKind() {
      return SqlKind.IN;
    }

    @Override
    public void write(Printer out) {
      out.print(out.operand(value()), " IN (", items(), ")");
    }
  }

  /** IN with a query. */
  public static final class InQuery extends Condition {
    public InQuery(SqlNode value, SqlNode query, Span span) {
      super(span, value, query);
    }

    public SqlNode query() {
      return part(1);
    }

    @Override
    protected Role roleOf(SqlNode operand) {
      return operand.equals(query()) ? Role.QUERY : Role.VALUE;
    }

    @Override
    public SqlKind getKind() {
      return SqlKind.IN;
    }

    @Override
    public void write(Printer out) {
      out.print(out.operand(value()), " IN (", query(), ")");
    }
  }

  /** An operator with ANY or ALL. */
  public static final class Quantified extends Condition {
    public Quantified(SqlNode value, String symbol, boolean any, SqlNode candidates, Span span) {
      super(span, value, symbol, any, candidates);
    }

    public String symbol() {
      return part(1);
    }

    public boolean isAny() {
      return part(2);
    }

    /** An array, a row or a scalar {@link SubQuery}, which here may give many rows. */
    public SqlNode candidates() {
      return part(3);
    }

    @Override
    public SqlKind getKind() {
      return isAny() ? SqlKind.SOME : SqlKind.ALL;
    }

    @Override
    public void write(Printer out) {
      out.print(out.operand(value()), " ", out.symbol(symbol()), isAny() ? " ANY (" : " ALL (");
      out.print(
          SubQuery.isScalar(candidates()) ? ((SubQuery) candidates()).query() : candidates(), ")");
    }
  }
}
