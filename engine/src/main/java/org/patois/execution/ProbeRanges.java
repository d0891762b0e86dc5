package org.patois.execution;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.eval.Evaluator;
import org.patois.plan.IndexProbe;
import org.patois.plan.Key;
import org.patois.plan.KeyTest;
import org.patois.plan.RangeCall;
import org.patois.storage.IndexKeys;
import org.patois.storage.KeyRange;
import org.patois.type.ArrayValue;

/**
 * Computes the ranges of an {@link IndexProbe} from the values of a run. A test whose value fails
 * is left out: the filter that it came from raises the error if a row reaches it.
 */
final class ProbeRanges {
  /** So many ranges are worth computing, however small the table. */
  private static final int ALWAYS_AFFORDABLE = 256;

  private static final List<@Nullable Object[]> NO_PREFIX =
      Collections.singletonList(Evaluator.NO_ROW);

  final String index;
  private final Evaluator[] guards;
  private final List<Test<List<@Nullable Object>>> equalities = new ArrayList<>();
  private final List<Test<@Nullable List<Span>>> limits = new ArrayList<>();

  /** Computes what a test allows, given a row of the join's other side. */
  private interface Test<T extends @Nullable Object>
      extends BiFunction<@Nullable Object[], Execution, T> {}

  /** Some values of one key. A bound is null where there is none. */
  private record Span(
      @Nullable Object least, boolean withLeast, @Nullable Object greatest, boolean withGreatest) {
    KeyRange after(@Nullable Object[] prefix, Key key) {
      @Nullable Object[] from = least == null ? prefix : KeyRanges.extended(prefix, least);
      @Nullable Object[] to = greatest == null ? prefix : KeyRanges.extended(prefix, greatest);
      boolean withFrom = least == null || withLeast;
      boolean withTo = greatest == null || withGreatest;
      return key.descending()
          ? new KeyRange(to, withTo, from, withFrom)
          : new KeyRange(from, withFrom, to, withTo);
    }
  }

  ProbeRanges(IndexProbe probe, PlanCompiler compiler) {
    index = probe.index();
    guards = compiler.evaluators(probe.guards());
    for (KeyTest test : probe.equalities()) {
      equalities.add(equality(test, compiler));
    }
    for (KeyTest test : probe.limits()) {
      limits.add(limit(test, probe.keys().get(equalities.size()), compiler));
    }
  }

  private static Test<List<@Nullable Object>> equality(KeyTest test, PlanCompiler compiler) {
    if (test instanceof KeyTest.OneOf oneOf) {
      Evaluator[] values = compiler.evaluators(oneOf.values());
      return (row, execution) -> {
        List<@Nullable Object> given = Arrays.asList(Evaluator.evaluateAll(values, row, execution));
        return oneOf.nullMatches() ? given : withoutNulls(given);
      };
    } else if (test instanceof KeyTest.ElementOf elements) {
      Evaluator array = compiler.evaluator(elements.array());
      return (row, execution) ->
          array.evaluate(row, execution) instanceof ArrayValue given
              ? withoutNulls(given.elements())
              : List.of();
    }
    KeyTest.MemberOf member = (KeyTest.MemberOf) test;
    SubQueries.Members rows = SubQueries.members(member.query(), compiler);
    return (row, execution) ->
        withoutNulls(Lists.transform(rows.of(row, execution), found -> found[member.column()]));
  }

  private static List<@Nullable Object> withoutNulls(List<@Nullable Object> values) {
    return values.contains(null) ? values.stream().filter(value -> value != null).toList() : values;
  }

