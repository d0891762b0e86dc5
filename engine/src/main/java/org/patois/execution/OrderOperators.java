package org.patois.execution;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Evaluator;
import org.patois.flow.TopCount;
import org.patois.plan.Limit;
import org.patois.plan.Sorting;

/** Sorting and LIMIT. */
final class OrderOperators {
  private static final int LEAST_BATCH = 1024;

  /** The rows that a walk starts with where it is not known how many will be read. */
  private static final int FIRST_BATCH = 4;

  private OrderOperators() {}

  static Operator sort(Sorting sort, PlanCompiler compiler) {
    Operator input = compiler.compile(sort.input());
    Keys keys = new Keys(sort.keys, compiler);
    if (sort.top.isEmpty() && sort.walk == null) {
      return Searchable.over(
          input,
          (rows, execution) ->
              Rows.later(
                  () -> Rows.of(first(Long.MAX_VALUE, rows, keys, execution)).map(Keys::payload)));
    }
    TopCount top = new TopCount(sort, compiler::evaluator);
    WalkedInput walked = sort.walk == null ? null : new WalkedInput(sort.walk, input, compiler);
    return execution ->
        Rows.later(
            () -> {
              long wanted = top.evaluate(execution);
              Rows entries =
                  walked == null
                      ? Rows.of(first(wanted, input.open(execution), keys, execution))
                      : inBatches(
                          walked.start(top.isAbsent() ? FIRST_BATCH : wanted, execution),
                          wanted,
                          keys,
                          execution);
              return entries.map(Keys::payload);
            });
  }

  /** Sorts one batch after another, as far as anyone reads. */
  private static Rows inBatches(WalkedInput.Run walk, long wanted, Keys keys, Execution execution) {
    int[] given = {0};
    return Rows.chain(
        () -> {
          List<@Nullable Object[]> entries =
              walk.next(rows -> first(wanted, rows, keys, execution));
          if (entries == null) {
            return null;
          }
          int repeated = walk.wasWhole() ? Math.min(given[0], entries.size()) : 0;
          given[0] += entries.size();
          return Rows.of(entries.subList(repeated, entries.size()));
        });
  }

  /** Sorts, and whenever twice the wanted rows have gathered, drops the later half. */
  private static List<@Nullable Object[]> first(
      long wanted, Rows rows, Keys keys, Execution execution) {
    List<@Nullable Object[]> entries = new ArrayList<>();
    @Nullable Object[] worst = null;
    for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
      @Nullable Object[] entry = keys.tagged(row, execution, row);
      if (worst == null || keys.compare(entry, worst) < 0) {
        entries.add(entry);
      }
      if (entries.size() / 2 > wanted && entries.size() >= LEAST_BATCH) {
        keys.sort(entries, execution.session());
        entries.subList((int) wanted + 1, entries.size()).clear();
        worst = entries.get((int) wanted);
      }
    }
    keys.sort(entries, execution.session());
    return entries;
  }

  private static long count(@Nullable Evaluator count, Execution execution, long otherwise) {
    return count != null && count.evaluate(Evaluator.NO_ROW, execution) instanceof Long given
        ? given
        : otherwise;
  }

  static Operator limit(Limit limit, PlanCompiler compiler) {
    Operator input = compiler.compileLimited(limit.input());
    Evaluator offset = compiler.optional(limit.offset);
    Evaluator count = compiler.optional(limit.count);
    Keys ties = new Keys(limit.ties, compiler);
    return execution ->
        Rows.later(
            () -> {
              long wanted = count(count, execution, Long.MAX_VALUE);
              long skipped = count(offset, execution, 0);
              Rows rows = wanted == 0 ? Rows.NONE : input.open(execution);
              return take(rows.skip(skipped, execution.session()), wanted, ties, execution);
            });
  }

  private static Rows take(Rows rows, long wanted, Keys ties, Execution execution) {
    return new Rows() {
      private long taken;
      private @Nullable Object @Nullable [] last;

      @Override
      public @Nullable Object @Nullable [] next() {
        if (taken++ < wanted) {
          last = rows.next();
          return last;
        }
        @Nullable Object[] row = last == null || ties.keys.isEmpty() ? null : rows.next();
        return row != null
                && ties.compare(
                        ties.values(row, execution), ties.values(requireNonNull(last), execution))
                    == 0
            ? row
            : null;
      }
    };
  }
}
