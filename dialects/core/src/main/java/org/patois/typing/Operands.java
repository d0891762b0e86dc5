package org.patois.typing;

import org.jspecify.annotations.Nullable;
import org.patois.type.Ordering;

/**
 * Two values made ready to compare.
 *
 * @param ordering their order; null where a declared operator compares them instead
 */
public record Operands(
    Typed left, Typed right, @Nullable Ordering ordering, @Nullable Resolved operator) {
  public static Operands ordered(Typed left, Typed right, Ordering ordering) {
    return new Operands(left, right, ordering, null);
  }
}
