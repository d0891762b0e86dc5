package org.patois.standard;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Calc;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.Union;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.logical.LogicalValues;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.jspecify.annotations.Nullable;
import org.patois.standard.call.Value;
import org.patois.standard.node.PatoisNode;
import org.patois.type.DataType;

/**
 * A standard plan, and where the columns of the dialect plan are among its fields. It may have
 * further fields: keys, or a filler where the dialect plan has no column.
 */
public record Lowered(RelNode node, List<Value> columns) {
  /** A node whose first fields hold the dialect's values of some types. */
  static Lowered of(RelNode node, List<DataType> types) {
    List<Value> columns = new ArrayList<>();
    for (DataType type : types) {
      columns.add(new Value(RexInputRef.of(columns.size(), node.getRowType()), type));
    }
    return new Lowered(node, columns);
  }

  /** A node whose first fields hold some values. */
  private static Lowered holding(RelNode node, List<Value> values) {
    List<Value> columns = new ArrayList<>();
    for (Value value : values) {
      columns.add(value.from(RexInputRef.of(columns.size(), node.getRowType())));
    }
    return new Lowered(node, columns);
  }

  /** A node with the same fields as this one's. */
  Lowered with(RelNode other) {
    return new Lowered(other, columns);
  }

  /** A plan whose fields are exactly some values. */
  Lowered project(List<Value> values) {
    List<RexNode> fields =
        values.isEmpty()
            ? List.of(node.getCluster().getRexBuilder().makeLiteral(true))
            : values.stream().map(Value::rex).toList();
    if (RexUtil.isIdentity(fields, node.getRowType())) {
      return new Lowered(node, values);
    }
    RelNode input = node;
    if (node instanceof Project below
        && !below.containsOver()
        && (arePlain(fields) || arePlain(below.getProjects()))) {
      fields = RelOptUtil.pushPastProject(fields, below);
      input = below.getInput();
    }
    return holding(project(input, fields), values);
  }

  private static RelNode project(RelNode input, List<? extends RexNode> fields) {
    return project(
        input, fields, IntStream.range(0, fields.size()).mapToObj(i -> "$f" + i).toList());
  }

  /**
   * Literals over a list of rows become a list themselves. Calcite's runner would otherwise do that
   * in a cluster of its own, and fail.
   */
  public static RelNode project(RelNode input, List<? extends RexNode> fields, List<String> names) {
    if (input instanceof Values list && fields.stream().allMatch(RexLiteral.class::isInstance)) {
      RelOptCluster cluster = input.getCluster();
      ImmutableList<RexLiteral> tuple =
          ImmutableList.copyOf(Lists.transform(fields, RexLiteral.class::cast));
      return LogicalValues.create(
          cluster,
          RexUtil.createStructType(cluster.getTypeFactory(), fields, names, null),
          ImmutableList.copyOf(Collections.nCopies(list.getTuples().size(), tuple)));
    }
    return LogicalProject.create(input, List.of(), fields, names, Set.of());
  }

  /** The same fields, from a projection that gives each a name of its own. */
  static RelNode named(RelNode node) {
    return project(node, node.getCluster().getRexBuilder().identityProjects(node.getRowType()));
  }

  private static boolean arePlain(List<RexNode> fields) {
    return fields.stream().allMatch(RexInputRef.class::isInstance);
  }

  boolean isLiteral(Value value) {
    RexNode source =
        node instanceof Project project
            ? RelOptUtil.pushPastProject(value.rex(), project)
            : value.rex();
    return RexUtil.isLiteral(source, true);
  }

  Lowered filter(List<RexNode> conditions) {
    RexNode all = RexUtil.composeConjunction(node.getCluster().getRexBuilder(), conditions);
    return all.isAlwaysTrue() ? this : with(LogicalFilter.create(node, all));
  }

  /**
   * Sorts and limits. There is always an offset, since Calcite may drop a sort without one, or
   * merge it with another.
   */
  Lowered sort(RelCollation order, long offset, @Nullable Long count) {
    RexBuilder builder = node.getCluster().getRexBuilder();
    // In SQL that Calcite writes for a sort, the fields of a join below it may share a name.
    RelNode rows = isOverJoin() && !(node instanceof Project) ? named(node) : node;
    return with(
        LogicalSort.create(
            rows,
            order,
            builder.makeExactLiteral(BigDecimal.valueOf(offset)),
            count == null ? null : builder.makeExactLiteral(BigDecimal.valueOf(count))));
  }

  /**
   * These rows behind OFFSET 0, if some have been dropped on the way. No rule moves a condition
   * past an offset, so a call that could fail, above it, never sees the dropped rows.
   */
  Lowered fenced() {
    return reaches(node, Lowered::dropsRows) ? sort(RelCollations.EMPTY, 0, null) : this;
  }

  /** Whether a rule could move a projection from here into the input of a join. */
  boolean isOverJoin() {
    return reaches(node, Join.class::isInstance);
  }

  private static boolean dropsRows(RelNode node) {
    return node instanceof Filter
        || node instanceof Join
        || node instanceof Calc
        || node instanceof Correlate
        || (node instanceof SetOp && !(node instanceof Union));
  }

  private static boolean reaches(RelNode node, Predicate<RelNode> test) {
    boolean opaque =
        node instanceof PatoisNode || (node instanceof Sort sort && sort.offset != null);
    return !opaque
        && (test.test(node) || node.getInputs().stream().anyMatch(input -> reaches(input, test)));
  }
}
