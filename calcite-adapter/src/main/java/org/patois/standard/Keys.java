package org.patois.standard;

import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.type.SqlTypeName;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Key;
import org.patois.plan.SetMatch;
import org.patois.standard.call.Carriers;
import org.patois.standard.call.Identity;
import org.patois.standard.call.KeyValue;
import org.patois.standard.call.Operators;
import org.patois.standard.call.Spelling;
import org.patois.standard.call.Value;
import org.patois.type.DataType;
import org.patois.type.Ordering;
import org.patois.type.PseudoTypes;

/**
 * The values by which Calcite groups, joins and sorts. Where its equality or order is not the
 * dialect's, as for -0 and 0 or for 1.0 and 1.00, the value is wrapped in a {@link KeyValue}.
 */
public final class Keys {
  private final Operators operators;

  public Keys(Operators operators) {
    this.operators = operators;
  }

  /**
   * Whether a node makes one value of several that a function can tell apart. Calcite's rules would
   * test a condition on that value for each of the others, unless an offset is in the way.
   */
  static boolean mergesValues(RelNode node) {
    List<Key> keys =
        node instanceof Grouping groups
            ? groups.keys
            : node instanceof SetMatch match ? match.keys : List.of();
    return keys.stream()
        .anyMatch(
            key ->
                !(Carriers.equatesAlike(Exprs.typeOf(key.value()), key.ordering())
                    || key.ordering().equals(Identity.of(Exprs.typeOf(key.value())))));
  }

  public Value forSorting(Value value, Ordering ordering) {
    return Carriers.sortsAlike(value.type(), ordering)
        ? value
        : wrapped("sort_key", value, ordering, false);
  }

  public Value forGrouping(Value value, Ordering ordering) {
    return Carriers.equatesAlike(value.type(), ordering)
        ? value
        : wrapped("group_key", value, ordering, false);
  }

  /** The value for which {@link #forGrouping} gave a key. */
  public Value ofGroup(RexNode key, DataType type, Ordering ordering) {
    if (Carriers.equatesAlike(type, ordering)) {
      return new Value(key, type);
    }
    RexNode value =
        operators.call(
            "key_value",
            List.of(ordering, type),
            operators.carrier(type),
            List.of(key),
            Spelling.ofKeyValue(type, ordering),
            (keys, run) -> keys[0] instanceof KeyValue wrapped ? wrapped.value() : null);
    return new Value(value, type);
  }

  /**
   * Rules may put one side of an equality in the place of the other. So a join has an operator of
   * its own, whose keys are never unwrapped.
   */
  public Value forJoining(Value value, Ordering ordering, boolean nullsMatch) {
    return wrapped(nullsMatch ? "join_key_or_null" : "join_key", value, ordering, nullsMatch);
  }

  /** The same value, from a call that no rule or adapter looks into. */
  public Value opaque(Value value) {
    DataType type = value.type();
    return value.from(
        operators.call(
            "value",
            type,
            operators.carrier(type),
            List.of(value.rex()),
            (speller, operands) -> speller.typed(operands.get(0), type),
            (values, run) -> values[0]));
  }

  private Value wrapped(String name, Value value, Ordering ordering, boolean wrapsNull) {
    RexNode key =
        operators.call(
            name,
            List.of(ordering, value.type()),
            operators.type(SqlTypeName.VARBINARY),
            List.of(value.rex()),
            Spelling.ofKey(value.type(), ordering, wrapsNull),
            new KeyValue.Maker(ordering, wrapsNull));
    return new Value(key, PseudoTypes.ANY);
  }
}
