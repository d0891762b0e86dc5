package org.patois.postgresql.aggregate;

import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.SqlAggregate;
import org.patois.postgresql.text.TextFamily;
import org.patois.type.Ordering;

/** min and max, by the order of the argument's type, for a dialect that has them on every type. */
@SqlAggregate(
    value = {
      "min(anyelement) -> anyelement",
      "max(anyelement) -> anyelement",
      "min(text) -> text",
      "max(text) -> text"
    },
    help = "The least or the greatest value.")
public class Extremes {
  private final Ordering ordering;
  private final int direction;

  /**
   * Of values that are equal but print differently, PostgreSQL keeps the last, except of bpchar.
   */
  private final int tieMargin;

  private @Nullable Object best;

  public Extremes(CallSite site) {
    this.ordering = site.resultOrdering();
    this.direction = site.name().equals("max") ? 1 : -1;
    this.tieMargin = site.argumentType(0).is(TextFamily.BPCHAR) ? 1 : 0;
  }

  public final void add(Object value) {
    if (best == null || direction * Integer.signum(ordering.compare(value, best)) >= tieMargin) {
      best = value;
    }
  }

  public final void merge(Extremes later) {
    if (later.best != null) {
      add(later.best);
    }
  }

  public final @Nullable Object result() {
    return best;
  }
}
