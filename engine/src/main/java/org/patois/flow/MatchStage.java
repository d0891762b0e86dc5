package org.patois.flow;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.patois.batch.Batch;
import org.patois.batch.JoinTable;
import org.patois.batch.Matches;
import org.patois.batch.Output;
import org.patois.batch.Picker;
import org.patois.batch.Scratch;
import org.patois.eval.Frame;
import org.patois.plan.MatchJoin;
import org.patois.session.Session;
import org.patois.storage.Layout;

/** A semi, anti or mark join. */
final class MatchStage implements Stage {
  private final HashJoin join;
  private final MatchJoin.Kind kind;

  MatchStage(MatchJoin node, FlowCompiler compiler) {
    kind = node.kind;
    HashJoin.Unmatched unmatched = new HashJoin.Unmatched(kind != MatchJoin.Kind.SEMI, false);
    join = new HashJoin(node, node.condition, unmatched, compiler);
  }

  @Override
  public Flow open(Run run, List<KeyFilter> filters) {
    HashJoin.Built built =
        join.build(run, KeyFilter.move(filters, i -> i < join.leftWidth() ? i : -1), List.of());
    Matches candidates = built.rest() == null ? null : built.table().matches();
    return built.left().then(frame -> new Probe(built, candidates, frame));
  }

  private final class Probe implements UnaryOperator<Batch> {
    /** Null where any row with the same keys is a match. */
    private final @Nullable Matches candidates;

    private final JoinTable.Finder finder;
    private final Pairs pairs;
    private final Session session;
    private final Output answers = new Output();
    private final Scratch rows = new Scratch();
    private final Picker picker = new Picker();

    Probe(HashJoin.Built built, @Nullable Matches candidates, Frame frame) {
      this.candidates = candidates;
      finder = built.table().new Finder();
      pairs = new Pairs(join, built, frame);
      session = frame.session();
    }

    @Override
    public Batch apply(Batch batch) {
      int size = batch.size();
      int[] keys = finder.find(batch);
      boolean[] found = (boolean[]) answers.values(Layout.BOOLEAN, size, null);
      if (candidates != null) {
        search(batch, keys, candidates, found);
      } else {
        for (int i = 0; i < size; i++) {
          found[i] = keys[i] >= 0;
        }
      }
      Batch own = batch.columns(0, join.leftWidth());
      if (kind == MatchJoin.Kind.MARK) {
        return own.with(answers.column());
      }
      boolean wanted = kind == MatchJoin.Kind.SEMI;
      int[] kept = rows.ints(size);
      int count = 0;
      for (int i = 0; i < size; i++) {
        kept[count] = i;
        count += found[i] == wanted ? 1 : 0;
      }
      return picker.keep(own, kept, count);
    }

    /** Tries one candidate for each row, then more and more for the rows that are still open. */
    private void search(Batch batch, int[] keys, Matches table, boolean[] found) {
      int[] open = rows.ints(batch.size());
      int remaining = 0;
      for (int i = 0; i < batch.size(); i++) {
        found[i] = false;
        open[remaining] = i;
        remaining += keys[i] >= 0 ? 1 : 0;
      }
      for (int tried = 0; remaining > 0; ) {
        session.checkCancelled();
        int each = Math.min(tried + 1, Batch.CAPACITY / remaining);
        int[] left = pairs.left(each * remaining);
        int[] right = pairs.right(each * remaining);
        int count = 0;
        for (int i = 0; i < remaining; i++) {
          int from = table.start(keys[open[i]]) + tried;
          for (int at = from, end = Math.min(from + each, table.start(keys[open[i]] + 1));
              at < end;
              at++) {
            left[count] = open[i];
            right[count++] = table.row(at);
          }
        }
        Pairs.Passed passed = pairs.test(batch, count);
        for (int i = 0; i < passed.count(); i++) {
          found[left[passed.pairs()[i]]] = true;
        }
        tried += each;
        int before = remaining;
        remaining = 0;
        for (int i = 0; i < before; i++) {
          int row = open[i];
          open[remaining] = row;
          remaining +=
              !found[row] && table.start(keys[row]) + tried < table.start(keys[row] + 1) ? 1 : 0;
        }
      }
    }
  }
}
