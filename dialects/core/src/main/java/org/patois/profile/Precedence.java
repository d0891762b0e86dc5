package org.patois.profile;

import java.io.Serializable;

/**
 * How tightly an operator binds.
 *
 * @param level higher binds tighter
 */
public record Precedence(int level, Associativity associativity) implements Serializable {
  /** How a chain of operators of one level groups; NONE makes a chain a syntax error. */
  public enum Associativity {
    LEFT,
    RIGHT,
    NONE
  }
}
