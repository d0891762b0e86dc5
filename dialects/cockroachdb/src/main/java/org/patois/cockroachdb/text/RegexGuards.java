package org.patois.cockroachdb.text;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.patois.error.SqlState;
import org.patois.session.Session;

/** Bounds RE2/J, which limits neither the size of its programs nor the time of a match. */
final class RegexGuards {
  private static final int MAX_LENGTH = 20_000;
  private static final int MAX_PROGRAM = 200_000;
  private static final int SHORT_TEXT = 200;
  private static final Pattern COUNT = Pattern.compile("\\{(?:\\d+,)?(\\d{1,4}),?}");

  private RegexGuards() {}

  /** Refuses a pattern that is too long, as written or once its counted repeats are spelled out. */
  static void checkSize(String pattern) {
    Deque<Long> outer = new ArrayDeque<>();
    Matcher count = COUNT.matcher(pattern);
    long size = 0;
    long last = 1;
    for (int at = 0; at < pattern.length(); at++) {
      char c = pattern.charAt(at);
      if (c == '(') {
        outer.push(size);
        size = 0;
      } else if (c == ')' && !outer.isEmpty()) {
        last = size;
        size += outer.pop();
      } else if (c == '{' && count.region(at, pattern.length()).lookingAt()) {
        size += last * Integer.parseInt(count.group(1));
        at = count.end() - 1;
      } else {
        at = c == '\\' ? at + 1 : c == '[' ? endOfClass(pattern, at) : at;
        last = 1;
        size++;
      }
      if (size > MAX_PROGRAM || at > MAX_LENGTH) {
        throw SqlState.PROGRAM_LIMIT_EXCEEDED.error("regular expression is too large");
      }
    }
  }

  private static int endOfClass(String pattern, int start) {
    int at = start + (pattern.startsWith("^", start + 1) ? 2 : 1);
    do {
      at += pattern.startsWith("\\", at) ? 2 : 1;
    } while (at < pattern.length() && pattern.charAt(at) != ']');
    return at;
  }

  /** Text whose reader stops when its statement is cancelled. */
  static CharSequence watched(String text) {
    return text.length() < SHORT_TEXT ? text : new Watched(text);
  }

  private record Watched(String text) implements CharSequence {
    @Override
    public int length() {
      return text.length();
    }

    @Override
    public char charAt(int index) {
      Session.checkRunning();
      return text.charAt(index);
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.substring(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
