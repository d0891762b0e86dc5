package org.patois.flow;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.patois.batch.Batch;
import org.patois.batch.Columns;
import org.patois.batch.GroupRun;
import org.patois.batch.Groups;
import org.patois.batch.JoinTable;
import org.patois.batch.Matches;
import org.patois.plan.Append;
import org.patois.plan.Deduplication;
import org.patois.plan.Key;
import org.patois.plan.Plans;
import org.patois.plan.SetMatch;
import org.patois.type.Ordering;

/** UNION ALL, DISTINCT, INTERSECT and EXCEPT. */
final class SetStages {
  private SetStages() {}

  static Stage append(Append node, FlowCompiler compiler) {
    List<Stage> arms = node.getInputs().stream().map(compiler::stage).toList();
    return (run, filters) ->
        Flow.ofAll(run, Lists.transform(arms, arm -> () -> arm.open(run, filters)));
  }

  static Stage distinct(Deduplication node, FlowCompiler compiler) {
    Stage input = withKeys(node.input(), node.keys, compiler);
    long rows = (long) compiler.rows(node.input());
    int width = Plans.width(node);
    return (run, filters) ->
        firsts(input.open(run, onKeys(filters, node.keys)), node.keys, rows, run)
            .then(frame -> batch -> batch.columns(0, width));
  }

  private static Stage withKeys(RelNode node, List<Key> keys, FlowCompiler compiler) {
    Stage input = compiler.stage(node);
    Projector projector = Projector.appending(node, Key.values(keys), compiler);
    return (run, filters) -> input.open(run, filters).then(projector.open(run));
  }

  /** The first row for each value of the keys with which the rows end. */
  private static Flow firsts(Flow input, List<Key> keys, long rows, Run run) {
    List<Ordering> orderings = keys.stream().map(Key::ordering).toList();
    List<GroupRun<GroupRun.NoStates>> runs =
        input.fold(
            frame -> new GroupRun<>(new Groups(orderings, rows, false), GroupRun.NoStates.INSTANCE),
            (own, batch) -> own.groups().add(batch));
    return GroupSources.of(GroupRun.merge(runs, run), run, (batch, states, first) -> batch);
  }

  /** Only a filter on a key drops all of the rows that count as the same, or none. */
  private static List<KeyFilter> onKeys(List<KeyFilter> filters, List<Key> keys) {
    return KeyFilter.move(
        filters, i -> keys.stream().anyMatch(key -> KeyFilter.columnOf(key) == i) ? i : -1);
  }

  static Stage match(SetMatch node, FlowCompiler compiler) {
    Stage left = withKeys(node.getInput(0), node.keys, compiler);
    long rows = (long) compiler.rows(node.getInput(0));
    int width = Plans.width(node);
    Stage right = compiler.stage(node.getInput(1));
    Projector rightKeys = new Projector(Key.values(node.keys), width, compiler);
    List<Boolean> nullsMatch = Collections.nCopies(node.keys.size(), true);
    return (run, filters) -> {
      Columns others =
          Columns.of(right.open(run).then(rightKeys.open(run)).copies(), node.keys.size(), run);
      JoinTable table = new JoinTable(others, others.size(), node.keys, nullsMatch, 0, run);
      Flow flow = left.open(run, onKeys(filters, node.keys));
      if (!node.all) {
        // Either order gives the same rows. An intersection mostly drops more than repeats do.
        Step matching = frame -> matching(node, table, key -> true);
        return (node.intersect
                ? firsts(flow.then(matching), node.keys, rows, run)
                : firsts(flow, node.keys, rows, run).then(matching))
            .then(frame -> batch -> batch.columns(0, width));
      }
      // Each right row matches one left row, so the left ones must be taken in order.
      Matches matches = table.matches();
      int[] used = new int[matches.size()];
      UnaryOperator<Batch> step =
          matching(node, table, key -> used[key]++ < matches.start(key + 1) - matches.start(key));
      List<Batch> kept = new ArrayList<>();
      flow.inOrder(batch -> batch, Batch::copy)
          .forEachRemaining(batch -> kept.add(step.apply(batch).columns(0, width).copy()));
      kept.removeIf(batch -> batch.size() == 0);
      return Flow.of(run, Source.of(kept));
    };
  }

  /** Takes whether a key that the right input has is still there for one more row. */
  private static UnaryOperator<Batch> matching(SetMatch node, JoinTable table, IntPredicate lasts) {
    JoinTable.Finder finder = table.new Finder();
    RowTest test =
        (batch, rows) -> {
          int[] keys = finder.find(batch);
          int[] kept = rows.ints(batch.size());
          int count = 0;
          for (int i = 0; i < batch.size(); i++) {
            kept[count] = i;
            count += (keys[i] >= 0 && lasts.test(keys[i])) == node.intersect ? 1 : 0;
          }
          return count;
        };
    return RowTest.all(List.of(test));
  }
}