  private static Test<@Nullable List<Span>> limit(KeyTest test, Key key, PlanCompiler compiler) {
    if (test instanceof KeyTest.Bound bound) {
      Evaluator value = compiler.evaluator(bound.value());
      boolean lower = bound.comparison().holds(1);
      boolean included = bound.comparison().holds(0);
      return (row, execution) -> {
        Object given = value.evaluate(row, execution);
        return given == null
            ? List.of()
            : List.of(new Span(lower ? given : null, included, lower ? null : given, included));
      };
    } else if (test instanceof KeyTest.Matches matches) {
      Evaluator[] others = compiler.evaluators(matches.call().others());
      return (row, execution) -> {
        List<@Nullable Object> given = Arrays.asList(Evaluator.evaluateAll(others, row, execution));
        List<RangeCall.Interval> intervals =
            given.contains(null)
                ? List.of()
                : matches
                    .call()
                    .locator()
                    .locate(
                        Lists.transform(given, value -> requireNonNull(value)),
                        key.ordering(),
                        execution.session());
        return intervals == null
            ? null
            : Lists.transform(intervals, part -> new Span(part.from(), true, part.until(), false));
      };
    }
    return (row, execution) -> null;
  }

  private static <T extends @Nullable Object> @Nullable T attempt(
      Test<T> test, @Nullable Object[] row, Execution execution) {
    try {
      return test.apply(row, execution);
    } catch (SqlError e) {
      e.rethrowIfFinal();
      return null;
    }
  }

  /**
   * Adds the ranges, using no more keys than give an affordable number. Returns false if the index
   * lacks some of the rows, or even its first key is of no use.
   */
  boolean addTo(
      List<KeyRange> ranges,
      @Nullable Object[] row,
      IndexKeys keys,
      long affordable,
      Execution execution) {
    if (!Evaluator.allHold(guards, row, execution)) {
      return false;
    }
    List<@Nullable Object[]> prefixes = NO_PREFIX;
    int fixed = 0;
    for (; fixed < equalities.size(); fixed++) {
      List<@Nullable Object> values = attempt(equalities.get(fixed), row, execution);
      if (values == null
          || (long) values.size() * prefixes.size() > Math.max(ALWAYS_AFFORDABLE, affordable)) {
        break;
      }
      prefixes = extended(prefixes, values);
    }
    if (fixed == equalities.size() && !limits.isEmpty()) {
      addLimited(ranges, prefixes, row, keys, execution);
      return true;
    }
    for (int i = 0; i < prefixes.size(); i++) {
      ranges.add(KeyRange.of(prefixes.get(i)));
    }
    return fixed > 0 || equalities.isEmpty();
  }

  private static List<@Nullable Object[]> extended(
      List<@Nullable Object[]> prefixes, List<@Nullable Object> values) {
    if (prefixes.size() == 1 && values.size() == 1) {
      return Collections.singletonList(KeyRanges.extended(prefixes.get(0), values.get(0)));
    }
    List<@Nullable Object[]> longer = new ArrayList<>(prefixes.size() * values.size());
    for (@Nullable Object[] prefix : prefixes) {
      for (Object value : values) {
        longer.add(KeyRanges.extended(prefix, value));
      }
    }
    return longer;
  }

  private void addLimited(
      List<KeyRange> ranges,
      List<@Nullable Object[]> prefixes,
      @Nullable Object[] row,
      IndexKeys keys,
      Execution execution) {
    List<List<Span>> allowed = new ArrayList<>();
    for (Test<@Nullable List<Span>> limit : limits) {
      List<Span> spans = attempt(limit, row, execution);
      if (spans != null) {
        allowed.add(spans);
      }
    }
    Key key = keys.definition().keys().get(equalities.size());
    for (@Nullable Object[] prefix : prefixes) {
      List<KeyRange> parts = List.of(KeyRanges.notNull(prefix, keys));
      for (List<Span> spans : allowed) {
        List<KeyRange> narrower = new ArrayList<>(spans.size());
        for (Span span : spans) {
          KeyRanges.addWithin(parts, span.after(prefix, key), keys, narrower);
        }
        parts = narrower;
      }
      ranges.addAll(parts);
    }
  }
}
