package org.patois.syntax;

import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** A window, after OVER or in a WINDOW clause. */
public final class WindowSpec extends Phrase {

  /** What a frame's offsets count. */
  public enum Unit {
    ROWS,
    RANGE,
    GROUPS
  }

  /** Where a frame starts or ends, from earliest to latest. */
  public enum Edge {
    UNBOUNDED_PRECEDING,
    PRECEDING,
    CURRENT_ROW,
    FOLLOWING,
    UNBOUNDED_FOLLOWING
  }

  /** The rows around the current one that a frame leaves out. */
  public enum Exclusion {
    NONE,
    CURRENT_ROW,
    GROUP,
    TIES
  }

  /** One end of a frame. */
  public record Bound(Edge edge, @Nullable SqlNode offset) {
    private void write(Printer out) {
      out.print(
          offset == null ? "" : out.operand(offset),
          offset == null ? "" : " ",
          Printer.words(edge));
    }
  }

  /** A frame clause. */
  public record Frame(Unit unit, Bound start, Bound end, Exclusion exclusion) {
    public static final Frame DEFAULT =
        new Frame(
            Unit.RANGE,
            new Bound(Edge.UNBOUNDED_PRECEDING, null),
            new Bound(Edge.CURRENT_ROW, null),
            Exclusion.NONE);
  }

  /** Whether this is {@code OVER name}, which takes the named window whole. */
  public final boolean reference;

  public WindowSpec(
      @Nullable SqlIdentifier name,
      @Nullable SqlIdentifier base,
      boolean reference,
      List<SqlNode> partition,
      List<SortKey> order,
      @Nullable Frame frame,
      Span span) {
    super(span, name, base, reference, partition, order, frame);
    this.reference = reference;
  }

  /** Its name in a WINDOW clause; empty elsewhere. */
  public String name() {
    SqlIdentifier name = part(0);
    return name == null ? "" : Name.simple(name);
  }

  /** The window that this one builds on. */
  public @Nullable String base() {
    SqlIdentifier base = part(1);
    return base == null ? null : Name.simple(base);
  }

  public List<SqlNode> partition() {
    return part(3);
  }

  public List<SortKey> order() {
    return part(4);
  }

  public @Nullable Frame frame() {
    return part(5);
  }

  WindowSpec named(SqlIdentifier name) {
    return new WindowSpec(name, part(1), false, partition(), order(), frame(), span());
  }

  /** This window, once the clauses of its base have been merged in. */
  public WindowSpec completed(List<SqlNode> partition, List<SortKey> order, @Nullable Frame frame) {
    return new WindowSpec(part(0), null, false, partition, order, frame, span());
  }

  @Override
  public void write(Printer out) {
    String base = base();
    Frame frame = frame();
    out.print(
        part(0) == null ? "" : out.name(name()) + " AS ",
        reference ? "" : "(",
        base == null ? "" : out.name(base));
    out.print(out.clause(" PARTITION BY ", partition()), out.clause(" ORDER BY ", order()));
    if (frame != null) {
      out.print(" ", frame.unit, " BETWEEN ");
      frame.start.write(out);
      out.print(" AND ");
      frame.end.write(out);
      out.print(
          frame.exclusion == Exclusion.NONE ? "" : " EXCLUDE " + Printer.words(frame.exclusion));
    }
    out.print(reference ? "" : ")");
  }
}
