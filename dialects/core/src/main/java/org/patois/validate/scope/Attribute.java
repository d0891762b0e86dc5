package org.patois.validate.scope;

import java.util.List;
import org.patois.plan.Exprs;
import org.patois.typing.Typed;

/**
 * A column that a name can reach.
 *
 * @param synonym another name that reaches it: its own, if {@code name} is folded
 */
public record Attribute(String name, Typed value, String synonym) {
  public Attribute(String name, Typed value) {
    this(name, value, name);
  }

  public Attribute shift(int distance) {
    return new Attribute(name, value.with(Exprs.shift(value.rex(), distance)), synonym);
  }

  public static List<Attribute> shift(List<Attribute> attributes, int distance) {
    return attributes.stream().map(attribute -> attribute.shift(distance)).toList();
  }
}
