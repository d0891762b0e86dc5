package org.patois.postgresql.regex;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.patois.session.Limits;

/**
 * A nondeterministic automaton that can be walked in both directions. Each node has its own entry
 * and exit, so that any part of the expression can be run alone.
 */
final class Automaton {
  private static final int MAX_STATES = 200_000;

  /** The states of one node, and the fragments of its parts; a repetition lists one round. */
  record Fragment(Node node, int entry, int exit, List<Fragment> parts) {}

  /** A set of characters, with the answers for ASCII at hand. */
  record CharacterSet(long low, long high, IntPredicate all) {
    static CharacterSet of(IntPredicate all) {
      long[] bits = new long[2];
      for (int c = 0; c < 128; c++) {
        bits[c >> 6] |= all.test(c) ? 1L << c : 0;
      }
      return new CharacterSet(bits[0], bits[1], all);
    }

    boolean contains(int c) {
      return c < 128 ? ((c < 64 ? low : high) >> c & 1) != 0 : all.test(c);
    }
  }

  /**
   * A move to a state. It consumes a character of a set, or needs a condition (an anchor or a
   * lookaround) to hold, or is free. Next is another move from the same state.
   */
  record Edge(
      int target,
      @Nullable CharacterSet characters,
      @Nullable Fragment condition,
      @Nullable Edge next) {}

  private @Nullable Edge[] forward = new Edge[16];
  private @Nullable Edge[] backward = new Edge[16];
  private int size;

  /** Whether some condition looks at more than the two ends of the text. */
  private boolean needsContext;

  private final Map<Node, CharacterSet> sets = new IdentityHashMap<>();
  private int depth;

  /** Above zero while building what a back reference may match, where conditions do not apply. */
  private int references;

  Fragment build(Node node) {
    if (++depth > Limits.NESTING * 2) {
      throw Regex.tooComplex();
    }
    Fragment fragment = new Fragment(node, newState(), newState(), new ArrayList<>(0));
    if (node instanceof Node.Characters characters) {
      connect(
          fragment.entry,
          fragment.exit,
          sets.computeIfAbsent(node, key -> CharacterSet.of(characters.set())),
          null);
    } else if (node instanceof Node.Sequence sequence) {
      int end = fragment.entry;
      for (Node part : sequence.parts()) {
        end = append(fragment, end, part).exit;
      }
      link(end, fragment.exit);
    } else if (node instanceof Node.Choice choice) {
      for (Node branch : choice.branches()) {
        link(append(fragment, fragment.entry, branch).exit, fragment.exit);
      }
    } else if (node instanceof Node.Group group) {
      link(append(fragment, fragment.entry, group.body()).exit, fragment.exit);
    } else if (node instanceof Node.Repeat repeat) {
      repeat(fragment, repeat.body(), repeat.min(), repeat.max());
    } else if (node instanceof Node.BackReference reference) {
      references++;
      repeat(fragment, reference.body(), reference.min(), reference.max());
      references--;
    } else {
      if (node instanceof Node.Lookaround lookaround) {
        fragment.parts.add(build(lookaround.body()));
      }
      needsContext |= node != Node.Anchor.TEXT_START && node != Node.Anchor.TEXT_END;
      connect(fragment.entry, fragment.exit, null, references > 0 ? null : fragment);
    }
    depth--;
    return fragment;
  }

  private void repeat(Fragment whole, Node body, int min, int max) {
    int rounds = max == Node.UNBOUNDED ? Math.max(min, 1) : max;
    int end = whole.entry;
    for (int i = 0; i < rounds; i++) {
      if (i >= min) {
        link(end, whole.exit);
      }
      Fragment round = append(whole, end, body);
      end = round.exit;
      if (max == Node.UNBOUNDED && i == rounds - 1) {
        link(end, round.entry);
      }
    }
    link(end, whole.exit);
  }

  private Fragment append(Fragment whole, int from, Node node) {
    Fragment part = build(node);
    whole.parts.add(part);
    link(from, part.entry);
    return part;
  }

  private int newState() {
    if (size == MAX_STATES) {
      throw Regex.tooComplex();
    }
    if (size == forward.length) {
      forward = Arrays.copyOf(forward, 2 * size);
      backward = Arrays.copyOf(backward, 2 * size);
    }
    return size++;
  }

  private void link(int from, int to) {
    connect(from, to, null, null);
  }

  private void connect(
      int from, int to, @Nullable CharacterSet characters, @Nullable Fragment condition) {
    forward[from] = new Edge(to, characters, condition, forward[from]);
    backward[to] = new Edge(from, characters, condition, backward[to]);
  }

  @Nullable Edge[] backward() {
    return backward;
  }

  @Nullable Edge[] forward() {
    return forward;
  }

  boolean needsContext() {
    return needsContext;
  }

  int size() {
    return size;
  }
}
