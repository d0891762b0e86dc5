package org.patois.parse;

import org.patois.profile.Profile;

/** What an engine adds to the shared frame of lexer and grammar. */
public abstract class Syntax {
  /** The part of a family that gives its syntax. */
  public interface Provider {
    Syntax syntax();
  }

  public static Syntax of(Profile profile) {
    return ((Provider) profile.family()).syntax();
  }
}
