package org.patois.execution;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.patois.session.Session;

/** A run of an operator. Nobody changes a row once it has been handed on. */
@FunctionalInterface
public interface Rows {
  Rows NONE = () -> null;

  /** The next row; null at the end, after which this is not called again. */
  @Nullable Object @Nullable [] next();

  static Rows of(Iterable<@Nullable Object[]> rows) {
    Iterator<@Nullable Object[]> iterator = rows.iterator();
    return () -> iterator.hasNext() ? iterator.next() : null;
  }

  /** Rows that are computed only when the first is asked for. */
  static Rows later(Supplier<Rows> start) {
    return new Rows() {
      private @Nullable Rows rows;

      @Override
      public @Nullable Object @Nullable [] next() {
        if (rows == null) {
          rows = start.get();
        }
        return rows.next();
      }
    };
  }

  /** The rows that each of these gives rise to, in turn. */
  default Rows flatMap(Function<@Nullable Object[], Rows> expand) {
    return chain(
        () -> {
          @Nullable Object[] source = next();
          return source == null ? null : expand.apply(source);
        });
  }

  /** The rows that each of some parts gives rise to, in turn. */
  static <T> Rows concatenate(Iterator<T> parts, Function<T, Rows> expand) {
    return chain(() -> parts.hasNext() ? expand.apply(parts.next()) : null);
  }

  /** The rows of each run that a supplier gives, until it gives null. */
  static Rows chain(Supplier<@Nullable Rows> runs) {
    return new Rows() {
      private Rows inner = NONE;

      @Override
      public @Nullable Object @Nullable [] next() {
        @Nullable Object[] row = inner.next();
        while (row == null) {
          Rows following = runs.get();
          if (following == null) {
            return null;
          }
          inner = following;
          row = inner.next();
        }
        return row;
      }
    };
  }

  /** The rows after the first so many, which are read now. */
  default Rows skip(long count, Session session) {
    for (long skipped = 0; skipped < count; skipped++) {
      session.checkCancelled();
      if (next() == null) {
        return NONE;
      }
    }
    return this;
  }

  default Rows filter(Predicate<@Nullable Object[]> test) {
    return () -> {
      @Nullable Object[] row = next();
      while (row != null && !test.test(row)) {
        row = next();
      }
      return row;
    };
  }

  default Rows map(UnaryOperator<@Nullable Object[]> change) {
    return () -> {
      @Nullable Object[] row = next();
      return row == null ? null : change.apply(row);
    };
  }

  default void forEach(Consumer<@Nullable Object[]> action) {
    for (@Nullable Object[] row = next(); row != null; row = next()) {
      action.accept(row);
    }
  }

  default List<@Nullable Object[]> toList() {
    List<@Nullable Object[]> rows = new ArrayList<>();
    forEach(rows::add);
    return rows;
  }

  static @Nullable Object[] concat(@Nullable Object[] left, @Nullable Object[] right) {
    @Nullable Object[] row = Arrays.copyOf(left, left.length + right.length);
    System.arraycopy(right, 0, row, left.length, right.length);
    return row;
  }
}
