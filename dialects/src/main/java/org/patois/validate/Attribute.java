package org.patois.validate;

import java.util.List;
import org.patois.plan.Exprs;
import org.patois.typing.Typed;

/**
 * A column that a name can reach.
 *
 * @param synonym another name that reaches it: its own, if {@code name} is folded
 */
record Attribute(String name, Typed value, String synonym) {
  Attribute(String name, Typed value) {
    this(name, value, name);
  }

  Attribute shift(int distance) {
    return new Attribute(name, value.with(Exprs.shift(value.rex(), distance)), synonym);
  }

  static List<Attribute> shift(List<Attribute> attributes, int distance) {
    return attributes.stream().map(attribute -> attribute.shift(distance)).toList();
  }
}
