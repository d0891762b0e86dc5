package org.patois.aggregate;

import java.util.Set;
import org.patois.function.ExactTotal;
import org.patois.function.Routine;
import org.patois.plan.AggregateUse;
import org.patois.plan.Exprs;
import org.patois.type.ScaledDecimal;

/** What arrays of longs can do for an aggregate, in place of an object for each group. */
public enum Tally {
  COUNT,

  /** The sum of exact numbers, which is all that an {@link ExactTotal} needs. */
  TOTAL,
  LEAST,
  GREATEST,
  NONE;

  private static final Set<Class<?>> WHOLE = Set.of(Short.class, Integer.class, Long.class);

  public static Tally of(AggregateUse use) {
    Routine routine = use.call().routine();
    if (!routine.builtIn() || use.arguments().size() > 1) {
      return NONE;
    } else if (routine.name().equals("count")) {
      return COUNT;
    } else if (ExactTotal.class.isAssignableFrom(routine.aggregateClass())) {
      return TOTAL;
    } else if (isExtreme(use)
        && (isDecimal(use.type().valueClass())
            || use.call().site().resultOrdering().ordersNumbersByValue())) {
      return routine.name().equals("min") ? LEAST : GREATEST;
    }
    return NONE;
  }

  /** Whether states of consecutive runs of rows merge to exactly the state of them all. */
  public static boolean mergesInOrder(AggregateUse use) {
    return mergesInAnyOrder(use) || (isExtreme(use) && use.distinct().isEmpty());
  }

  /** The same for any split of the rows. Of 1.0 and 1.00, min would pick by their order. */
  public static boolean mergesInAnyOrder(AggregateUse use) {
    Tally tally = use.distinct().isEmpty() ? of(use) : NONE;
    if (tally == NONE || tally == COUNT) {
      return tally == COUNT;
    }
    Class<?> values = Exprs.typeOf(use.arguments().get(0)).valueClass();
    return WHOLE.contains(values) || (tally == TOTAL && isDecimal(values));
  }

  public static boolean isExtreme(AggregateUse use) {
    Routine routine = use.call().routine();
    return routine.builtIn() && (routine.name().equals("min") || routine.name().equals("max"));
  }

  private static boolean isDecimal(Class<?> values) {
    return ScaledDecimal.class.isAssignableFrom(values);
  }

  /** The total of no values. */
  long start() {
    return this == LEAST ? Long.MAX_VALUE : this == GREATEST ? Long.MIN_VALUE : 0;
  }

  /** Throws if a sum overflows. */
  public long combine(long total, long value) {
    return this == TOTAL
        ? Math.addExact(total, value)
        : this == LEAST ? Math.min(total, value) : Math.max(total, value);
  }
}
