package org.patois.flink.plan;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.flink.rewrite.Uses;
import org.patois.flink.value.Carriers;
import org.patois.flink.worker.Helpers;
import org.patois.function.Routine;
import org.patois.intrinsic.BareColumns;
import org.patois.plan.AggregateUse;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.plan.WindowUse;
import org.patois.standard.call.Declarations;
import org.patois.syntax.WindowSpec;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/**
 * Computes window functions by Flink's OVER. It lacks GROUPS, which is RANGE over the number of a
 * row's peers.
 */
final class FlinkFrames {
  private static final Set<String> RANKINGS =
      Set.of("row_number", "rank", "dense_rank", "percent_rank", "cume_dist");

  /** The distance of an unbounded end, which is beyond any offset that Flink takes. */
  private static final long FAR = Integer.MAX_VALUE;

  private final Translation translation;
  private final Over over;
  private final List<Key> order;
  private final List<Key> ties;
  private boolean numbersRows;

  /** The rows that lie, in an order, within two distances from the current one. */
  private record Extent(List<Key> order, boolean countsRows, long from, long to) {
    String sql() {
      return (countsRows ? " ROWS" : " RANGE") + " BETWEEN " + end(from) + " AND " + end(to);
    }

    private static String end(long distance) {
      return distance == 0
          ? "CURRENT ROW"
          : (Math.abs(distance) == FAR ? "UNBOUNDED" : Long.toString(Math.abs(distance)))
              + (distance < 0 ? " PRECEDING" : " FOLLOWING");
    }
  }

  /** Takes harmless keys, and those that order the rows that are peers. */
  FlinkFrames(
      Translation translation, Query input, List<Key> partition, List<Key> order, List<Key> ties) {
    this.translation = translation;
    this.over = new Over(translation, input, partition);
    this.order = order;
    this.ties = ties;
  }

  Query rows() {
    return over.rows();
  }

  /** The value of each function, over {@link #rows}; null if Flink cannot compute one. */
  @Nullable List<RexNode> values(List<WindowUse> uses) {
    numbersRows = uses.size() > 1 || uses.stream().anyMatch(use -> use.arguments().size() > 2);
    List<RexNode> values = new ArrayList<>();
    for (WindowUse use : uses) {
      RexNode value = value(use);
      if (value == null) {
        return null;
      }
      values.add(Exprs.relabel(value, use.type()));
    }
    return values;
  }

  private @Nullable RexNode value(WindowUse use) {
    Routine routine = use.call().routine();
    WindowUse.Frame frame = use.frame();
    List<RexNode> arguments = use.arguments();
    // Flink evaluates the arguments again for each frame, and an offset is checked in any case.
    if (Expr.anyHas(arguments, Expr.Trait.VOLATILE)
        || (use.filter() != null && Expr.has(use.filter(), Expr.Trait.VOLATILE))
        || !Uses.offsets(use).stream().allMatch(Exprs::isConstant)) {
      return null;
    } else if (routine.isAggregate()) {
      return aggregate(
          new AggregateUse(use.call(), arguments, use.filter(), List.of(), List.of(), List.of()),
          frame);
    }
    String name = routine.builtIn() ? routine.name() : "";
    long number = arguments.size() < 2 ? 1 : whole(arguments.get(1));
    return switch (name) {
      case "ntile" ->
          whole(arguments.get(0)) > 0
              ? ranking("NTILE(" + whole(arguments.get(0)) + ")", use, true)
              : null;
      case "lag", "lead" ->
          number >= 0 ? neighbour(use, name.equals("lag") ? -number : number) : null;
      case "first_value", "nth_value" -> number > 0 ? aggregate(nth(use, number), frame) : null;
      case "last_value" -> aggregate(nth(use, 0), frame);
      default ->
          RANKINGS.contains(name)
              ? ranking(Ascii.toUpperCase(name) + "()", use, name.equals("row_number"))
              : null;
    };
  }

  /** The value of a small constant integer; else -1. */
  private static long whole(@Nullable RexNode node) {
    Object value = node == null ? null : Exprs.valueOf(node);
    long number =
        value instanceof Long || value instanceof Integer ? ((Number) value).longValue() : -1;
    return number < FAR ? number : -1;
  }

