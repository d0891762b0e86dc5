package org.patois.syntax;

import java.util.List;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** A window. The word is its name in a WINDOW clause; the operands are its PARTITION BY. */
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
  public record Bound(Edge edge, @Nullable SqlNode offset) {}

  /** A frame clause. */
  public record Frame(Unit unit, Bound start, Bound end, Exclusion exclusion) {
    public static final Frame DEFAULT =
        new Frame(
            Unit.RANGE,
            new Bound(Edge.UNBOUNDED_PRECEDING, null),
            new Bound(Edge.CURRENT_ROW, null),
            Exclusion.NONE);
  }

  /** The window that this one builds on. */
  public final @Nullable String base;

  /** Whether this is {@code OVER name}, which takes the named window whole. */
  public final boolean reference;

  public final List<SortKey> order;
  public final @Nullable Frame frame;

  public WindowSpec(
      String name,
      @Nullable String base,
      boolean reference,
      List<SqlNode> partition,
      List<SortKey> order,
      @Nullable Frame frame,
      Span span) {
    super(Form.WINDOW, name, partition, span);
    this.base = base;
    this.reference = reference;
    this.order = List.copyOf(order);
    this.frame = frame;
  }
}
