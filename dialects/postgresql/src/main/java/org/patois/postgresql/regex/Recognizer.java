package org.patois.postgresql.regex;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.patois.postgresql.regex.Automaton.Edge;
import org.patois.postgresql.regex.Automaton.Fragment;
import org.patois.session.Session;

/**
 * A deterministic automaton, built as texts need it, that tells whether there is a match with one
 * look-up for each character. It serves expressions whose only conditions are the ends of the text.
 */
final class Recognizer {
  private static final int MAX_STATES = 500;
  private static final int ASCII = 128;

  /** A set of the automaton's states. Threads may race to fill in a move; all find the same one. */
  private static final class State {
    final List<Edge> moves;
    final boolean matched;
    final boolean matchesAtEnd;
    final @Nullable State[] next = new State[ASCII];

    State(List<Edge> moves, boolean matched, boolean matchesAtEnd) {
      this.moves = moves;
      this.matched = matched;
      this.matchesAtEnd = matchesAtEnd;
    }
  }

  private final Automaton automaton;
  private final Fragment root;
  private final Map<BitSet, State> states = new ConcurrentHashMap<>();
  private final State initial;

  Recognizer(Automaton automaton, Fragment root) {
    this.automaton = automaton;
    this.root = root;
    this.initial = newState(new BitSet(), true);
  }

  /** Whether the text has a match; null if finding out would take too many states. */
  @Nullable Boolean occursIn(String text, Session session) {
    State state = initial;
    for (int at = 0; at < text.length() && !state.matched; ) {
      int c = text.codePointAt(at);
      at += Character.charCount(c);
      State next = c < ASCII ? state.next[c] : null;
      if (next == null) {
        if (states.size() > MAX_STATES) {
          return null;
        }
        session.checkCancelled();
        next = move(state, c);
      }
      state = next;
    }
    return state.matchesAtEnd;
  }

  private State move(State from, int c) {
    BitSet targets = new BitSet();
    for (Edge edge : from.moves) {
      if (requireNonNull(edge.characters()).contains(c)) {
        targets.set(edge.target());
      }
    }
    State next = states.computeIfAbsent(targets, key -> newState(key, false));
    if (c < ASCII) {
      from.next[c] = next;
    }
    return next;
  }

  private State newState(BitSet targets, boolean atStart) {
    List<Edge> moves = new ArrayList<>();
    boolean matched = spread(targets, atStart, false, moves);
    return new State(moves, matched, spread(targets, atStart, true, new ArrayList<>()));
  }

  /**
   * Follows the moves that consume nothing, collects the others, and tells if a match is reached.
   */
  private boolean spread(BitSet targets, boolean atStart, boolean atEnd, List<Edge> moves) {
    BitSet reached = new BitSet();
    Deque<Integer> pending = new ArrayDeque<>(List.of(root.entry())); // A match may start anywhere.
    targets.stream().forEach(pending::push);
    while (!pending.isEmpty()) {
      int state = pending.pop();
      for (Edge edge = reached.get(state) ? null : automaton.forward()[state];
          edge != null;
          edge = edge.next()) {
        Fragment condition = edge.condition();
        if (edge.characters() != null) {
          moves.add(edge);
        } else if (condition == null
            || (condition.node() == Node.Anchor.TEXT_START ? atStart : atEnd)) {
          pending.push(edge.target());
        }
      }
      reached.set(state);
    }
    return reached.get(root.exit());
  }
}
