package org.patois.postgresql.regex;

import java.util.List;
import java.util.function.IntPredicate;

/** A part of a parsed expression. */
sealed interface Node {
  int UNBOUNDED = Integer.MAX_VALUE;

  default Traits traits() {
    return Traits.NONE;
  }

  /** One character from a set. */
  record Characters(IntPredicate set) implements Node {}

  /** A condition on a place between characters. */
  enum Anchor implements Node {
    TEXT_START,
    TEXT_END,
    LINE_START,
    LINE_END,
    WORD_START,
    WORD_END,
    WORD_EDGE,
    NOT_WORD_EDGE
  }

  record Lookaround(Node body, boolean ahead, boolean negated) implements Node {}

  record Sequence(List<Node> parts, Traits traits) implements Node {
    static Node of(List<Node> parts) {
      Traits traits = Traits.NONE;
      for (Node part : parts) {
        traits = traits.then(part.traits());
      }
      return parts.size() == 1 ? parts.get(0) : new Sequence(List.copyOf(parts), traits);
    }
  }

  record Choice(List<Node> branches, Traits traits) implements Node {}

  record Group(int number, Node body, Traits traits) implements Node {}

  record Repeat(Node body, int min, int max, Traits traits) implements Node {}

  /** Copies of what a group captured. The group's body says what they can look like. */
  record BackReference(int number, Node body, int min, int max, Traits traits) implements Node {}
}
