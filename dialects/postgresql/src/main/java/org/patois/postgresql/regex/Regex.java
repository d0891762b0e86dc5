package org.patois.postgresql.regex;

import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.session.Session;
import org.patois.type.Collation;

/** A compiled regular expression. Threads may share it. */
public final class Regex {
  final Automaton automaton = new Automaton();
  final Automaton.Fragment root;
  final int groupCount;
  final Options options;
  private final @Nullable Recognizer recognizer;

  private Regex(String pattern, Options options) {
    RegexParser parser = new RegexParser(new PatternReader(pattern, options));
    this.root = automaton.build(parser.parse());
    this.groupCount = parser.groupCount();
    this.options = options;
    this.recognizer =
        automaton.needsContext() || root.node().traits().refers()
            ? null
            : new Recognizer(automaton, root);
  }

  /** Compiles a pattern under the flags of the regexp functions. The flag g is left to them. */
  public static Regex compile(String pattern, String flags, Collation collation) {
    return new Regex(pattern, Options.ofFlags(flags, collation));
  }

  /** Whether the text has a match; quicker than finding out which. */
  public boolean occursIn(String text, Session session) {
    Boolean known = recognizer == null ? null : recognizer.occursIn(text, session);
    return known != null ? known : matcher(text, session).occurs();
  }

  public RegexMatcher matcher(String text, Session session) {
    return new RegexMatcher(this, text, session);
  }

  static SqlError invalid(String fault) {
    return SqlState.INVALID_REGULAR_EXPRESSION.error("invalid regular expression: %s", fault);
  }

  static SqlError tooComplex() {
    return invalid("regular expression is too complex");
  }
}
