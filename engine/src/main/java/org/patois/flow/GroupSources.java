package org.patois.flow;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.stream.IntStream;
import org.patois.batch.Batch;
import org.patois.batch.Columns;
import org.patois.batch.GroupRun;
import org.patois.batch.Picker;
import org.patois.batch.Scratch;

/** Reads the groups of merged runs, in their order. */
final class GroupSources {
  /** Batches that are shorter on average are joined, since each costs all later steps a start. */
  private static final int SHORT_BATCH = Batch.CAPACITY / 16;

  /** Makes the result of consecutive groups. */
  interface Results<S> {
    Batch of(Batch firstRows, S states, int first);
  }

  private GroupSources() {}

  static <S extends GroupRun.States<S>> Flow of(
      List<GroupRun<S>> runs, Run run, Results<S> results) {
    return Flow.ofAll(
        run, Lists.transform(runs, each -> () -> Flow.of(run, source(each, run, results))));
  }

  private static <S extends GroupRun.States<S>> Source source(
      GroupRun<S> groups, Run run, Results<S> results) {
    List<Batch> batches = longBatches(groups.groups().firstRows(), groups.groups().size(), run);
    int[] firsts = new int[batches.size() + 1];
    for (int i = 0; i < batches.size(); i++) {
      firsts[i + 1] = firsts[i] + batches.get(i).size();
    }
    return Source.of(
        batches.size(),
        () -> {
          Scratch scratch = new Scratch();
          Picker picker = new Picker();
          return part -> {
            Batch batch = batches.get(part);
            int[] rows = scratch.ints(batch.size());
            int count = groups.listStaying(firsts[part], batch.size(), rows);
            return count == 0
                ? null
                : picker.keep(results.of(batch, groups.states(), firsts[part]), rows, count);
          };
        });
  }

  private static List<Batch> longBatches(List<Batch> batches, int rows, Run run) {
    if (batches.size() <= rows / SHORT_BATCH + 1) {
      return batches;
    }
    Columns all = Columns.of(batches, batches.get(0).width(), run);
    return IntStream.range(0, all.parts()).mapToObj(part -> all.part(part, new Scratch())).toList();
  }
}
