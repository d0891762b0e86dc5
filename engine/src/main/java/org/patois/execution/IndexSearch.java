package org.patois.execution;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.eval.Evaluator;
import org.patois.plan.IndexPath;
import org.patois.plan.Slot;
import org.patois.storage.IndexCursor;
import org.patois.storage.KeyRange;
import org.patois.storage.OrderedIndex;
import org.patois.storage.TableData;

/** Chooses, for one run of a scan, the path that finds the fewest rows. */
final class IndexSearch {
  /** Of more ranges than this, only so many are measured. */
  private static final int SAMPLES = 8;

  private static final List<@Nullable Object[]> NO_PARTNER =
      Collections.singletonList(Evaluator.NO_ROW);

  private final List<Path> paths = new ArrayList<>();

  private record Path(@Nullable Slot partner, List<ProbeRanges> probes) {}

  private record Part(OrderedIndex index, KeyRange range) {}

  /** The parts of indexes that hold a run's rows. */
  static final class Found {
    private final TableData table;
    private final List<Part> parts;

    /** The rows, if they are few. */
    private final @Nullable RowIds few;

    /** About how many rows there are. */
    final long size;

    private Found(TableData table, List<Part> parts, Execution execution) {
      this.table = table;
      this.parts = parts;
      this.few = parts.size() > Reading.FEW ? null : gather(Reading.FEW, execution);
      this.size = few != null ? few.size() : Math.max(Reading.FEW + 1, estimate());
    }

    /** Null if there are more than some number. */
    private @Nullable RowIds gather(int most, Execution execution) {
      RowIds ids = new RowIds();
      for (int i = 0; i < parts.size(); i++) {
        IndexCursor cursor = parts.get(i).index.cursor(parts.get(i).range, false);
        for (long id = cursor.next(); id >= 0; id = cursor.next()) {
          if (ids.size() == most) {
            return null;
          }
          ids.add(id);
        }
        execution.session().checkCancelled();
      }
      return ids;
    }

    private long estimate() {
      int samples = Math.min(SAMPLES, parts.size());
      long rows = 0;
      for (int i = 0; i < samples; i++) {
        Part part = parts.get((int) ((long) i * parts.size() / samples));
        rows += Math.max(1, part.index.estimate(part.range));
      }
      return Math.min(table.rows().count(), rows * parts.size() / samples);
    }

    boolean beatsScan() {
      return size <= affordable(table);
    }

    /** Tells a serializable transaction what the run depends on, however it then reads that. */
    void noteRead(Execution execution) {
      for (int i = 0; i < parts.size(); i++) {
        Part part = parts.get(i);
        execution.table(table.definition(), part.index.definition().name(), part.range);
      }
    }

    /** Gives each id in the order of a scan, and then -1. */
    LongSupplier ids(Execution execution) {
      if (few == null && parts.size() == 1 && isInScanOrder(parts.get(0))) {
        return parts.get(0).index.cursor(parts.get(0).range, false)::next;
      }
      RowIds all = few != null ? few : gather(Integer.MAX_VALUE, execution);
      return requireNonNull(all).inScanOrder(table, execution).reader();
    }

    private boolean isInScanOrder(Part part) {
      KeyRange range = part.range;
      int keys = part.index.definition().keys().size();
      boolean oneKey =
          range.low().length == keys
              && range.high().length == keys
              && part.index.keys().compare(range.low(), range.high()) == 0;
      return part.index == table.scanIndex() || (oneKey && table.isInScanOrder());
    }
  }

  IndexSearch(List<IndexPath> paths, PlanCompiler compiler) {
    for (IndexPath path : paths) {
      this.paths.add(
          new Path(
              path.partner(),
              path.probes().stream().map(probe -> new ProbeRanges(probe, compiler)).toList()));
    }
  }

  /** How many rows can be fetched in the time of a scan. */
  static long affordable(TableData table) {
    return Math.max(Reading.FEW, table.rows().count() / Reading.SCAN_ADVANTAGE);
  }

  /** Null if no path can be used. */
  @Nullable Found find(TableData table, Wanted wanted, Execution execution) {
    Found best = null;
    for (int i = 0; i < paths.size() && (best == null || best.few == null); i++) {
      Path path = paths.get(i);
      Wanted offer = path.partner == null ? Wanted.ALL : wanted.under(path.partner);
      if (offer != null && offer.partners.size() <= affordable(table)) {
        Found found =
            follow(path, path.partner == null ? NO_PARTNER : offer.partners, table, execution);
        best = found != null && (best == null || found.size < best.size) ? found : best;
      }
    }
    return best;
  }

  private static @Nullable Found follow(
      Path path, List<@Nullable Object[]> partners, TableData table, Execution execution) {
    List<Part> parts = new ArrayList<>(2);
    long share = affordable(table) / Math.max(1, partners.size());
    try {
      for (int i = 0; i < path.probes.size(); i++) {
        ProbeRanges probe = path.probes.get(i);
        OrderedIndex index = table.index(probe.index);
        List<KeyRange> ranges = new ArrayList<>(2);
        for (int j = 0; j < partners.size(); j++) {
          if (!probe.addTo(ranges, partners.get(j), index.keys(), share, execution)) {
            return null;
          }
        }
        ranges = KeyRanges.merged(ranges, index.keys());
        for (int j = 0; j < ranges.size(); j++) {
          parts.add(new Part(index, ranges.get(j)));
        }
      }
      return new Found(table, parts, execution);
    } catch (SqlError e) {
      e.rethrowIfFinal();
      return null;
    }
  }
}
