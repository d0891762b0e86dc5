package org.patois.standard;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.SetOp;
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
import org.patois.plan.AggregateUse;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Plans;
import org.patois.plan.WindowUse;
import org.patois.plan.Windowing;
import org.patois.standard.call.Carriers;
import org.patois.standard.call.Value;
import org.patois.standard.unnest.PlanFacts;
import org.patois.syntax.WindowSpec;
import org.patois.type.Ordering;

/**
 * Lowers the window functions that number rows, and aggregates whose frames only grow. Calcite
 * lacks GROUPS and FILTER, gets EXCLUDE wrong, and computes a moving frame anew for each row.
 */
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
    if (!window.uses.stream().allMatch(use -> isRanking(use) || isGrowing(use))
        || PlanFacts.isOrdered(window.input())) {
      return null;
    }
    if (Exprs.columns(Key.values(window.partition)).isEmpty()
        && Exprs.columns(Key.values(window.order)).isEmpty()) {
      // Without a key, the only field may be of type ANY, for which Calcite's code does not
      // compile.
      return null;
    }
    Lowered input = lowering.readyFor(Plans.expressions(window), lowering.lower(window.input()));
    Fields fields = new Fields();
    input.columns().forEach(fields::append);
    Set<Integer> partition = partition(window, input, fields);
    List<RelFieldCollation> order = new Sorts(lowering).order(window.order, input, fields);

    List<List<Integer>> arguments =
        window.uses.stream().map(use -> arguments(use, input, fields)).toList();
    Lowered keyed =
        fields.over(splits(input.node()) ? input.sort(RelCollations.EMPTY, 0, null) : input);
    if (isKnownSorted(keyed.node())) {
      return null;
    }
    RelDataType row = keyed.node().getRowType();
    List<Value> columns = new ArrayList<>(keyed.columns().subList(0, input.columns().size()));
    for (int i = 0; i < window.uses.size(); i++) {
      WindowUse use = window.uses.get(i);
      RexNode over =
          over(
              use,
              references(arguments.get(i), row),
              references(partition, row),
              Lists.transform(order, key -> collation(key, row)));
      // Were the JDBC adapter to take this projection, Calcite's window rule would fail on it.
      columns.add(lowering.keys.opaque(new Value(over, use.type())));
    }
    return keyed.project(columns);
  }

  /** Whether a rule could take a call around a window function into one input of a node below. */
  private static boolean splits(RelNode node) {
    return node instanceof Join
        || node instanceof SetOp
        || ((node instanceof Project || node instanceof Filter || node instanceof Aggregate)
            && splits(node.getInput(0)));
  }

  /** Adds the fields to partition by. */
  Set<Integer> partition(Windowing window, Lowered input, Fields fields) {
    List<Value> values = lowering.scalars.ownValues(Key.values(window.partition), input.columns());
    Set<Integer> partition = new TreeSet<>();
    for (int i = 0; i < values.size(); i++) {
      Ordering ordering = window.partition.get(i).ordering();
      partition.add(fields.indexOf(lowering.keys.forGrouping(values.get(i), ordering)));
    }
    return partition;
  }

  /** Calcite believes that a window keeps the order of its input, and would drop a later sort. */
  static boolean isKnownSorted(RelNode input) {
    List<RelCollation> sorted = input.getCluster().getMetadataQuery().collations(input);
    return sorted != null && !sorted.stream().allMatch(known -> known.getKeys().isEmpty());
  }

  private List<Integer> arguments(WindowUse use, Lowered input, Fields fields) {
    return use.arguments().stream()
        .map(node -> lowering.scalars.own(lowering.scalars.lower(node, input.columns()), node))
        .map(fields::indexOf)
        .toList();
  }

  private static List<RexNode> references(Collection<Integer> fields, RelDataType row) {
    return fields.stream().<RexNode>map(field -> RexInputRef.of(field, row)).toList();
  }

  private RexNode over(
      WindowUse use,
      List<RexNode> arguments,
      List<RexNode> partition,
      List<RexFieldCollation> order) {
    boolean ranks = isRanking(use);
    boolean rows = ranks || use.frame().unit() == WindowSpec.Unit.ROWS;
    boolean whole =
        !ranks
            && (use.frame().end().edge() == WindowSpec.Edge.UNBOUNDED_FOLLOWING
                || (!rows && order.isEmpty()));
    return lowering.operators.builder.makeOver(
        ranks
            ? lowering.cluster.getTypeFactory().createSqlType(SqlTypeName.BIGINT)
            : lowering.operators.carrier(use.type()),
        ranks ? requireNonNull(RANKINGS.get(use.call().routine().name())) : aggregate(use),
        arguments,
        partition,
        ImmutableList.copyOf(order),
        RexWindowBounds.UNBOUNDED_PRECEDING,
        whole ? RexWindowBounds.UNBOUNDED_FOLLOWING : RexWindowBounds.CURRENT_ROW,
        rows,
        true,
        false,
        false,
        false);
  }

  private SqlAggFunction aggregate(WindowUse use) {
    List<RexNode> operands = new ArrayList<>();
    use.arguments().forEach(node -> operands.add(new RexInputRef(operands.size(), node.getType())));
    return lowering.operators.aggregate(AggregateUse.plain(use.call(), operands), operands.size());
  }

  private static boolean isGrowing(WindowUse use) {
    WindowUse.Frame frame = use.frame();
    return use.call().routine().isAggregate()
        && use.filter() == null
        && frame.unit() != WindowSpec.Unit.GROUPS
        && frame.exclusion() == WindowSpec.Exclusion.NONE
        && frame.start().edge() == WindowSpec.Edge.UNBOUNDED_PRECEDING
        && frame.end().offset() == null;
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
