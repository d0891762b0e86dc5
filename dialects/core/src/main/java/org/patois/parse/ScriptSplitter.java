package org.patois.parse;

import java.util.ArrayList;
import java.util.List;
import org.patois.error.SqlError;
import org.patois.profile.Profile;

/** Finds where a script's statements end, without parsing them. */
public final class ScriptSplitter {
  /**
   * A statement's place in the script, without its semicolon.
   *
   * @param ended whether a semicolon follows
   */
  public record Part(int start, int end, boolean ended) {}

  private ScriptSplitter() {}

  /** Text that is no token stays in its statement, which then fails when it is parsed. */
  public static List<Part> split(String script, Profile profile) {
    Lexer lexer = Lexer.of(script, profile, ParseOptions.of(profile));
    List<Part> parts = new ArrayList<>();
    int start = -1;
    int openBlocks = 0;
    String previous = "";
    while (true) {
      String key = "";
      try {
        Token token = lexer.next();
        if (token.kind() == Token.Kind.END) {
          break;
        }
        key = token.key();
      } catch (SqlError e) {
        lexer.moveTo(Math.min(script.length(), Math.max(lexer.position(), lexer.start() + 1)));
      }
      // The body of BEGIN ATOMIC has semicolons of its own.
      boolean opens =
          openBlocks > 0 ? key.equals("case") : key.equals("atomic") && previous.equals("begin");
      openBlocks += opens ? 1 : openBlocks > 0 && key.equals("end") ? -1 : 0;
      previous = key;
      if (!key.equals(";") || openBlocks > 0) {
        start = start < 0 ? lexer.start() : start;
      } else if (start >= 0) {
        parts.add(new Part(start, lexer.start(), true));
        start = -1;
      }
    }
    if (start >= 0) {
      parts.add(new Part(start, script.length(), false));
    }
    return parts;
  }
}
