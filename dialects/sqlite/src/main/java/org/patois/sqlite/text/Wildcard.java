package org.patois.sqlite.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.patois.session.Session;
import org.patois.sqlite.value.Values;
import org.patois.type.Utf8;

/** A compiled LIKE or GLOB pattern. Matching takes at most the product of the two lengths. */
final class Wildcard {
  private static final int MAX_BYTES = 50_000;

  // A step is a code point, or one of these.
  private static final int ANY_RUN = -1;
  private static final int ANY_ONE = -2;
  private static final int NEVER = -3;
  private static final int FIRST_SET = -4;

  private final int[] steps;
  private final List<IntPredicate> sets;

  /** The ASCII pieces between the runs, where the pattern holds nothing else. */
  private final String @Nullable [] pieces;

  private Wildcard(int[] steps, List<IntPredicate> sets) {
    this.steps = steps;
    this.sets = sets;
    boolean simple = Arrays.stream(steps).allMatch(step -> step >= ANY_RUN && step < 0x80);
    int[] marked = Arrays.stream(steps).map(step -> Math.max(step, 0)).toArray();
    pieces = simple ? new String(marked, 0, marked.length).split("\0", -1) : null;
  }

  static Wildcard like(String pattern, int escape) {
    int[] source = read(pattern);
    IntStream.Builder steps = IntStream.builder();
    for (int i = 0; i < source.length; i++) {
      int c = source[i];
      if (c == escape) {
        steps.add(++i < source.length ? source[i] : NEVER);
      } else {
        steps.add(c == '%' ? ANY_RUN : c == '_' ? ANY_ONE : c);
      }
    }
    return new Wildcard(steps.build().toArray(), List.of());
  }

  static Wildcard glob(String pattern) {
    int[] source = read(pattern);
    IntStream.Builder steps = IntStream.builder();
    List<IntPredicate> sets = new ArrayList<>();
    for (int i = 0; i < source.length; i++) {
      int c = source[i];
      if (c != '[') {
        steps.add(c == '*' ? ANY_RUN : c == '?' ? ANY_ONE : c);
        continue;
      }
      boolean inverted = i + 1 < source.length && source[i + 1] == '^';
      int first = i + (inverted ? 2 : 1);
      i = first + 1;
      while (i < source.length && source[i] != ']') {
        i++;
      }
      steps.add(i < source.length ? FIRST_SET - sets.size() : NEVER);
      int end = i;
      sets.add(x -> inSet(source, first, end, x) != inverted);
    }
    return new Wildcard(steps.build().toArray(), sets);
  }

  private static boolean inSet(int[] source, int first, int end, int c) {
    int low = 0;
    for (int i = first; i < end; i++) {
      boolean range = source[i] == '-' && low > 0 && i + 1 < end;
      if (range ? c <= source[++i] && c >= low : c == source[i]) {
        return true;
      }
      low = range || source[i] == ']' ? 0 : source[i];
    }
    return false;
  }

  private static int[] read(String pattern) {
    if (Utf8.encode(pattern).length > MAX_BYTES) {
      throw Values.error("LIKE or GLOB pattern too complex");
    }
    String text = Utf8.beforeNul(pattern);
    return IntStream.iterate(0, i -> i < text.length(), i -> Utf8.next(text, i))
        .map(i -> Utf8.read(text, i))
        .toArray();
  }

  boolean matches(String whole, boolean foldCase) {
    String text = Utf8.beforeNul(whole);
    return pieces == null ? matchSteps(text, foldCase) : matchPieces(pieces, text, foldCase);
  }

  private static boolean matchPieces(String[] pieces, String text, boolean foldCase) {
    int last = pieces.length - 1;
    int end = text.length() - pieces[last].length();
    int position = pieces[0].length();
    if (last == 0) {
      return end == 0 && occursAt(text, 0, pieces[0], foldCase);
    }
    if (end < position
        || !occursAt(text, 0, pieces[0], foldCase)
        || !occursAt(text, end, pieces[last], foldCase)) {
      return false;
    }
    for (int i = 1; i < last; i++) {
      int latest = end - pieces[i].length();
      while (position <= latest && !occursAt(text, position, pieces[i], foldCase)) {
        if (++position % 1024 == 0) {
          Session.checkRunning();
        }
      }
      if (position > latest) {
        return false;
      }
      position += pieces[i].length();
    }
    return true;
  }

  private static boolean occursAt(String text, int start, String piece, boolean foldCase) {
    for (int i = 0; i < piece.length(); i++) {
      if (!same(piece.charAt(i), text.charAt(start + i), foldCase)) {
        return false;
      }
    }
    return true;
  }

  private static boolean same(int wanted, int c, boolean foldCase) {
    return wanted == c
        || (foldCase && (wanted ^ c) == 0x20 && (c | 0x20) >= 'a' && (c | 0x20) <= 'z');
  }

  /** On a mismatch only the latest run needs to grow. */
  private boolean matchSteps(String text, boolean foldCase) {
    int step = 0;
    int position = 0;
    int retryStep = -1;
    int retryPosition = 0;
    while (position < text.length()) {
      if (step < steps.length && steps[step] == ANY_RUN) {
        retryStep = ++step;
        retryPosition = position;
      } else if (step < steps.length && accepts(steps[step], Utf8.read(text, position), foldCase)) {
        step++;
        position = Utf8.next(text, position);
      } else if (retryStep < 0) {
        return false;
      } else {
        if (step - retryStep > 16) {
          Session.checkRunning();
        }
        step = retryStep;
        retryPosition = Utf8.next(text, retryPosition);
        position = retryPosition;
      }
    }
    while (step < steps.length && steps[step] == ANY_RUN) {
      step++;
    }
    return step == steps.length;
  }

  private boolean accepts(int step, int c, boolean foldCase) {
    return step <= FIRST_SET
        ? sets.get(FIRST_SET - step).test(c)
        : step == ANY_ONE || same(step, c, foldCase);
  }
}