  private RexNode ranking(String function, WindowUse use, boolean countsRows) {
    DataType type =
        use.type().valueClass() == Object.class
            ? Exprs.typeOf(translation.intrinsics.number(0))
            : use.type();
    boolean dealsRows = countsRows && !function.startsWith("ROW");
    List<Key> keys = dealsRows ? rowOrder() : countsRows ? allKeys() : order;
    int column = over.add(new Term(function, Carriers.computed(type)), keys, "");
    return rows().column(column);
  }

  private List<Key> allKeys() {
    return Stream.concat(order.stream(), ties.stream()).toList();
  }

  private int position() {
    return over.rank("ROW_NUMBER()", allKeys());
  }

  /** Flink sorts again for each function, so several that count rows go by one numbering. */
  private List<Key> rowOrder() {
    return numbersRows ? by(position()) : allKeys();
  }

  private List<Key> by(int column) {
    return List.of(new Key(rows().column(column), Ordering.NATURAL, false, false));
  }

  private static AggregateUse nth(WindowUse use, long place) {
    return Uses.of(Helpers.Nth.class, use.arguments().get(0), Exprs.internal(place));
  }

  private RexNode neighbour(WindowUse use, long distance) {
    Extent there = new Extent(rowOrder(), true, distance, distance);
    RexNode value = Exprs.relabel(over(nth(use, 1), there), use.type());
    if (use.arguments().size() < 3) {
      return value;
    }
    AggregateUse anyRow = Uses.of(BareColumns.First.class, translation.intrinsics.truth());
    RexNode missing = translation.intrinsics.isNull(over(anyRow, there));
    RexNode otherwise = Exprs.relabel(use.arguments().get(2), use.type());
    return Expr.of(Operation.Control.CASE, use.type(), missing, otherwise, value);
  }

  private @Nullable RexNode aggregate(AggregateUse use, WindowUse.Frame frame) {
    Long from = distance(frame.start(), frame);
    Long to = distance(frame.end(), frame);
    if (from == null || to == null) {
      return null;
    } else if (frame.exclusion() != WindowSpec.Exclusion.NONE) {
      return from == -FAR || to == FAR ? null : excluding(use, frame, from, to);
    } else if (frame.unit() == WindowSpec.Unit.ROWS || (from == -FAR && to == FAR)) {
      return over(use, new Extent(rowOrder(), true, from, to));
    }
    boolean hasOffset = frame.start().offset() != null || frame.end().offset() != null;
    Extent groups =
        new Extent(hasOffset ? by(over.rank("DENSE_RANK()", order)) : order, false, from, to);
    return over(ties.isEmpty() ? use : Uses.inOrder(use, by(position())), groups);
  }

  /** Flink lacks EXCLUDE. It gives each row the others in its frame, of which some then count. */
  private RexNode excluding(AggregateUse use, WindowUse.Frame frame, long from, long to) {
    int position = position();
    int peers = over.rank("DENSE_RANK()", order);
    List<RexNode> place = List.of(rows().column(position), rows().column(peers));
    AggregateUse all =
        Uses.gathering(Stream.concat(place.stream(), use.arguments().stream()).toList());
    boolean countsRows = frame.unit() == WindowSpec.Unit.ROWS;
    RexNode others =
        over(
            use.filter() == null ? all : Uses.filtered(all, use.filter()),
            new Extent(by(countsRows ? position : peers), countsRows, from, to));
    return Declarations.call(
        Helpers.class,
        "excluding",
        List.of(
            Exprs.internal(use.call()),
            Exprs.internal(frame.exclusion()),
            others,
            place.get(0),
            place.get(1)),
        use.type());
  }

  private static @Nullable Long distance(WindowUse.Bound bound, WindowUse.Frame frame) {
    long offset = frame.unit() == WindowSpec.Unit.RANGE ? -1 : whole(bound.offset());
    return switch (bound.edge()) {
      case UNBOUNDED_PRECEDING -> -FAR;
      case PRECEDING -> offset < 0 ? null : (Long) (-offset);
      case CURRENT_ROW -> 0L;
      case FOLLOWING -> offset < 0 ? null : (Long) offset;
      case UNBOUNDED_FOLLOWING -> FAR;
    };
  }

  private RexNode over(AggregateUse use, Extent extent) {
    if (extent.from > extent.to) {
      // Flink refuses a frame that ends before it starts.
      return over(
          Uses.filtered(use, Exprs.not(translation.intrinsics.truth())),
          new Extent(extent.order, extent.countsRows, 0, 0));
    }
    Term call = translation.scalars.aggregate(use, false, List.of(), rows().row());
    int column = over.add(call, extent.order, extent.sql());
    return rows().column(column);
  }
}
