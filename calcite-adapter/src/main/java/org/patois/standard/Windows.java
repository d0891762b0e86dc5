package org.patois.standard;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexWindowBounds;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;
import org.patois.function.Routine;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Plans;
import org.patois.plan.WindowUse;
import org.patois.plan.Windowing;
import org.patois.standard.call.Carriers;
import org.patois.standard.call.Value;
import org.patois.standard.unnest.PlanFacts;
import org.patois.type.Ordering;

/** Lowers the window functions that only number rows. Those that read a frame stay ours. */
final class Windows {
  private static final Map<String, SqlAggFunction> RANKINGS =
      Map.of(
          "row_number", SqlStdOperatorTable.ROW_NUMBER,
          "rank", SqlStdOperatorTable.RANK,
          "dense_rank", SqlStdOperatorTable.DENSE_RANK);

  private final Lowering lowering;

  Windows(Lowering lowering) {
    this.lowering = lowering;
  }

  @Nullable Lowered lower(Windowing window) {
    // Calcite may read a window's input in any order, and rows with equal keys keep theirs.
    if (!window.uses.stream().allMatch(Windows::isRanking) || PlanFacts.isOrdered(window.input())) {
      return null;
    }
    if (Exprs.columns(Plans.expressions(window)).isEmpty()) {
      // Without a key, the only field may be of type ANY, for which Calcite's code does not
      // compile.
      return null;
    }
    Lowered input = lowering.readyFor(Plans.expressions(window), lowering.lower(window.input()));
    Fields fields = new Fields();
    input.columns().forEach(fields::append);
    List<Value> values = lowering.scalars.ownValues(Key.values(window.partition), input.columns());
    Set<Integer> partition = new TreeSet<>();
    for (int i = 0; i < values.size(); i++) {
      Ordering ordering = window.partition.get(i).ordering();
      partition.add(fields.indexOf(lowering.keys.forGrouping(values.get(i), ordering)));
    }
    List<RelFieldCollation> order = new Sorts(lowering).order(window.order, input, fields);
    Lowered keyed = fields.over(input);
    RelDataType row = keyed.node().getRowType();
    List<Value> columns = new ArrayList<>(keyed.columns().subList(0, input.columns().size()));
    for (WindowUse use : window.uses) {
      RexNode over =
          lowering.operators.builder.makeOver(
              lowering.cluster.getTypeFactory().createSqlType(SqlTypeName.BIGINT),
              requireNonNull(RANKINGS.get(use.call().routine().name())),
              List.of(),
              partition.stream().<RexNode>map(field -> RexInputRef.of(field, row)).toList(),
              ImmutableList.copyOf(Lists.transform(order, key -> collation(key, row))),
              RexWindowBounds.UNBOUNDED_PRECEDING,
              RexWindowBounds.CURRENT_ROW,
              true,
              true,
              false,
              false,
              false);
      columns.add(new Value(over, use.type()));
    }
    return keyed.project(columns);
  }

  private static boolean isRanking(WindowUse use) {
    Routine routine = use.call().routine();
    return routine.builtIn()
        && RANKINGS.containsKey(routine.name())
        && use.arguments().isEmpty()
        && Carriers.of(use.type()) == SqlTypeName.BIGINT
        // An offset is checked even where the function ignores the frame.
        && use.frame().start().offset() == null
        && use.frame().end().offset() == null;
  }

  private static RexFieldCollation collation(RelFieldCollation key, RelDataType row) {
    Set<SqlKind> flags = EnumSet.noneOf(SqlKind.class);
    flags.add(
        key.nullDirection == RelFieldCollation.NullDirection.FIRST
            ? SqlKind.NULLS_FIRST
            : SqlKind.NULLS_LAST);
    if (key.direction.isDescending()) {
      flags.add(SqlKind.DESCENDING);
    }
    return new RexFieldCollation(RexInputRef.of(key.getFieldIndex(), row), flags);
  }
}
