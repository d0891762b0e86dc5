package org.patois.planner;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.linq4j.function.Function1;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.type.RelDataType;
import org.jspecify.annotations.Nullable;
import org.patois.host.HostPipeline;
import org.patois.standard.EnumerableStep;
import org.patois.standard.call.Linkage;

/**
 * A query whose standard plan Calcite could not compile, and which our operators run instead.
 * Calcite writes a plan as one method, which holds 64 KB, and as classes that capture at most 255
 * values.
 */
record OversizedQuery(
    HostPipeline pipeline, Linkage linkage, LateRead query, List<RelDataType> columns)
    implements EnumerableStep.Action {
  private static final int MOST_NODES = 100;
  private static final int MOST_AGGREGATES = 100;
  private static final int MOST_FIELDS = 300;

  static boolean isOversized(RelNode plan) {
    Deque<RelNode> pending = new ArrayDeque<>(List.of(plan));
    for (int count = 1; !pending.isEmpty(); count++) {
      RelNode node = pending.pop();
      int most = node instanceof Aggregate ? MOST_AGGREGATES : MOST_FIELDS;
      if (count > MOST_NODES
          || (!node.getInputs().isEmpty() && node.getRowType().getFieldCount() > most)) {
        return true;
      }
      pending.addAll(node.getInputs());
    }
    return false;
  }

  @Override
  public String name() {
    return "PatoisQuery";
  }

  @Override
  public Enumerable<@Nullable Object> run(
      DataContext context, Function1<DataContext, Enumerable<@Nullable Object>> unused) {
    return new AbstractEnumerable<@Nullable Object>() {
      @Override
      public Enumerator<@Nullable Object> enumerator() {
        return Linq4j.transform(
            pipeline.run(
                query.reader(List.of(), new BitSet()),
                linkage.execution(context),
                query.columnTypes(),
                columns),
            row -> row.length == 1 ? row[0] : row);
      }
    };
  }
}
