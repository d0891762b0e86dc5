package org.patois.syntax;

import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** A part of a row or array, to be read or, as the target of an assignment, replaced. */
public abstract class Selection extends Phrase {
  private Selection(Span span, Object... parts) {
    super(span, parts);
  }

  public final SqlNode container() {
    return part(0);
  }

  @Override
  public SqlNode namesake() {
    return container();
  }

  /** Writes what follows the container. */
  abstract void writeSelector(Printer out);

  @Override
  public final void write(Printer out) {
    boolean bare = this instanceof Subscript && container() instanceof SqlIdentifier;
    out.print(bare ? "" : "(", container(), bare ? "" : ")");
    writeSelector(out);
  }

  /** {@code (row).name}. */
  public static final class Field extends Selection {
    public Field(SqlNode row, SqlIdentifier name, Span span) {
      super(span, row, name);
    }

    public String name() {
      return Name.simple(part(1));
    }

    @Override
    public SqlKind getKind() {
      return SqlKind.DOT;
    }

    @Override
    void writeSelector(Printer out) {
      out.print(".", out.name(name()));
    }
  }

  /** {@code (row).*}. */
  public static final class AllFields extends Selection {
    public AllFields(SqlNode row, Span span) {
      super(span, row);
    }

    @Override
    void writeSelector(Printer out) {
      out.print(".*");
    }
  }

  /** One or more pairs of brackets. */
  public static final class Subscript extends Selection {
    public Subscript(SqlNode container, List<SqlNode> subscripts, Span span) {
      super(span, container, subscripts);
    }

    /** An index or a {@link Slice} for each pair. */
    public List<SqlNode> subscripts() {
      return part(1);
    }

    @Override
    public SqlKind getKind() {
      return SqlKind.ITEM;
    }

    @Override
    void writeSelector(Printer out) {
      subscripts().forEach(subscript -> out.print("[", subscript, "]"));
    }
  }

  /** {@code lower:upper} within brackets; either bound may be left out. */
  public static final class Slice extends Phrase {
    public Slice(@Nullable SqlNode lowerBound, @Nullable SqlNode upperBound, Span span) {
      super(span, lowerBound, upperBound);
    }

    public @Nullable SqlNode lowerBound() {
      return part(0);
    }

    public @Nullable SqlNode upperBound() {
      return part(1);
    }

    @Override
    public void write(Printer out) {
      out.print(lowerBound(), ":", upperBound());
    }
  }
}
