package org.patois.postgresql.regex;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.patois.postgresql.regex.Automaton.Fragment;

/**
 * Divides a match among the parts of its expression, earlier parts choosing first. Only a back
 * reference can make a division fail, and then the next one is tried.
 */
final class Captures {
  /** The start and end of each group, or -1. */
  final int[] bounds;

  private final Walker walker;
  private final int[] text;
  private final Options options;

  Captures(Regex regex, Walker walker, int[] text) {
    this.bounds = new int[2 * regex.groupCount + 2];
    this.walker = walker;
    this.text = text;
    this.options = regex.options;
  }

  /** The lengths that a part may take from a place, handed out in the order that it prefers. */
  record Candidates(int start, BitSet lengths, boolean shortestFirst) {
    /** The next end to try, or -1. */
    int take() {
      int length = shortestFirst ? lengths.nextSetBit(0) : lengths.length() - 1;
      if (length < 0) {
        return -1;
      }
      lengths.clear(length);
      return start + length;
    }
  }

  Candidates candidates(Fragment part, int start, int limit) {
    return new Candidates(
        start, walker.lengthsFrom(part, start, limit), part.node().traits().prefersShorter());
  }

  /** Sets the groups of a fragment whose automaton accepts the text between two places. */
  boolean assign(Fragment fragment, int start, int end) {
    Node node = fragment.node();
    if (!node.traits().hasGroups()) {
      return true;
    }
    if (node instanceof Node.Group group) {
      bounds[2 * group.number()] = start;
      bounds[2 * group.number() + 1] = end;
      return assign(fragment.parts().get(0), start, end);
    }
    if (node instanceof Node.BackReference reference) {
      return repeatsGroup(reference, start, end);
    }
    if (node instanceof Node.Repeat repeat) {
      return assignRounds(fragment, repeat, start, end);
    }
    if (node instanceof Node.Sequence) {
      return assignSequence(fragment, start, end);
    }
    for (Fragment branch : fragment.parts()) {
      if (walker.lengthsFrom(branch, start, end).get(end - start)
          && tryAssign(branch, start, end)) {
        return true;
      }
    }
    return false;
  }

  private boolean tryAssign(Fragment fragment, int start, int end) {
    clear(fragment);
    boolean assigned = assign(fragment, start, end);
    if (!assigned) {
      clear(fragment);
    }
    return assigned;
  }

  private void clear(Fragment fragment) {
    if (fragment.node() instanceof Node.Group group) {
      Arrays.fill(bounds, 2 * group.number(), 2 * group.number() + 2, -1);
    }
    if (fragment.node().traits().captures()) {
      for (Fragment part : fragment.parts()) {
        clear(part);
      }
    }
  }

  private boolean assignSequence(Fragment sequence, int start, int end) {
    List<Fragment> parts = sequence.parts();
    // For each part, the lengths that the parts after it can take.
    BitSet[] rests = new BitSet[parts.size()];
    Deque<Candidates> chosen = new ArrayDeque<>();
    chosen.push(candidates(parts.get(0), start, end));
    while (!chosen.isEmpty()) {
      int index = chosen.size() - 1;
      Fragment part = parts.get(index);
      if (rests[index] == null) {
        int next = index + 1 < parts.size() ? parts.get(index + 1).entry() : sequence.exit();
        rests[index] = walker.lengthsBefore(next, sequence.exit(), end, start);
      }
      int middle = chosen.element().take();
      if (middle < 0) {
        clear(part);
        chosen.pop();
      } else if (rests[index].get(end - middle)
          && tryAssign(part, chosen.element().start(), middle)) {
        if (index + 1 == parts.size()) {
          return true;
        }
        chosen.push(candidates(parts.get(index + 1), middle, end));
      }
    }
    return false;
  }

  private boolean assignRounds(Fragment whole, Node.Repeat repeat, int start, int end) {
    Fragment body = whole.parts().get(0);
    boolean mayBeAbsent = start == end && repeat.min() == 0;
    if (mayBeAbsent && body.node().traits().prefersShorter()) {
      return true;
    }
    BitSet rests =
        repeat.min() == 0 ? walker.lengthsBefore(whole.entry(), whole.exit(), end, start) : null;
    // Places from which no division was found, with the number of rounds before them if it counts.
    Set<List<Integer>> deadEnds = new HashSet<>();
    IntUnaryOperator counted =
        round -> repeat.max() == Node.UNBOUNDED ? Math.min(round, repeat.min()) : round;
    Deque<Candidates> rounds = new ArrayDeque<>();
    rounds.push(candidates(body, start, end));
    while (!rounds.isEmpty()) {
      int round = rounds.size();
      int from = rounds.element().start();
      int to = rounds.element().take();
      if (to < 0) {
        deadEnds.add(List.of(from, counted.applyAsInt(round - 1)));
        rounds.pop();
      } else if (to == end) {
        if (round >= repeat.min() && tryAssign(body, from, to)) {
          return true;
        }
      } else if (round < repeat.max()
          && (to > from || repeat.min() - round >= end - to) // Empty only to make up the count.
          && (rests == null || rests.get(end - to))
          && !deadEnds.contains(List.of(to, counted.applyAsInt(round)))
          && (!repeat.traits().refers() || tryAssign(body, from, to))) {
        rounds.push(candidates(body, to, end));
      }
    }
    return mayBeAbsent;
  }

  private boolean repeatsGroup(Node.BackReference reference, int start, int end) {
    int first = bounds[2 * reference.number()];
    int length = bounds[2 * reference.number() + 1] - first;
    if (first < 0 || length == 0) {
      return first >= 0 && start == end;
    }
    int copies = (end - start) / length;
    if (copies * length != end - start || copies < reference.min() || copies > reference.max()) {
      return false;
    }
    for (int i = 0; i < end - start; i++) {
      if (!options.sameCharacter(text[start + i], text[first + i % length])) {
        return false;
      }
    }
    return true;
  }
}
