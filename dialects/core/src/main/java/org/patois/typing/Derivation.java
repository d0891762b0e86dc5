package org.patois.typing;

import org.patois.type.Collation;

/** The collation of an expression, and how firmly it has it. */
public record Derivation(Collation collation, Strength strength) {
  public static final Derivation NONE = new Derivation(Collation.DEFAULT, Strength.NONE);

  /** From weakest to strongest. */
  public enum Strength {
    NONE,
    /** From a column. */
    IMPLICIT,
    /** From two columns that disagree. Using the collation is an error. */
    CONFLICT,
    /** From COLLATE. */
    EXPLICIT
  }

  public static Derivation implicit(Collation collation) {
    return new Derivation(collation, Strength.IMPLICIT);
  }

  public boolean isExplicit() {
    return strength == Strength.EXPLICIT;
  }
}
