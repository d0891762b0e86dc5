package org.patois.postgresql.regex;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.patois.session.Session;

/** Finds the successive matches of an expression in one text. Offsets count code points from 0. */
public final class RegexMatcher {
  private final Regex regex;
  private final int[] text;
  private final Walker walker;
  private final Captures captures;
  private int next;

  /** Whether the groups of the current match are known; they are worked out only if asked for. */
  private boolean divided;

  RegexMatcher(Regex regex, String source, Session session) {
    this.regex = regex;
    this.text = new int[source.codePointCount(0, source.length())];
    for (int i = 0, at = 0; i < text.length; i++) {
      text[i] = source.codePointAt(at);
      at += Character.charCount(text[i]);
    }
    this.walker = new Walker(regex, text, session);
    this.captures = new Captures(regex, walker, text);
  }

  /** Sets where the next search starts. Anchors and lookbehinds still see the text before it. */
  public RegexMatcher from(int offset) {
    next = offset;
    return this;
  }

  boolean occurs() {
    return regex.root.node().traits().refers() ? find() : walker.search(next, true) != null;
  }

  /** Moves to the next match. */
  public boolean find() {
    Traits traits = regex.root.node().traits();
    while (next <= text.length) {
      int[] match = walker.search(next, traits.prefersShorter());
      if (match == null) {
        break;
      }
      if (traits.refers() ? satisfyReferences(match[0]) : accept(match[0], match[1])) {
        next = Math.max(end(0), start(0) + 1);
        return true;
      }
      next = match[0] + 1;
    }
    return false;
  }

  private boolean accept(int start, int end) {
    Arrays.fill(captures.bounds, -1);
    captures.bounds[0] = start;
    captures.bounds[1] = end;
    divided = regex.root.node().traits().refers();
    return !divided || captures.assign(regex.root, start, end);
  }

  /** The automaton only approximates back references, so each of its matches must be checked. */
  private boolean satisfyReferences(int start) {
    Captures.Candidates ends = captures.candidates(regex.root, start, text.length);
    for (int end = ends.take(); end >= 0; end = ends.take()) {
      if (accept(start, end)) {
        return true;
      }
    }
    return false;
  }

  public int groupCount() {
    return regex.groupCount;
  }

  /** Where a group starts, or -1 if it took no part. Group 0 is the whole match. */
  public int start(int group) {
    return bound(2 * group);
  }

  public int end(int group) {
    return bound(2 * group + 1);
  }

  private int bound(int index) {
    if (index > 1 && !divided) {
      captures.assign(regex.root, start(0), end(0));
      divided = true;
    }
    return captures.bounds[index];
  }

  public @Nullable String group(int group) {
    return start(group) < 0 ? null : text(start(group), end(group));
  }

  public int length() {
    return text.length;
  }

  public String text(int start, int end) {
    return new String(text, start, end - start);
  }
}
