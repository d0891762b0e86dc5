package org.patois.codegen;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Where a generated loop puts its results: rows, or groups with the states of their aggregates. */
public final class Sink {
  public final KeyTable keys;
  public final List<JoinTable> joins;
  private final UnaryOperator<@Nullable Object[]> completion;
  private @Nullable Object[][] rows = new Object[64][];
  private int size;

  /** Takes what makes a whole row, or a new group, of the values that the loop gives. */
  public Sink(int keyCount, List<JoinTable> joins, UnaryOperator<@Nullable Object[]> completion) {
    this.keys = new KeyTable(keyCount);
    this.joins = joins;
    this.completion = completion;
  }

  public @Nullable Object[] add(@Nullable Object[] values) {
    if (size == rows.length) {
      rows = Arrays.copyOf(rows, 2 * size);
    }
    rows[size] = completion.apply(values);
    return rows[size++];
  }

  public @Nullable Object[] row(int index) {
    return rows[index];
  }

  public List<@Nullable Object[]> rows() {
    return Arrays.asList(rows).subList(0, size);
  }
}
