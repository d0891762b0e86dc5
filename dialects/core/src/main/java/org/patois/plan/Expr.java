package org.patois.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSpecialOperator;
import org.jspecify.annotations.Nullable;
import org.patois.function.Routine;
import org.patois.function.Volatility;
import org.patois.type.DataType;

/**
 * A dialect's operation, as a Calcite call. Calcite sees an opaque function, so none of its
 * simplifications, which assume standard SQL, can change the meaning.
 */
public final class Expr extends RexCall {
  /** What an expression, or any part of it, does. */
  public enum Trait {
    READS_ROW,
    /** Reads a parameter, a slot or the session. */
    READS_CONTEXT,
    /** Has a SUBJECT that no LET within it binds. */
    OPEN_SUBJECT,
    OPEN_ELEMENT,
    VOLATILE,
    MAY_FAIL,
    SUB_QUERY,
    RETURNS_SET,
    AGGREGATE,
    WINDOW;

    int bit() {
      return 1 << ordinal();
    }
  }

  private static final SqlOperator DETERMINISTIC = new Opaque(true);
  private static final SqlOperator NOT_DETERMINISTIC = new Opaque(false);

  private final Operation operation;
  private final int traits;

  private Expr(Operation operation, DataType type, List<? extends RexNode> operands, int traits) {
    super(type, (traits & Trait.VOLATILE.bit()) == 0 ? DETERMINISTIC : NOT_DETERMINISTIC, operands);
    this.operation = operation;
    this.traits = traits;
  }

  public static Expr of(Operation operation, DataType type, List<? extends RexNode> operands) {
    int traits = ownTraits(operation);
    for (int i = 0; i < operands.size(); i++) {
      boolean caught = i == 0 && operation == Operation.Control.TRY && operands.size() == 2;
      traits |=
          traits(operands.get(i))
              & ~(i == 1 ? binds(operation) : caught ? Trait.MAY_FAIL.bit() : 0);
    }
    return new Expr(operation, type, operands, traits);
  }

  public static Expr of(Operation operation, DataType type, RexNode... operands) {
    return of(operation, type, Arrays.asList(operands));
  }

  private static int binds(Operation operation) {
    if (operation == Operation.Control.LET) {
      return Trait.OPEN_SUBJECT.bit();
    }
    boolean loops =
        operation == Operation.Control.ANY
            || operation == Operation.Control.ALL
            || operation == Operation.Control.MAP;
    return loops ? Trait.OPEN_ELEMENT.bit() : 0;
  }

  private static int ownTraits(Operation operation) {
    if (operation instanceof Operation.Invoke invoke) {
      Routine routine = invoke.routine();
      return (routine.safe() ? 0 : Trait.MAY_FAIL.bit())
          | (routine.volatility() == Volatility.VOLATILE ? Trait.VOLATILE.bit() : 0)
          | (routine.volatility() == Volatility.STABLE ? Trait.READS_CONTEXT.bit() : 0)
          | (routine.signature().returnsSet() ? Trait.RETURNS_SET.bit() : 0);
    } else if (operation instanceof Operation.SubQuery query) {
      return Trait.SUB_QUERY.bit()
          | Trait.MAY_FAIL.bit()
          | Trait.READS_CONTEXT.bit()
          | (query.repeatable() ? 0 : Trait.VOLATILE.bit());
    } else if (operation instanceof Operation.Pending pending) {
      return Trait.READS_ROW.bit() | (pending.window() ? Trait.WINDOW : Trait.AGGREGATE).bit();
    } else if (operation instanceof Operation.Parameter
        || operation instanceof Operation.Variable) {
      return Trait.READS_CONTEXT.bit();
    }
    return operation == Operation.Control.SUBJECT
        ? Trait.OPEN_SUBJECT.bit()
        : operation == Operation.Control.ELEMENT ? Trait.OPEN_ELEMENT.bit() : 0;
  }

  private static int traits(RexNode node) {
    // Of a host's own calls nothing is known, so assume the worst that Calcite allows.
    return node instanceof Expr expr
        ? expr.traits
        : Trait.READS_ROW.bit()
            | (node instanceof RexInputRef ? 0 : Trait.MAY_FAIL.bit() | Trait.VOLATILE.bit());
  }

  public static boolean has(RexNode node, Trait trait) {
    return (traits(node) & trait.bit()) != 0;
  }

  public static boolean anyHas(Collection<? extends RexNode> nodes, Trait trait) {
    for (RexNode node : nodes) {
      if (has(node, trait)) {
        return true;
      }
    }
    return false;
  }

  /** A node's operation; null for a column. */
  public static @Nullable Operation operationOf(RexNode node) {
    return node instanceof Expr expr ? expr.operation : null;
  }

  public Operation operation() {
    return operation;
  }

  public DataType dataType() {
    return (DataType) type;
  }

  public RexNode operand(int index) {
    return operands.get(index);
  }

  /** This expression with each operand replaced; itself if none changes. */
  public Expr mapOperands(UnaryOperator<RexNode> change) {
    List<RexNode> mapped = new ArrayList<>(operands.size());
    boolean changed = false;
    for (RexNode operand : operands) {
      RexNode replacement = change.apply(operand);
      changed |= replacement != operand;
      mapped.add(replacement);
    }
    return changed ? of(operation, dataType(), mapped) : this;
  }

  @Override
  public RexCall clone(RelDataType newType, List<RexNode> newOperands) {
    return of(operation, (DataType) newType, newOperands);
  }

  @Override
  public boolean isAlwaysTrue() {
    return operation instanceof Operation.Constant constant
        && Boolean.TRUE.equals(constant.value());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other == this
        || (other instanceof Expr that
            && hashCode() == that.hashCode()
            && operation.equals(that.operation)
            && type.equals(that.type)
            && operands.equals(that.operands));
  }

  @Override
  public int hashCode() {
    if (hash == 0) {
      // Orderings and plans have no useful hash, and the operands tell most expressions apart.
      boolean leaf = operands.isEmpty() && operation instanceof Operation.Constant;
      hash =
          31 * operands.hashCode()
              + (leaf ? operation.hashCode() : operation.getClass().getName().hashCode());
    }
    return hash;
  }

  @Override
  protected String computeDigest(boolean withType) {
    String name = name();
    boolean call = !operands.isEmpty() || operation instanceof Operation.Invoke;
    return call
        ? operands.stream()
            .map(RexNode::toString)
            .collect(Collectors.joining(", ", name + "(", ")"))
        : name;
  }

  private String name() {
    if (operation instanceof Operation.Invoke invoke) {
      return invoke.routine().name();
    } else if (operation instanceof Operation.Compare compare) {
      return compare.comparison().symbol();
    } else if (operation instanceof Operation.InList list) {
      return list.hashed() ? "IN_SET" : "IN";
    } else if (operation instanceof Operation.Parameter parameter) {
      return "?" + (parameter.index() + 1);
    } else if (operation instanceof Operation.Variable variable) {
      return ":" + variable.slot();
    } else if (operation instanceof Operation.SubQuery query) {
      return query.reduction() + "_QUERY" + query.slots();
    }
    return operation.toString();
  }

  private static final class Opaque extends SqlSpecialOperator {
    private final boolean deterministic;

    Opaque(boolean deterministic) {
      super(deterministic ? "DIALECT" : "DIALECT_VOLATILE", SqlKind.OTHER_FUNCTION);
      this.deterministic = deterministic;
    }

    @Override
    public boolean isDeterministic() {
      return deterministic;
    }
  }
}
