package org.patois.sqlite.core;

import com.google.common.collect.SortedMultiset;
import com.google.common.collect.TreeMultiset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Numbers that can be read by rank. Values that are read once are sorted once. If they change after
 * that, as in a window, they are kept in two trees that meet at the rank last read.
 */
final class RankedValues {
  private final List<Double> list = new ArrayList<>();
  private boolean sorted;
  private @Nullable Halves halves;

  private record Halves(SortedMultiset<Double> lower, SortedMultiset<Double> upper) {
    SortedMultiset<Double> sideOf(double value) {
      return upper.isEmpty() || Double.compare(value, least()) < 0 ? lower : upper;
    }

    double least() {
      return upper.elementSet().first();
    }

    double at(int rank) {
      while (lower.size() > rank) {
        move(lower.elementSet().last(), lower, upper);
      }
      while (lower.size() < rank) {
        move(least(), upper, lower);
      }
      return least();
    }

    private static void move(Double value, SortedMultiset<Double> from, SortedMultiset<Double> to) {
      from.remove(value);
      to.add(value);
    }
  }

  int size() {
    return halves == null ? list.size() : halves.lower.size() + halves.upper.size();
  }

  void add(double value) {
    if (halves == null && !sorted) {
      list.add(value);
    } else {
      split().sideOf(value).add(value);
    }
  }

  void remove(double value) {
    if (!split().lower.remove(value)) {
      split().upper.remove(value);
    }
  }

  /** The value that has {@code rank} others before it. */
  double at(int rank) {
    if (halves != null) {
      return halves.at(rank);
    } else if (!sorted) {
      Collections.sort(list);
      sorted = true;
    }
    return list.get(rank);
  }

  private Halves split() {
    if (halves == null) {
      halves = new Halves(TreeMultiset.create(list), TreeMultiset.create());
      list.clear();
    }
    return halves;
  }
}
