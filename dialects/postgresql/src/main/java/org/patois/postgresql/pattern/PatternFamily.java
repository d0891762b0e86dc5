package org.patois.postgresql.pattern;

import org.patois.function.Library;

/** The pattern-matching chapter. */
public final class PatternFamily {
  private PatternFamily() {}

  public static void register(Library.Builder builder) {
    builder.declareBeside(
        PatternFamily.class,
        "LikeFunctions",
        "SimilarTo",
        "RegexOperators",
        "RegexFunctions",
        "RegexReplace");
  }
}
