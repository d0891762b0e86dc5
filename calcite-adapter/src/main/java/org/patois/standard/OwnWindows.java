package org.patois.standard;

import com.google.common.collect.Lists;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Window;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexWindowBound;
import org.apache.calcite.rex.RexWindowBounds;
import org.apache.calcite.rex.RexWindowExclusion;
import org.apache.calcite.util.ImmutableBitSet;
import org.patois.plan.AggregateUse;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Plans;
import org.patois.plan.TableRead;
import org.patois.plan.WindowUse;
import org.patois.plan.Windowing;
import org.patois.standard.call.Operators;
import org.patois.standard.call.Value;
import org.patois.standard.node.Feed;
import org.patois.standard.node.Fragment;
import org.patois.standard.node.PatoisNode;
import org.patois.standard.node.PatoisWindow;
import org.patois.standard.unnest.PlanFacts;
import org.patois.syntax.WindowSpec;

/** Makes our node for the windows that Calcite cannot compute but can describe, and so write. */
final class OwnWindows {
  private final Lowering lowering;
  private final Operators operators;

  OwnWindows(Lowering lowering) {
    this.lowering = lowering;
    this.operators = lowering.operators;
  }

  /**
   * Whether Calcite has words for each frame. It lacks GROUPS, its writer trips over EXCLUDE, and
   * an offset must be a literal.
   */
  static boolean canDescribe(Windowing window) {
    return Plans.width(window.input()) > 0
        && Plans.subQueries(window).isEmpty()
        && Plans.freeSlots(window).isEmpty()
        && !Plans.has(window, Expr.Trait.VOLATILE)
        && !PlanFacts.mayBeEndless(window)
        && window.uses.stream()
            .map(WindowUse::frame)
            .allMatch(
                frame ->
                    frame.exclusion() == WindowSpec.Exclusion.NONE
                        && Stream.of(frame.start(), frame.end())
                            .map(WindowUse.Bound::offset)
                            .allMatch(
                                offset ->
                                    offset == null
                                        || (frame.unit() != WindowSpec.Unit.GROUPS
                                            && (Exprs.valueOf(offset) instanceof Long
                                                || Exprs.valueOf(offset) instanceof Integer))));
  }

  /** The keys are further fields of the input, for the SQL alone: our operator has its own. */
  Lowered lower(Windowing window) {
    Lowered input =
        lowering.readyFor(
            Plans.expressions(window), lowering.inOwnValues(lowering.lower(window.input())));
    Fields fields = new Fields();
    input.columns().forEach(fields::append);
    ImmutableBitSet partition =
        ImmutableBitSet.of(new Windows(lowering).partition(window, input, fields));
    RelCollation order = RelCollations.of(new Sorts(lowering).order(window.order, input, fields));
    Lowered keyed = fields.over(input);
    RelNode rows = keyed.node();
    int width = rows.getRowType().getFieldCount();

    Feed feed =
        new Feed(lowering.border.parameterCount(), Lists.transform(keyed.columns(), Value::type));
    RelNode fed =
        window.rebuild(
            List.of(TableRead.whole(window.getCluster(), feed, false)), UnaryOperator.identity());
    Fragment fragment = new Fragment(fed, operators, lowering.border::parameters, false);
    boolean measured = window.uses.stream().anyMatch(use -> use.frame().measure() != null);
    RelNode node =
        Windows.isKnownSorted(rows) || (measured && order.getKeys().size() != 1)
            ? new PatoisNode(lowering.cluster, List.of(rows), fragment)
            : new PatoisWindow(
                rows,
                fragment,
                window.uses.stream().map(use -> group(use, partition, order, rows)).toList(),
                operators);
    List<Value> columns = new ArrayList<>(Lowered.of(node, Plans.types(fed)).columns());
    columns.subList(input.columns().size(), width).clear();
    return new Lowered(node, columns);
  }

  private Window.Group group(
      WindowUse use, ImmutableBitSet partition, RelCollation order, RelNode rows) {
    List<RexNode> read = new ArrayList<>();
    AggregateUse template =
        new AggregateUse(use.call(), use.arguments(), use.filter(), List.of(), List.of(), List.of())
            .map(
                value ->
                    Exprs.renumber(
                        value,
                        column -> {
                          read.add(RexInputRef.of(column, rows.getRowType()));
                          return read.size() - 1;
                        }));
    WindowUse.Frame frame = use.frame();
    return new Window.Group(
        partition,
        frame.unit() == WindowSpec.Unit.ROWS,
        bound(frame.start()),
        bound(frame.end()),
        RexWindowExclusion.EXCLUDE_NO_OTHER,
        order,
        List.of(
            new Window.RexWinAggCall(
                operators.windowInSql(template),
                operators.carrier(use.type()),
                read,
                0,
                false,
                false)));
  }

  private RexWindowBound bound(WindowUse.Bound bound) {
    if (bound.offset() != null && Exprs.valueOf(bound.offset()) instanceof Number number) {
      RexNode offset = operators.builder.makeExactLiteral(BigDecimal.valueOf(number.longValue()));
      return bound.edge() == WindowSpec.Edge.PRECEDING
          ? RexWindowBounds.preceding(offset)
          : RexWindowBounds.following(offset);
    }
    return bound.edge() == WindowSpec.Edge.CURRENT_ROW
        ? RexWindowBounds.CURRENT_ROW
        : bound.edge() == WindowSpec.Edge.UNBOUNDED_PRECEDING
            ? RexWindowBounds.UNBOUNDED_PRECEDING
            : RexWindowBounds.UNBOUNDED_FOLLOWING;
  }
}
