package org.patois.validate;

import java.util.List;
import org.patois.plan.Exprs;
import org.patois.typing.Typed;

/** A column that a name can reach. */
record Attribute(String name, Typed value) {
  Attribute shift(int distance) {
    return new Attribute(name, value.with(Exprs.shift(value.rex(), distance)));
  }

  static List<Attribute> shift(List<Attribute> attributes, int distance) {
    return attributes.stream().map(attribute -> attribute.shift(distance)).toList();
  }
}
