package org.patois.flow;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.jspecify.annotations.Nullable;
import org.patois.batch.Batch;
import org.patois.batch.JoinTable;
import org.patois.batch.Matches;
import org.patois.batch.Scratch;
import org.patois.eval.Frame;
import org.patois.session.Session;

/**
 * An inner or outer join. Rows come in the order of the left input and, within one left row, of the
 * right. Right rows without a match come last.
 */
final class JoinStage implements Stage {
  private final HashJoin join;
  private final JoinRelType type;

  JoinStage(Join node, FlowCompiler compiler) {
    type = node.getJoinType();
    HashJoin.Unmatched unmatched =
        new HashJoin.Unmatched(type.generatesNullsOnRight(), type.generatesNullsOnLeft());
    join = new HashJoin(node, node.getCondition(), unmatched, compiler);
  }

  @Override
  public Flow open(Run run, List<KeyFilter> filters) {
    int width = join.leftWidth();
    HashJoin.Built built =
        join.build(
            run,
            KeyFilter.move(filters, i -> i < width && !type.generatesNullsOnLeft() ? i : -1),
            KeyFilter.move(filters, i -> type.generatesNullsOnRight() ? -1 : i - width));
    // Each probe has a bit for each right row. All probes have ended before those are read.
    Queue<long[]> matched = type.generatesNullsOnLeft() ? new ConcurrentLinkedQueue<>() : null;
    Matches matches = built.table().matches();
    Flow joined =
        built.left().through((input, frame) -> new Probe(input, built, matches, matched, frame));
    return matched == null
        ? joined
        : Flow.ofAll(run, List.of(() -> joined, () -> unmatched(run, built, matched)));
  }

  private Flow unmatched(Run run, HashJoin.Built built, Queue<long[]> matched) {
    int size = type.generatesNullsOnRight() ? built.nullRow() : built.right().size();
    long[][] all = matched.toArray(long[][]::new);
    Source source =
        Source.of(
            (size + Batch.CAPACITY - 1) / Batch.CAPACITY,
            () -> {
              Scratch scratch = new Scratch();
              return part -> {
                int from = part * Batch.CAPACITY;
                int to = Math.min(size, from + Batch.CAPACITY);
                int[] rows = scratch.ints(to - from);
                int count = 0;
                for (int first = from; first < to; first += Long.SIZE) {
                  long open = to - first < Long.SIZE ? (1L << (to - first)) - 1 : -1;
                  for (long[] bits : all) {
                    open &= ~bits[first >>> 6];
                  }
                  for (; open != 0; open &= open - 1) {
                    rows[count++] = first + Long.numberOfTrailingZeros(open);
                  }
                }
                Batch right = built.right().at(rows, count, false).columns(0, join.rightWidth());
                return count == 0 ? null : Batch.ofNulls(join.leftWidth(), count).with(right);
              };
            });
    return Flow.of(run, source);
  }

  /** One thread's probe. A left batch may give many, so it keeps its place in that batch. */
  private final class Probe implements Batches {
    private final Batches input;
    private final HashJoin.Built built;
    private final Matches matches;
    private final JoinTable.Finder finder;
    private final Pairs pairs;
    private final long @Nullable [] matchedRight;
    private final boolean pads = type.generatesNullsOnRight();
    private final Session session;
    private @Nullable Batch batch;
    private int[] keys = {};
    private int row;

    /** How many of that row's candidates are done, and whether any of them matched. */
    private int done;

    private boolean matched;

    Probe(
        Batches input,
        HashJoin.Built built,
        Matches matches,
        @Nullable Queue<long[]> allMatched,
        Frame frame) {
      this.matches = matches;
      this.input = input;
      this.built = built;
      this.finder = built.table().new Finder();
      this.pairs = new Pairs(join, built, frame);
      this.matchedRight =
          allMatched == null ? null : new long[built.right().size() / Long.SIZE + 1];
      if (allMatched != null) {
        allMatched.add(matchedRight);
      }
      this.session = frame.session();
    }

    @Override
    public @Nullable Batch next() {
      while (true) {
        session.checkCancelled();
        if (batch == null || row == batch.size()) {
          batch = input.next();
          if (batch == null) {
            return null;
          }
          keys = finder.find(batch);
          row = 0;
        }
        boolean unique = matches.isUnique();
        int count = unique ? listSingle(batch.size()) : listMany(batch.size());
        if (pairs.hasConditions()) {
          count = sift(pairs.test(batch, count), count);
        }
        int[] right = pairs.right(count);
        for (int i = 0; matchedRight != null && i < count; i++) {
          matchedRight[right[i] >>> 6] |= 1L << right[i];
        }
        if (count > 0) {
          return pairs.rows(batch, count, unique && count == batch.size());
        }
      }
    }

    private int listSingle(int size) {
      int[] left = pairs.left(size);
      int[] right = pairs.right(size);
      int count = 0;
      for (int i = 0; i < size; i++) {
        left[count] = i;
        right[count] = keys[i];
        count += pads || keys[i] >= 0 ? 1 : 0;
      }
      int nullRow = built.nullRow();
      for (int i = 0; i < count; i++) {
        right[i] = right[i] < 0 ? nullRow : matches.row(right[i]);
      }
      row = size;
      return count;
    }

    /** Lists pairs until a batch is full. A row without candidates may pair with the NULLs. */
    private int listMany(int size) {
      int room = (int) Math.min(Batch.CAPACITY, (long) size * matches.size());
      int[] left = pairs.left(room);
      int[] right = pairs.right(room);
      int count = 0;
      for (; row < size && count < room; row++) {
        int key = keys[row];
        if (key >= 0) {
          int at = matches.start(key) + done;
          for (int end = matches.start(key + 1); at < end && count < room; count++) {
            left[count] = row;
            right[count] = matches.row(at++);
          }
          done = at < matches.start(key + 1) ? at - matches.start(key) : 0;
          if (done > 0) {
            break;
          }
        } else if (pads) {
          left[count] = row;
          right[count++] = built.nullRow();
        }
      }
      return count;
    }

    /** Keeps the pairs that passed, and pads a row whose last pair has gone without a match. */
    private int sift(Pairs.Passed passed, int count) {
      int[] left = pairs.left(count);
      int[] right = pairs.right(count);
      int kept = 0;
      if (!pads) {
        for (; kept < passed.count(); kept++) {
          left[kept] = left[passed.pairs()[kept]];
          right[kept] = right[passed.pairs()[kept]];
        }
        return kept;
      }
      for (int pair = 0, next = 0; pair < count; pair++) {
        boolean passes = next < passed.count() && passed.pairs()[next] == pair;
        boolean last = pair + 1 < count ? left[pair + 1] != left[pair] : done == 0;
        next += passes ? 1 : 0;
        if (passes || (last && !matched)) {
          left[kept] = left[pair];
          right[kept++] = passes ? right[pair] : built.nullRow();
        }
        matched = !last && (matched || passes);
      }
      return kept;
    }
  }
}
