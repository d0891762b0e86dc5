package org.patois.standard;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rex.RexNode;
import org.patois.standard.call.Value;

/** Gathers the fields that a sort, aggregate or window needs of its input, each of them once. */
final class Fields {
  private final List<Value> values = new ArrayList<>();
  private final Map<RexNode, Integer> indexes = new HashMap<>();

  /** Adds a field even if an equal one is there. */
  int append(Value value) {
    indexes.putIfAbsent(value.rex(), values.size());
    values.add(value);
    return values.size() - 1;
  }

  int indexOf(Value value) {
    Integer known = indexes.get(value.rex());
    return known != null ? known : append(value);
  }

  Lowered over(Lowered input) {
    return input.project(values);
  }
}
