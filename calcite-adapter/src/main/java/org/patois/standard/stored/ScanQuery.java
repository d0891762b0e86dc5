package org.patois.standard.stored;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.metadata.RelColumnMapping;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.plan.AggregateUse;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Key;
import org.patois.plan.Plans;
import org.patois.plan.TableRead;
import org.patois.standard.call.Operators;

/**
 * What one loop does with a table's rows. All expressions are the dialect's.
 *
 * @param filters over the stored row; each is tested only where the earlier ones hold
 * @param groups null if the rows are not grouped
 * @param outputs over the stored row, or over that of a {@link Grouping}
 * @param parameters the host's expression for each parameter
 * @param owner whose session the dialect's calls need; null if there are none
 * @param fenced whether it has taken in an OFFSET 0. Without this, a planner would hold the plans
 *     with and without that equal, and so lose what it guards
 */
record ScanQuery(
    StoredTable table,
    List<RexNode> filters,
    @Nullable Groups groups,
    List<Output> outputs,
    List<RexNode> parameters,
    @Nullable Operators owner,
    boolean fenced) {
  /** The keys and aggregates, over the stored row. */
  record Groups(List<Key> keys, List<AggregateUse> aggregates) {}

  /** That of either kind of scan. */
  static ScanQuery of(RelNode scan) {
    return scan instanceof FusedScan fused ? fused.query : ((StoredScan) scan).query();
  }

  static ScanQuery whole(ScannedTable source, RelDataType row) {
    List<Output> columns = new ArrayList<>();
    for (Column column : source.stored.columns()) {
      RexNode value = new RexInputRef(source.stored.position(columns.size()), column.type());
      RelDataType type = row.getFieldList().get(columns.size()).getType();
      columns.add(source.ownValues ? Output.own(value, type) : Output.standard(value, type));
    }
    return new ScanQuery(source.stored, List.of(), null, columns, List.of(), null, false);
  }

  ScanQuery behindFence() {
    return new ScanQuery(table, filters, groups, outputs, parameters, owner, true);
  }

  RelNode plan(RelOptCluster cluster) {
    TableRead whole = TableRead.whole(cluster, table.definition, false);
    RelNode rows = whole.with(filters, whole.projections);
    if (groups != null) {
      rows =
          new Grouping(
              rows,
              groups.keys,
              List.of(ImmutableBitSet.range(groups.keys.size())),
              groups.aggregates);
    }
    return Plans.project(rows, Lists.transform(outputs, Output::value));
  }

  Set<RelColumnMapping> origins() {
    Set<RelColumnMapping> origins = new HashSet<>();
    for (int field = 0; field < outputs.size(); field++) {
      Output output = outputs.get(field);
      List<RexNode> sources =
          groups == null ? List.of(output.value()) : sources(output.value(), groups);
      BitSet read = Exprs.columns(sources);
      boolean plain =
          output.wrappers().isEmpty()
              && output.value() instanceof RexInputRef column
              && (groups == null
                  || (column.getIndex() < groups.keys.size()
                      && sources.get(0) instanceof RexInputRef));
      for (int column = 0; column < table.columns().size(); column++) {
        if (read.get(table.position(column))) {
          origins.add(new RelColumnMapping(field, 0, column, !plain));
        }
      }
    }
    return origins;
  }

  private static List<RexNode> sources(RexNode value, Groups groups) {
    int keyCount = groups.keys.size();
    return Exprs.columns(value).stream()
        .boxed()
        .flatMap(
            column ->
                column < keyCount
                    ? Stream.of(groups.keys.get(column).value())
                    : groups.aggregates.get(column - keyCount - 1).expressions().stream())
        .toList();
  }

  RelWriter describe(RelWriter writer) {
    writer.itemIf("filters", filters.toString(), !filters.isEmpty());
    if (groups != null) {
      writer.item("keys", groups.keys.toString()).item("aggregates", groups.aggregates.toString());
    }
    return writer.item("projections", outputs.toString());
  }
}
