package org.patois.plan;

import com.google.common.collect.ImmutableSet;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rel.type.RelDataTypeFieldImpl;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.patois.type.DataType;

/** Builds, inspects and rewrites relational plans. */
public final class Plans {
  private Plans() {}

  /** Columns are known by position; only a statement's result has names. */
  public static RelDataType rowType(List<DataType> columns) {
    return rowType(List.of(), columns);
  }

  /** The row of a join. Each join of a long chain shares the fields of the one before. */
  static RelDataType rowType(RelNode left, RelNode right) {
    return left.getRowType() instanceof PlanRowType own
        ? rowType(own.getFieldList(), types(right))
        : rowType(typesAfter(left, types(right)));
  }

  private static RelDataType rowType(List<RelDataTypeField> first, List<DataType> more) {
    List<RelDataTypeField> fields = new ArrayList<>(first.size() + more.size());
    fields.addAll(first);
    for (DataType type : more) {
      int index = fields.size();
      fields.add(new RelDataTypeFieldImpl("c" + index, index, type));
    }
    return new PlanRowType(fields);
  }

  public static int width(RelNode plan) {
    return plan.getRowType().getFieldCount();
  }

  public static List<DataType> types(RelNode plan) {
    List<DataType> types = new ArrayList<>();
    plan.getRowType().getFieldList().forEach(field -> types.add((DataType) field.getType()));
    return types;
  }

  static List<DataType> typesAfter(RelNode plan, List<DataType> more, DataType... last) {
    List<DataType> types = types(plan);
    types.addAll(more);
    types.addAll(List.of(last));
    return types;
  }

  public static RexInputRef column(RelNode plan, int index) {
    return RexInputRef.of(index, plan.getRowType());
  }

  public static List<RexNode> columns(RelNode plan) {
    List<RexNode> columns = new ArrayList<>();
    for (int i = 0; i < width(plan); i++) {
      columns.add(column(plan, i));
    }
    return columns;
  }

  /** Projects, unless that would change nothing. */
  public static RelNode project(RelNode input, List<? extends RexNode> values) {
    if (isIdentity(values, width(input))) {
      return input;
    }
    // The static factories of Calcite's nodes ask for metadata, which costs more than the query.
    return new LogicalProject(
        input.getCluster(),
        input.getTraitSet(),
        List.of(),
        input,
        values,
        rowType(Exprs.types(values)),
        Set.of());
  }

  public static boolean isIdentity(List<? extends RexNode> values, int width) {
    boolean identity = values.size() == width;
    for (int i = 0; identity && i < width; i++) {
      identity = values.get(i) instanceof RexInputRef column && column.getIndex() == i;
    }
    return identity;
  }

  /** Keeps the rows for which all the conditions hold, tested in order. */
  public static RelNode filter(RelNode input, List<RexNode> conditions) {
    return conditions.isEmpty()
        ? input
        : new LogicalFilter(
            input.getCluster(),
            input.getTraitSet(),
            List.of(),
            input,
            Exprs.and(conditions),
            ImmutableSet.of());
  }

  public static RelNode join(RelNode left, RelNode right, RexNode condition, JoinRelType type) {
    return new DialectJoin(left, right, condition, type);
  }

  /** A node's own expressions, in the order in which {@link #rebuild} replaces them. */
  public static List<RexNode> expressions(RelNode node) {
    if (node instanceof Project project) {
      return project.getProjects();
    } else if (node instanceof Join join) {
      return List.of(join.getCondition());
    } else if (node instanceof Filter filter) {
      return List.of(filter.getCondition());
    }
    List<RexNode> found = new ArrayList<>();
    if (node instanceof TableRead scan) {
      found.addAll(scan.filters);
      found.addAll(scan.projections);
      return found;
    }
    rebuild(
        node,
        node.getInputs(),
        expression -> {
          found.add(expression);
          return expression;
        });
    return found;
  }

  /** A node over other inputs, with each of its own expressions replaced. */
  public static RelNode rebuild(RelNode node, List<RelNode> inputs, UnaryOperator<RexNode> change) {
    if (node instanceof Project project) {
      return project(inputs.get(0), Exprs.map(project.getProjects(), change));
    } else if (node instanceof Filter filter) {
      return filter(inputs.get(0), Exprs.conjuncts(change.apply(filter.getCondition())));
    } else if (node instanceof Join join) {
      return join(
          inputs.get(0), inputs.get(1), change.apply(join.getCondition()), join.getJoinType());
    }
    return node instanceof PlanNode own
        ? own.rebuild(inputs, change)
        : node.copy(node.getTraitSet(), inputs);
  }

