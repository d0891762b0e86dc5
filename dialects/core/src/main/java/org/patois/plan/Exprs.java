package org.patois.plan;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;

/** Builds, takes apart and rewrites row expressions. */
public final class Exprs {
  private Exprs() {}

  public static DataType typeOf(RexNode node) {
    return (DataType) node.getType();
  }

  public static Expr constant(@Nullable Object value, DataType type) {
    return Expr.of(new Operation.Constant(value, type), type);
  }

  /** A Java value for an intrinsic, such as a position or a flag. */
  public static Expr internal(Object value) {
    return constant(value, PseudoTypes.ANY);
  }

  public static boolean isConstant(RexNode node) {
    return Expr.operationOf(node) instanceof Operation.Constant;
  }

  public static boolean isNull(RexNode node) {
    return isConstant(node) && valueOf(node) == null;
  }

  /** The value of a constant; null for any other node. */
  public static @Nullable Object valueOf(RexNode node) {
    return Expr.operationOf(node) instanceof Operation.Constant constant ? constant.value() : null;
  }

  /** Whether evaluating a node costs nothing, so that it may be repeated. */
  public static boolean isTrivial(RexNode node) {
    Operation operation = Expr.operationOf(node);
    return operation == Operation.Control.RELABEL
        ? isTrivial(((Expr) node).operand(0))
        : node instanceof RexInputRef
            || operation instanceof Operation.Constant
            || operation instanceof Operation.Parameter
            || operation instanceof Operation.Variable;
  }

  /** Whether a node may be evaluated more often, or on other rows, without anyone noticing. */
  public static boolean isHarmless(RexNode node) {
    return !Expr.has(node, Expr.Trait.MAY_FAIL) && !Expr.has(node, Expr.Trait.VOLATILE);
  }

  public static RexNode relabel(RexNode node, DataType type) {
    if (node.getType().equals(type)) {
      return node;
    }
    return isConstant(node)
        ? constant(valueOf(node), type)
        : Expr.of(Operation.Control.RELABEL, type, unlabelled(node));
  }

  public static RexNode unlabelled(RexNode node) {
    return Expr.operationOf(node) == Operation.Control.RELABEL ? ((Expr) node).operand(0) : node;
  }

  public static RexNode not(RexNode condition) {
    return Expr.of(Operation.Control.NOT, typeOf(condition), condition);
  }

  /** The AND of one condition or more. */
  public static RexNode and(List<RexNode> conditions) {
    return conditions.size() == 1
        ? conditions.get(0)
        : Expr.of(Operation.Control.AND, typeOf(conditions.get(0)), conditions);
  }

  /** The OR of one condition or more. */
  public static RexNode or(List<RexNode> conditions) {
    return conditions.size() == 1
        ? conditions.get(0)
        : Expr.of(Operation.Control.OR, typeOf(conditions.get(0)), conditions);
  }

  /** The conditions that must all hold, in order; none for TRUE. */
  public static List<RexNode> conjuncts(RexNode condition) {
    List<RexNode> parts = new ArrayList<>();
    if (Expr.operationOf(condition) == Operation.Control.AND) {
      ((Expr) condition).getOperands().forEach(operand -> parts.addAll(conjuncts(operand)));
    } else if (!condition.isAlwaysTrue()) {
      parts.add(condition);
    }
    return parts;
  }

  /** Replaces the outermost nodes for which the rule gives a replacement. */
  public static RexNode replace(RexNode node, Function<RexNode, @Nullable RexNode> rule) {
    RexNode replacement = rule.apply(node);
    if (replacement != null) {
      return replacement;
    }
    return node instanceof Expr expr ? expr.mapOperands(operand -> replace(operand, rule)) : node;
  }

  /** Visits a node and all below it, but not the plans of sub-queries. */
  public static void visit(RexNode node, Consumer<RexNode> visitor) {
    visitor.accept(node);
    if (node instanceof RexCall call) {
      call.getOperands().forEach(operand -> visit(operand, visitor));
    }
  }

  /** Whether a node, or any that {@link #visit} reaches from it, passes a test. */
  public static boolean contains(RexNode node, Predicate<RexNode> test) {
    return test.test(node)
        || (node instanceof RexCall call
            && call.getOperands().stream().anyMatch(operand -> contains(operand, test)));
  }

  /** Replaces each column by the expression at its index. */
  public static RexNode substitute(RexNode node, List<? extends RexNode> columns) {
    return replace(
        node, part -> part instanceof RexInputRef column ? columns.get(column.getIndex()) : null);
  }

  public static RexNode renumber(RexNode node, IntUnaryOperator index) {
    return replace(
        node,
        part ->
            part instanceof RexInputRef column
                ? new RexInputRef(index.applyAsInt(column.getIndex()), column.getType())
                : null);
  }

  public static RexNode shift(RexNode node, int distance) {
    return distance == 0 ? node : renumber(node, index -> index + distance);
  }

  public static BitSet columns(RexNode node) {
    return columns(List.of(node));
  }

  /** The columns that some nodes read. */
  public static BitSet columns(Collection<? extends RexNode> nodes) {
    BitSet read = new BitSet();
    for (RexNode node : nodes) {
      visit(
          node,
          part -> {
            if (part instanceof RexInputRef column) {
              read.set(column.getIndex());
            }
          });
    }
    return read;
  }

  public static List<RexNode> map(List<? extends RexNode> nodes, UnaryOperator<RexNode> change) {
    List<RexNode> mapped = new ArrayList<>(nodes.size());
    nodes.forEach(node -> mapped.add(change.apply(node)));
    return mapped;
  }

  public static @Nullable RexNode mapNullable(
      @Nullable RexNode node, UnaryOperator<RexNode> change) {
    return node == null ? null : change.apply(node);
  }

  public static List<DataType> types(List<? extends RexNode> nodes) {
    List<DataType> types = new ArrayList<>(nodes.size());
    nodes.forEach(node -> types.add(typeOf(node)));
    return types;
  }

  /** Replaces the plan of each sub-query. */
  public static RexNode mapSubQueries(RexNode expression, UnaryOperator<RelNode> change) {
    if (!Expr.has(expression, Expr.Trait.SUB_QUERY)) {
      return expression;
    }
    Expr expr = ((Expr) expression).mapOperands(operand -> mapSubQueries(operand, change));
    return expr.operation() instanceof Operation.SubQuery query
        ? Expr.of(query.withPlan(change.apply(query.plan())), expr.dataType(), expr.getOperands())
        : expr;
  }

  /** Replaces the SUBJECT that a LET around this body would bind. */
  public static RexNode bindSubject(RexNode body, RexNode value) {
    return replace(
        body,
        part -> {
          if (!Expr.has(part, Expr.Trait.OPEN_SUBJECT)) {
            return part;
          }
          Expr expr = (Expr) part;
          if (expr.operation() == Operation.Control.LET) {
            return Expr.of(
                expr.operation(),
                expr.dataType(),
                bindSubject(expr.operand(0), value),
                expr.operand(1));
          }
          return expr.operation() == Operation.Control.SUBJECT
              ? relabel(value, expr.dataType())
              : null;
        });
  }
}
