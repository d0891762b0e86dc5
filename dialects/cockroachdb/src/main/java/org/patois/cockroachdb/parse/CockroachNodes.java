package org.patois.cockroachdb.parse;

import com.google.common.collect.Lists;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.patois.syntax.Condition;
import org.patois.syntax.Name;
import org.patois.syntax.Phrase;
import org.patois.syntax.Printer;
import org.patois.syntax.RowConstructor;
import org.patois.syntax.Span;
import org.patois.syntax.TypeName;

/** The expressions that only CockroachDB has. */
public final class CockroachNodes {
  private CockroachNodes() {}

  /** {@code value IS OF (types)}. */
  public static final class IsOf extends Condition {
    public IsOf(SqlNode value, List<TypeName> types, Span span) {
      super(span, value, types);
    }

    public List<TypeName> types() {
      return part(1);
    }

    @Override
    public void write(Printer out) {
      out.print(out.operand(value()), " IS OF (", types(), ")");
    }
  }

  /** {@code @n}, the column at a position. */
  public static final class Ordinal extends Phrase {
    public Ordinal(String position, Span span) {
      super(span, position);
    }

    /** The number as it was written, which need not be whole. */
    public String position() {
      return part(0);
    }

    @Override
    public void write(Printer out) {
      out.print("@", position());
    }
  }

  /** {@code ((1, 2) AS a, b)}. */
  public static final class LabelledRow extends Phrase {
    public LabelledRow(RowConstructor row, List<SqlIdentifier> labels, Span span) {
      super(span, row, labels);
    }

    public RowConstructor row() {
      return part(0);
    }

    public List<String> labels() {
      return Lists.transform(this.<List<SqlIdentifier>>part(1), Name::simple);
    }

    @Override
    public void write(Printer out) {
      out.print("(", row(), " AS ", part(1), ")");
    }
  }

  /** {@code (t.*)}, which stays one value. */
  public static final class WholeRow extends Phrase {
    public WholeRow(SqlNode star, Span span) {
      super(span, star);
    }

    public SqlNode star() {
      return part(0);
    }

    @Override
    public void write(Printer out) {
      out.print("(", star(), ")");
    }
  }
}
