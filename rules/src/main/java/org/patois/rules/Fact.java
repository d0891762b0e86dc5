package org.patois.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.KeyTest;
import org.patois.type.Ordering;

/** Something that is true of every row that passes a condition, in a form that an index can use. */
sealed interface Fact {
  /**
   * An expression over the row passes a test.
   *
   * @param ordering that by which the test compares; null if any will do
   */
  record Tested(RexNode subject, @Nullable Ordering ordering, KeyTest test) implements Fact {
    Tested about(RexNode other) {
      return new Tested(other, ordering, test);
    }

    boolean comparesBy(Ordering other) {
      return test instanceof KeyTest.Matches matches
          ? matches.call().suits().test(other)
          : ordering == null || ordering.equals(other);
    }

    boolean excludesNull() {
      return !(test instanceof KeyTest.OneOf values && values.nullMatches());
    }
  }

  /** All the facts of at least one branch hold. */
  record Either(List<List<Fact>> branches) implements Fact {}

  /** Restates each test, and forgets those for which that gives null. */
  static List<Fact> map(List<Fact> facts, Function<Tested, @Nullable Tested> change) {
    List<Fact> mapped = new ArrayList<>();
    for (Fact fact : facts) {
      if (fact instanceof Either either) {
        List<List<Fact>> branches =
            either.branches.stream().map(branch -> map(branch, change)).toList();
        if (branches.stream().noneMatch(List::isEmpty)) {
          mapped.add(new Either(branches));
        }
      } else {
        Tested changed = change.apply((Tested) fact);
        if (changed != null) {
          mapped.add(changed);
        }
      }
    }
    return mapped;
  }

  /** Whether a test is the very one of some fact. */
  static boolean include(List<Fact> facts, KeyTest test) {
    for (Fact fact : facts) {
      if (fact instanceof Either either
          ? either.branches.stream().anyMatch(branch -> include(branch, test))
          : ((Tested) fact).test == test) {
        return true;
      }
    }
    return false;
  }
}
