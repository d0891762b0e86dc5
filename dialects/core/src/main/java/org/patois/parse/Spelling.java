package org.patois.parse;

import java.util.ArrayList;
import java.util.List;
import org.patois.profile.Profile;

/** Tells whether two pieces of a statement are the same but for case, spacing and comments. */
public final class Spelling {
  private Spelling() {}

  /** A value that is equal for texts with the same tokens. */
  public static Object of(String text, Profile profile) {
    if (text.contains("?")) {
      // Each may be a parameter of its own.
      return new Object();
    } else if (text.contains("\\")) {
      // Where its strings end depends on a setting.
      return text;
    }
    Lexer lexer = Lexer.of(text, profile, ParseOptions.of(profile));
    List<Object> tokens = new ArrayList<>();
    for (Token token = lexer.next(); token.kind() != Token.Kind.END; token = lexer.next()) {
      tokens.add(List.of(token.kind(), token.value()));
    }
    return tokens;
  }
}
