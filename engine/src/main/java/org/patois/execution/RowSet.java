package org.patois.execution;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.patois.type.Ordering;

/** The rows of an IN sub-query with several columns. */
public final class RowSet {
  private final List<Ordering> orderings;
  private final List<@Nullable Object[]> all;
  private final Set<Object> complete = new HashSet<>();
  private final List<@Nullable Object[]> withNulls = new ArrayList<>();

  public RowSet(List<Ordering> orderings, List<@Nullable Object[]> all) {
    this.orderings = orderings;
    this.all = all;
    for (@Nullable Object[] row : all) {
      Object key = key(row);
      if (key == null) {
        withNulls.add(row);
      } else {
        complete.add(key);
      }
    }
  }

  private @Nullable Object key(@Nullable Object[] row) {
    return Arrays.asList(row).contains(null)
        ? null
        : IntStream.range(0, row.length)
            .mapToObj(i -> orderings.get(i).key(requireNonNull(row[i])))
            .toList();
  }

  public @Nullable Boolean contains(@Nullable Object[] probe) {
    Object key = key(probe);
    if (key != null && complete.contains(key)) {
      return true;
    }
    return (key == null ? all : withNulls).stream().anyMatch(row -> mightEqual(probe, row))
        ? null
        : Boolean.FALSE;
  }

  private boolean mightEqual(@Nullable Object[] a, @Nullable Object[] b) {
    return IntStream.range(0, a.length)
        .allMatch(i -> a[i] == null || b[i] == null || orderings.get(i).compare(a[i], b[i]) == 0);
  }
}
