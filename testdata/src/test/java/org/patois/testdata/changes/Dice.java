package org.patois.testdata.changes;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Seeded choices. */
final class Dice {
  private final SplittableRandom random;

  Dice(long seed) {
    this.random = new SplittableRandom(seed);
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  boolean oneIn(int times) {
    return below(times) == 0;
  }

  String pick(String... choices) {
    return pick(List.of(choices));
  }

  <T> T pick(List<T> choices) {
    return choices.get(below(choices.size()));
  }

  /** Some text one time in several, and else nothing. */
  String maybe(int times, String text) {
    return oneIn(times) ? text : "";
  }

  /** From one to some number of different items, in any order. */
  List<String> some(List<String> items, int most) {
    List<String> left = new ArrayList<>(items);
    List<String> chosen = new ArrayList<>();
    for (int count = 1 + below(Math.min(most, items.size())); count > 0; count--) {
      chosen.add(left.remove(below(left.size())));
    }
    return chosen;
  }
}
