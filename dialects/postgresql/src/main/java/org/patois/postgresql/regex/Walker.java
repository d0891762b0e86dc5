package org.patois.postgresql.regex;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.patois.postgresql.regex.Automaton.Edge;
import org.patois.postgresql.regex.Automaton.Fragment;
import org.patois.session.Session;

/** Runs an automaton over a text in all its states at once, so that a run takes linear time. */
final class Walker {
  private final Regex regex;
  private final int[] text;
  private final Session session;

  /** For each state, the last step that reached it. */
  private final long[] reached;

  private long step;

  /** The moves that wait for a character, and for each the place where its match began. */
  private Edge[] waiting = new Edge[16];

  private int[] origins = new int[16];
  private int waitingCount;
  private Edge[] spareWaiting = new Edge[16];
  private int[] spareOrigins = new int[16];
  private int[] stack = new int[16];

  /** Where the earliest match that reached the goal in this step began, or -1. */
  private int arrival;

  private @Nullable Walker forLookarounds;

  Walker(Regex regex, int[] text, Session session) {
    this.regex = regex;
    this.text = text;
    this.session = session;
    this.reached = new long[regex.automaton.size()];
  }

  /** The start and end of the earliest match from a place on, of the length that it prefers. */
  int @Nullable [] search(int from, boolean shortest) {
    @Nullable Edge[] edges = regex.automaton.forward();
    int goal = regex.root.exit();
    int[] best = null;
    beginStep();
    for (int at = from; ; at++) {
      if (best == null) {
        spread(edges, regex.root.entry(), goal, at, at);
      }
      if (arrival >= 0) {
        best = new int[] {arrival, at};
        // The waiting moves are in order of origin. Drop those that can no longer win.
        while (waitingCount > 0
            && origins[waitingCount - 1] >= (shortest ? arrival : arrival + 1)) {
          waitingCount--;
        }
      }
      if (at == text.length || (best != null && waitingCount == 0)) {
        return best;
      }
      consume(edges, text[at], goal, at + 1);
    }
  }

  /** The lengths of the matches of a fragment that start at a place and stop by a limit. */
  BitSet lengthsFrom(Fragment fragment, int start, int limit) {
    return walk(regex.automaton.forward(), fragment.entry(), fragment.exit(), start, limit, false);
  }

  /** The lengths of the texts that lead from one state to another and end at a place. */
  BitSet lengthsBefore(int entry, int exit, int end, int limit) {
    return walk(regex.automaton.backward(), exit, entry, end, limit, false);
  }

  private BitSet walk(
      @Nullable Edge[] edges, int state, int goal, int from, int limit, boolean firstOnly) {
    BitSet lengths = new BitSet();
    beginStep();
    spread(edges, state, goal, from, from);
    for (int at = from; ; ) {
      if (arrival >= 0) {
        lengths.set(Math.abs(at - from));
      }
      if (at == limit || waitingCount == 0 || (firstOnly && arrival >= 0)) {
        return lengths;
      }
      int c = limit > from ? text[at++] : text[--at];
      consume(edges, c, goal, at);
    }
  }

  private void beginStep() {
    session.checkCancelled();
    step++;
    waitingCount = 0;
    arrival = -1;
  }

  private void consume(@Nullable Edge[] edges, int c, int goal, int at) {
    Edge[] moves = waiting;
    int[] moveOrigins = origins;
    int count = waitingCount;
    waiting = spareWaiting;
    origins = spareOrigins;
    spareWaiting = moves;
    spareOrigins = moveOrigins;
    beginStep();
    for (int i = 0; i < count; i++) {
      if (requireNonNull(moves[i].characters()).contains(c)) {
        spread(edges, moves[i].target(), goal, at, moveOrigins[i]);
      }
    }
  }

  /** Follows every move from a state that consumes nothing, but none that leaves the goal. */
  private void spread(@Nullable Edge[] edges, int first, int goal, int at, int origin) {
    for (int height = push(first, 0); height > 0; ) {
      int state = stack[--height];
      if (state == goal) {
        arrival = origin;
        continue;
      }
      for (Edge edge = edges[state]; edge != null; edge = edge.next()) {
        Fragment condition = edge.condition();
        if (edge.characters() != null) {
          await(edge, origin);
        } else if (condition == null || holds(condition, at)) {
          height = push(edge.target(), height);
        }
      }
    }
  }

  private int push(int state, int height) {
    if (reached[state] == step) {
      return height;
    }
    reached[state] = step;
    if (height == stack.length) {
      stack = Arrays.copyOf(stack, 2 * height);
    }
    stack[height] = state;
    return height + 1;
  }

  private void await(Edge edge, int origin) {
    if (waitingCount == waiting.length) {
      waiting = Arrays.copyOf(waiting, 2 * waitingCount);
      origins = Arrays.copyOf(origins, 2 * waitingCount);
    }
    waiting[waitingCount] = edge;
    origins[waitingCount++] = origin;
  }

  private boolean holds(Fragment condition, int at) {
    if (condition.node() instanceof Node.Lookaround lookaround) {
      if (forLookarounds == null) {
        forLookarounds = new Walker(regex, text, session);
      }
      Fragment body = condition.parts().get(0);
      BitSet lengths =
          lookaround.ahead()
              ? forLookarounds.walk(
                  regex.automaton.forward(), body.entry(), body.exit(), at, text.length, true)
              : forLookarounds.walk(
                  regex.automaton.backward(), body.exit(), body.entry(), at, 0, true);
      return lengths.isEmpty() == lookaround.negated();
    }
    return switch ((Node.Anchor) condition.node()) {
      case TEXT_START -> at == 0;
      case TEXT_END -> at == text.length;
      case LINE_START -> at == 0 || text[at - 1] == '\n';
      case LINE_END -> at == text.length || text[at] == '\n';
      case WORD_START -> !isWord(at - 1) && isWord(at);
      case WORD_END -> isWord(at - 1) && !isWord(at);
      case WORD_EDGE -> isWord(at - 1) != isWord(at);
      case NOT_WORD_EDGE -> isWord(at - 1) == isWord(at);
    };
  }

  private boolean isWord(int at) {
    return at >= 0
        && at < text.length
        && CharacterClasses.isWord(regex.options.collation, text[at]);
  }
}
