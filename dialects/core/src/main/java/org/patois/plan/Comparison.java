package org.patois.plan;

import org.jspecify.annotations.Nullable;

/** The comparison operators. */
public enum Comparison {
  EQUAL("="),
  NOT_EQUAL("<>"),
  LESS("<"),
  AT_MOST("<="),
  GREATER(">"),
  AT_LEAST(">="),
  /** Equality under which NULL equals NULL, and is never unknown. */
  SAME("IS NOT DISTINCT FROM");

  private final String symbol;

  Comparison(String symbol) {
    this.symbol = symbol;
  }

  public static @Nullable Comparison of(String symbol) {
    for (Comparison comparison : values()) {
      if (comparison.symbol.equals(symbol)) {
        return comparison;
      }
    }
    return null;
  }

  public String symbol() {
    return symbol;
  }

  /** The operator whose overloads apply. */
  public String operator() {
    return this == SAME ? EQUAL.symbol : symbol;
  }

  public boolean isEquality() {
    return this == EQUAL || this == SAME;
  }

  /** The comparison that says the same with its operands swapped. */
  public Comparison mirrored() {
    return switch (this) {
      case LESS -> GREATER;
      case AT_MOST -> AT_LEAST;
      case GREATER -> LESS;
      case AT_LEAST -> AT_MOST;
      default -> this;
    };
  }

  /** Whether it holds, given the result of a three-way comparison. */
  public boolean holds(int order) {
    return switch (this) {
      case EQUAL, SAME -> order == 0;
      case NOT_EQUAL -> order != 0;
      case LESS -> order < 0;
      case AT_MOST -> order <= 0;
      case GREATER -> order > 0;
      case AT_LEAST -> order >= 0;
    };
  }
}