  /** A node with each of its own expressions replaced; itself if none changes. */
  public static RelNode mapExpressions(RelNode node, UnaryOperator<RexNode> change) {
    // Most calls change nothing, and a node is slow to build.
    List<RexNode> own = expressions(node);
    List<RexNode> mapped = Exprs.map(own, change);
    for (int i = 0; i < own.size(); i++) {
      if (mapped.get(i) != own.get(i)) {
        Iterator<RexNode> replacements = mapped.iterator();
        return rebuild(node, node.getInputs(), old -> replacements.next());
      }
    }
    return node;
  }

  /** A node with each input replaced; itself if none changes. */
  public static RelNode mapInputs(RelNode node, UnaryOperator<RelNode> change) {
    List<RelNode> inputs = node.getInputs();
    List<RelNode> mapped = inputs;
    for (int i = 0; i < inputs.size(); i++) {
      RelNode input = change.apply(inputs.get(i));
      if (input != inputs.get(i)) {
        mapped = mapped == inputs ? new ArrayList<>(inputs) : mapped;
        mapped.set(i, input);
      }
    }
    return mapped == inputs ? node : rebuild(node, mapped, UnaryOperator.identity());
  }

  /** A node with the plan of each sub-query replaced. The map keeps a shared plan shared. */
  public static RelNode mapSubQueries(
      RelNode node, UnaryOperator<RelNode> change, Map<RelNode, RelNode> done) {
    return mapExpressions(
        node, value -> Exprs.mapSubQueries(value, plan -> done.computeIfAbsent(plan, change)));
  }

  /** The sub-queries in a node's own expressions. */
  public static List<Operation.SubQuery> subQueries(RelNode node) {
    List<Operation.SubQuery> found = new ArrayList<>();
    for (RexNode expression : allExpressions(node)) {
      if (Expr.has(expression, Expr.Trait.SUB_QUERY)) {
        Exprs.visit(
            expression,
            part -> {
              if (Expr.operationOf(part) instanceof Operation.SubQuery query) {
                found.add(query);
              }
            });
      }
    }
    return found;
  }

  /** A node's own expressions, with the direct arguments of its aggregates. */
  public static List<RexNode> allExpressions(RelNode node) {
    List<RexNode> all = expressions(node);
    if (node instanceof Grouping grouping) {
      grouping.aggregates.forEach(use -> all.addAll(use.direct()));
    }
    return all;
  }

  /** Visits every node of a plan and of its sub-queries. */
  public static void visit(RelNode plan, Consumer<RelNode> visitor) {
    RelNode node = plan.stripped();
    visitor.accept(node);
    node.getInputs().forEach(input -> visit(input, visitor));
    subQueries(node).forEach(query -> visit(query.plan(), visitor));
  }

  /** Whether any expression in a plan, or in its sub-queries, has a trait. */
  public static boolean has(RelNode plan, Expr.Trait trait) {
    return contains(plan, node -> Expr.anyHas(allExpressions(node), trait));
  }

  /** Whether any node that {@link #visit} reaches passes a test. */
  public static boolean contains(RelNode plan, Predicate<RelNode> test) {
    boolean[] found = {false};
    visit(plan, node -> found[0] = found[0] || test.test(node));
    return found[0];
  }

  /** The slots that a plan reads and does not set itself. */
  public static Set<Slot> freeSlots(RelNode plan) {
    RelNode node = plan.stripped();
    Set<Slot> free = new LinkedHashSet<>();
    node.getInputs().forEach(input -> free.addAll(freeSlots(input)));
    if (node instanceof SpoolRead read) {
      free.add(read.slot);
    } else if (node instanceof Spool spool) {
      free.remove(spool.slot);
    } else if (node instanceof Recursion recursion) {
      free.remove(recursion.slot);
    } else if (node instanceof LateralJoin join) {
      join.slots.forEach(free::remove);
    } else if (node instanceof LockRows lock) {
      lock.origins.forEach(origin -> free.remove(origin.slot()));
    }
    allExpressions(node).forEach(expression -> free.addAll(freeSlots(expression)));
    return free;
  }

  public static Set<Slot> freeSlots(RexNode expression) {
    Set<Slot> free = new LinkedHashSet<>();
    if (Expr.has(expression, Expr.Trait.READS_CONTEXT)) {
      Exprs.visit(
          expression,
          part -> {
            if (Expr.operationOf(part) instanceof Operation.Variable variable) {
              free.add(variable.slot());
            } else if (Expr.operationOf(part) instanceof Operation.SubQuery query) {
              freeSlots(query.plan()).stream()
                  .filter(slot -> !query.slots().contains(slot))
                  .forEach(free::add);
            }
          });
    }
    return free;
  }
}
