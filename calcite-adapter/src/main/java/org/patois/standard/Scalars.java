package org.patois.standard;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;
import org.patois.interop.CalciteTypes;
import org.patois.interop.Interop;
import org.patois.interop.Kind;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.standard.call.Carriers;
import org.patois.standard.call.Operators;
import org.patois.standard.call.Value;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;
import org.patois.typing.Dialect;

/** Lowers expressions: to standard operators where these mean the same, and else to our own. */
public final class Scalars {
  /** Janino's stack and a method's 64 KB bound what one node's generated code can hold. */
  private static final int MOST_PARTS = 250;

  private static final int MOST_LEVELS = 30;

  private final Operators operators;
  private final Border border;
  private final @Nullable IntegerArithmetic integers;
  private final StandardForms forms;

  public Scalars(Dialect dialect, Operators operators, Border border) {
    this.operators = operators;
    this.border = border;
    this.integers =
        border.isOnlyRun() && Interop.of(dialect) instanceof Interop.Dynamic
            ? new IntegerArithmetic(operators)
            : null;
    this.forms = new StandardForms(operators);
  }

  /** The expressions of one node. A host's column that is only passed on stays the host's. */
  List<Value> lower(List<RexNode> nodes, List<Value> row) {
    int[] parts = {0};
    nodes.forEach(node -> Exprs.visit(node, part -> parts[0]++));
    int levels = parts[0] > MOST_PARTS ? 0 : MOST_LEVELS;
    return nodes.stream().map(node -> lower(node, row, levels)).toList();
  }

  public Value lower(RexNode node, List<Value> row) {
    return lower(List.of(node), row).get(0);
  }

  List<RexNode> conditions(List<RexNode> nodes, List<Value> row) {
    RelDataType bool = operators.type(SqlTypeName.BOOLEAN);
    return lower(nodes, row).stream()
        .map(this::own)
        .map(value -> carriedAs(bool, value.rex()))
        .toList();
  }

  private Value lower(RexNode node, List<Value> row, int levels) {
    if (node instanceof RexInputRef column) {
      return row.get(column.getIndex());
    }
    Expr expr = (Expr) node;
    DataType type = expr.dataType();
    Operation operation = expr.operation();
    if (operation instanceof Operation.Parameter parameter) {
      // A database cannot tell the type of a parameter that is not compared with a column.
      RexNode value = border.parameter(parameter.index(), type);
      return new Value(
          border.readsDatabase() ? operators.relabel(value, value.getType()) : value, type);
    } else if (operation instanceof Operation.Constant constant) {
      RexNode literal =
          mayStandAlone(expr) || (constant.value() == null && levels < MOST_LEVELS)
              ? forms.literal(constant.value(), type)
              : null;
      return new Value(literal != null ? literal : whole(expr, row), type);
    } else if (levels == 0) {
      return new Value(whole(expr, row), type);
    } else if (operation == Operation.Control.RECHECK) {
      return lower(expr.operand(0), row, levels);
    }
    RexNode primitive = integers == null ? null : integers.of(expr, row);
    if (primitive != null) {
      return new Value(carriedAs(operators.carrier(type), primitive), type);
    }
    Function<RexNode, RexNode> operand = part -> own(lower(part, row, levels - 1), part).rex();
    if (operation == Operation.Control.RELABEL) {
      return new Value(carriedAs(operators.carrier(type), operand.apply(expr.operand(0))), type);
    }
    boolean compares =
        operation instanceof Operation.Compare || operation instanceof Operation.InList;
    RexNode call =
        forms.of(
            expr,
            compares && Expr.has(expr, Expr.Trait.READS_ROW)
                ? part -> comparand(part, operand)
                : operand);
    if (call == null
        && operation instanceof Operation.Invoke
        && expr.getOperands().stream().noneMatch(Scalars::isInternal)) {
      call = operators.invoke(expr, Exprs.map(expr.getOperands(), operand::apply));
    }
    return new Value(call != null ? call : whole(expr, row), type);
  }

  /** A position, or a description, that only an intrinsic reads. SQL has no value for it. */
  static boolean isInternal(RexNode operand) {
    return Exprs.valueOf(operand) != null && Exprs.typeOf(operand) == PseudoTypes.ANY;
  }

  /** In a database, text that meets no column gets the default collation, and NULL gets no type. */
  boolean mayStandAlone(RexNode constant) {
    return !(Exprs.valueOf(constant) instanceof String || Exprs.isNull(constant))
        || !border.readsDatabase();
  }

  /** An operand of a comparison that reads a column. */
  private RexNode comparand(RexNode node, Function<RexNode, RexNode> lower) {
    RexNode bare = StandardForms.bare(node);
    if (Expr.operationOf(bare) instanceof Operation.Parameter parameter
        && Carriers.of(Exprs.typeOf(bare)) != SqlTypeName.ANY) {
      return border.parameter(parameter.index(), Exprs.typeOf(bare));
    }
    RexNode literal =
        Exprs.isConstant(node) ? forms.literal(Exprs.valueOf(node), Exprs.typeOf(node)) : null;
    return literal != null ? literal : lower.apply(node);
  }

  /** An expression as one call over the columns and parameters that it reads. */
  RexNode whole(RexNode node, List<Value> row) {
    List<RexNode> leaves = new ArrayList<>();
    RexNode template = overLeaves(node, leaves);
    return operators.call(name(node), template, ownValues(leaves, row));
  }

  /** Replaces each column and parameter by its index in a list, to which it adds the new ones. */
  static RexNode overLeaves(RexNode node, List<RexNode> leaves) {
    return Exprs.replace(
        node,
        part -> {
          if (!(part instanceof RexInputRef
              || Expr.operationOf(part) instanceof Operation.Parameter)) {
            return null;
          } else if (!leaves.contains(part)) {
            leaves.add(part);
          }
          return new RexInputRef(leaves.indexOf(part), part.getType());
        });
  }

  private static String name(RexNode node) {
    Operation operation = requireNonNull(Expr.operationOf(node));
    if (operation instanceof Operation.Invoke call) {
      return call.routine().name();
    } else if (operation instanceof Operation.Compare compare) {
      return compare.comparison().symbol();
    } else if (operation instanceof Operation.Control control) {
      return control.name();
    }
    return operation instanceof Operation.InList ? "IN" : "constant";
  }

  List<Value> ownValues(List<RexNode> nodes, List<Value> row) {
    return lower(nodes, row).stream().map(this::own).toList();
  }

  /** The value of a node, in the carrier of the type that the node itself has. */
  public Value own(Value value, RexNode node) {
    DataType type = Exprs.typeOf(node);
    return new Value(carriedAs(operators.carrier(type), own(value).rex()), type);
  }

  /** A value as the dialect's functions take it. */
  public Value own(Value value) {
    if (!value.hosted()) {
      return value;
    } else if (value.needsNoConversion().getAsBoolean()) {
      return new Value(value.rex(), value.type());
    }
    RelDataType given = value.rex().getType();
    DataType type = value.type();
    RelDataType carrier = operators.carrier(type);
    return new Value(
        CalciteTypes.kind(given) == Kind.INTEGER && Carriers.isInteger(type)
            ? operators.builder.makeCast(carrier, value.rex())
            : operators.read(value.rex(), type),
        type);
  }

  /** The same objects under another carrier. */
  RexNode carriedAs(RelDataType carrier, RexNode value) {
    return value.getType().getSqlTypeName() == carrier.getSqlTypeName()
        ? value
        : operators.relabel(value, carrier);
  }
}
