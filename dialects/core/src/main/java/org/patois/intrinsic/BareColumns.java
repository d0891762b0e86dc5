package org.patois.intrinsic;

import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.SqlAggregate;
import org.patois.type.Ordering;

/** The aggregates behind columns that an aggregate query uses without grouping by them. */
public final class BareColumns {
  private BareColumns() {}

  /** The value in a group's first row. */
  @SqlAggregate(value = "$first(any) -> any", strict = false, help = "The value in the first row.")
  public static final class First {
    private boolean seen;
    private @Nullable Object kept;

    public void add(@Nullable Object value) {
      if (!seen) {
        seen = true;
        kept = value;
      }
    }

    public void merge(First later) {
      if (later.seen) {
        add(later.kept);
      }
    }

    public @Nullable Object result() {
      return kept;
    }
  }

  /** SQLite's rule: the value in the row that min() or max() chose. */
  @SqlAggregate(
      value = {"$at_min(any, any, bool) -> any", "$at_max(any, any, bool) -> any"},
      strict = false,
      help = "The value in the row with the extreme key.")
  public static final class AtExtreme {
    private final Ordering ordering;
    private final int sign;
    private boolean seen;
    private boolean counted;
    private @Nullable Object best;
    private @Nullable Object kept;

    public AtExtreme(CallSite site) {
      ordering = site.argumentType(1).ordering(site.collation());
      sign = site.name().equals("$at_max") ? 1 : -1;
    }

    public void add(@Nullable Object value, @Nullable Object key, @Nullable Boolean counts) {
      if (Boolean.TRUE.equals(counts)
          && (best == null
              || (key != null && sign * Integer.signum(ordering.compare(key, best)) > 0))) {
        best = key;
        counted = true;
        kept = value;
      } else if (!seen) {
        kept = value;
      }
      seen = true;
    }

    public void merge(AtExtreme later) {
      if (later.seen) {
        add(later.kept, later.best, later.counted);
      }
    }

    public @Nullable Object result() {
      return kept;
    }
  }
}
