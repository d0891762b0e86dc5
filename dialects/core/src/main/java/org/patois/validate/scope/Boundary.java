package org.patois.validate.scope;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.Slot;

/** The edge of a sub-query or lateral join, across which outer values travel in slots. */
public final class Boundary {
  private final List<Slot> slots = new ArrayList<>();
  private final List<RexNode> values = new ArrayList<>();
  private final boolean lateral;
  private boolean mayHaveUnused;

  public Boundary(boolean lateral) {
    this.lateral = lateral;
  }

  /** The slots that the inside has read so far. */
  public List<Slot> slots() {
    return List.copyOf(slots);
  }

  /** The outer value that fills each slot. */
  public List<RexNode> values() {
    return List.copyOf(values);
  }

  /** Returns what stands inside for a value from outside. */
  public RexNode capture(RexNode value, String name) {
    if (Exprs.isConstant(value) || (lateral && !Expr.has(value, Expr.Trait.READS_ROW))) {
      return value;
    }
    boolean unique = Expr.has(value, Expr.Trait.VOLATILE);
    int index = Iterables.indexOf(values, known -> unique ? known == value : known.equals(value));
    if (index < 0) {
      index = values.size();
      slots.add(new Slot(name));
      values.add(value);
    }
    return Expr.of(new Operation.Variable(slots.get(index)), Exprs.typeOf(value));
  }

  /** The reverse of {@link #capture}, for an expression that moves outside. */
  public RexNode release(RexNode inside) {
    mayHaveUnused = true;
    return Exprs.replace(
        inside,
        part -> {
          int index =
              Expr.operationOf(part) instanceof Operation.Variable variable
                  ? slots.indexOf(variable.slot())
                  : -1;
          return index < 0 ? null : values.get(index);
        });
  }

  /** Forgets the values that only moved expressions read; they may not exist after grouping. */
  public void close(RelNode plan) {
    if (mayHaveUnused) {
      Set<Slot> read = Plans.freeSlots(plan);
      for (int i = slots.size() - 1; i >= 0; i--) {
        if (!read.contains(slots.get(i))) {
          slots.remove(i);
          values.remove(i);
        }
      }
    }
  }
}
