package org.patois.flink.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.patois.flink.rewrite.Refusals;
import org.patois.flink.rewrite.Uses;
import org.patois.flink.value.Carrier;
import org.patois.flink.value.Carriers;
import org.patois.flink.worker.PartitionWindows;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Plans;
import org.patois.plan.Windowing;

/**
 * Writes window functions. Flink's OVER runs those whose frames it has. For any other, the rows of
 * each partition are gathered, and the dialect's own code runs over them.
 */
final class Windows {
  static final ConfigOption<Boolean> SINGLE_TASK =
      ConfigOptions.key("patois.window.single-task").booleanType().defaultValue(false);

  private final Translation translation;
  private final Scalars scalars;

  Windows(Translation translation) {
    this.translation = translation;
    this.scalars = translation.scalars;
  }

  Query window(Windowing written) {
    if (translation.streaming) {
      throw Refusals.inStreaming("a window function");
    }
    Query input = translation.lower(written.input());
    List<Key> keys = Stream.concat(written.partition.stream(), written.order.stream()).toList();
    Scalars.Prepared keyed = scalars.prepare(input, Key.values(keys));
    List<Key> partition = keyed.keys(keys).subList(0, written.partition.size());
    List<Key> order = Util.skip(keyed.keys(keys), partition.size());
    Query rows = keyed.query().unordered();
    FlinkFrames frames = new FlinkFrames(translation, rows, partition, order, input.order());
    List<RexNode> columns = Plans.columns(written.input());
    List<RexNode> values = frames.values(written.uses);
    if (values == null) {
      return gathered(written, input);
    }
    columns.addAll(values);
    return scalars.project(frames.rows(), columns);
  }

  private Query gathered(Windowing window, Query input) {
    if (window.partition.isEmpty() && !translation.gathersWindows) {
      throw Refusals.of(
          "a frame that Flink lacks, without PARTITION BY (" + SINGLE_TASK.key() + " allows it)");
    }
    List<RexNode> values = Plans.columns(window.input());
    List<Key> partition = appended(window.partition, values);
    List<Key> order = appended(window.order, values);
    List<Key> ties = appended(input.order(), values);
    Query rows = scalars.project(input.unordered(), values);
    List<RexNode> columns = IntStream.range(0, values.size()).mapToObj(rows::column).toList();
    Query partitions =
        new Groups(translation).group(rows, partition, List.of(Uses.gathering(columns)));
    List<Carrier> outputs = new ArrayList<>(rows.carriers());
    window.uses.forEach(use -> outputs.add(Carriers.computed(use.type())));
    Plans.expressions(window).forEach(Refusals::check);
    Query computed =
        translation.functions.lateral(
            partitions,
            new PartitionWindows(order, ties, window.uses),
            List.of(Util.last(partitions.row())),
            outputs,
            translation.isRepeatable(Plans.expressions(window), partitions));
    int skipped = partitions.carriers().size();
    int hidden = values.size() - input.width();
    return scalars.project(
        computed,
        Exprs.map(
            Plans.columns(window),
            column -> Exprs.renumber(column, i -> skipped + (i < input.width() ? i : i + hidden))));
  }

  /** Adds the values of some keys to a list, and gives the keys over those places. */
  private static List<Key> appended(List<Key> keys, List<RexNode> values) {
    return Key.map(
        keys,
        value -> {
          values.add(value);
          return new RexInputRef(values.size() - 1, value.getType());
        });
  }
}
