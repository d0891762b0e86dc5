package org.patois.eval;

import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.Map;
import org.patois.plan.Slot;

/** Numbers the cells of a {@link Frame}: one for each slot, and for each cache of a run. */
public final class Cells {
  private final Map<Object, Integer> numbers = new IdentityHashMap<>();

  public synchronized int of(Object owner) {
    return numbers.computeIfAbsent(owner, key -> numbers.size());
  }

  public int[] of(Collection<Slot> slots) {
    return slots.stream().mapToInt(this::of).toArray();
  }
}
