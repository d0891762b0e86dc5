package org.patois.standard;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlUserDefinedAggFunction;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;
import org.patois.function.Routine;
import org.patois.interop.CalciteTypes;
import org.patois.interop.Kind;
import org.patois.plan.AggregateUse;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.standard.call.Carriers;
import org.patois.standard.call.HostRead;
import org.patois.standard.call.Value;
import org.patois.standard.stored.StoredScan;
import org.patois.type.DataType;

/** The calls of one of Calcite's aggregates, and the fields that they read. */
public final class AggregateCalls {
  private final Lowering lowering;
  private final Lowered input;
  private final Fields fields;
  private final List<Call> calls = new ArrayList<>();

  /** The digits that Calcite's decimals must have to spare, for a sum of a billion values. */
  private static final int SPARE_DIGITS = 9;

  private record Call(SqlAggFunction function, List<Integer> arguments) {}

  AggregateCalls(Lowering lowering, Lowered input, Fields fields) {
    this.lowering = lowering;
    this.input = input;
    this.fields = fields;
  }

  /** Adds a call, and gives its index. */
  int add(AggregateUse use) {
    SqlAggFunction standard = standard(use);
    // Calcite's SUM needs a projection for its cast, and so an array for each row.
    boolean quicker =
        standard == SqlStdOperatorTable.SUM
            && lowering.border.isOnlyRun()
            && use.arguments().get(0) instanceof RexInputRef;
    Call call = standard == null ? overScan(use) : quicker ? null : standardCall(standard, use);
    if (call == null && standard == null) {
      call = overHostColumn(use);
    }
    calls.add(call != null ? call : ownCall(use));
    return calls.size() - 1;
  }

  /** The result of a call, from its field. That of a standard call may need converting. */
  Value result(int index, RexNode field, DataType type) {
    boolean standard = !(calls.get(index).function instanceof SqlUserDefinedAggFunction);
    return new Value(
        field, type, standard && field.getType().getSqlTypeName() != Carriers.of(type));
  }

  /** Groups by the first fields. */
  RelNode aggregate(int keyCount) {
    if (keyCount == 0 && calls.isEmpty()) {
      // A row of Calcite's needs a field.
      calls.add(new Call(SqlStdOperatorTable.COUNT, List.of()));
    }
    RelNode rows = fields.over(input).node();
    List<AggregateCall> typed = calls.stream().map(call -> typed(call, rows, keyCount)).toList();
    return LogicalAggregate.create(rows, List.of(), ImmutableBitSet.range(keyCount), null, typed);
  }

  /** Older releases of Calcite lack the overload that replaces this one. */
  @SuppressWarnings("deprecation")
  private static AggregateCall typed(Call call, RelNode rows, int keyCount) {
    return AggregateCall.create(
        call.function,
        false,
        false,
        false,
        List.of(),
        call.arguments,
        -1,
        null,
        RelCollations.EMPTY,
        keyCount,
        rows,
        null,
        null);
  }

  private static boolean isPlain(AggregateUse use) {
    return use.call().routine().builtIn()
        && use.distinct().isEmpty()
        && use.order().isEmpty()
        && use.arguments().size() <= 1;
  }

  static boolean hasStandardForm(AggregateUse use) {
    return standard(use) != null;
  }

  /**
   * The least, greatest or sum of a host's integers, decimals or dates, as the host holds them.
   * Null for any other use.
   */
  private @Nullable Call overHostColumn(AggregateUse use) {
    if (!isPlain(use)
        || use.filter() != null
        || use.arguments().isEmpty()
        || !(Exprs.unlabelled(use.arguments().get(0)) instanceof RexInputRef reference)) {
      return null;
    }
    Value column = input.columns().get(reference.getIndex());
    RelDataType type = column.rex().getType();
    Kind kind = CalciteTypes.kind(type);
    if (kind != Kind.of(column.type())
        || !(kind == Kind.INTEGER || kind == Kind.DECIMAL || kind == Kind.DATE)) {
      return null;
    }
    RelDataTypeFactory types = lowering.operators.builder.getTypeFactory();
    int most = types.getTypeSystem().getMaxPrecision(SqlTypeName.DECIMAL);
    RelDataType sum =
        kind == Kind.INTEGER && type.getSqlTypeName() != SqlTypeName.BIGINT
            ? types.createSqlType(SqlTypeName.BIGINT)
            : kind == Kind.DECIMAL && type.getPrecision() + SPARE_DIGITS <= most
                ? types.createSqlType(SqlTypeName.DECIMAL, most, type.getScale())
                : null;
    return switch (use.call().routine().name()) {
      case "min" -> new Call(SqlStdOperatorTable.MIN, List.of(fields.indexOf(column)));
      case "max" -> new Call(SqlStdOperatorTable.MAX, List.of(fields.indexOf(column)));
      case "sum" ->
          sum == null
              ? null
              : new Call(
                  SqlStdOperatorTable.SUM,
                  List.of(
                      fields.indexOf(
                          column.from(
                              lowering.operators.builder.makeCast(
                                  types.createTypeWithNullability(sum, true), column.rex())))));
      default -> null;
    };
  }

  /**
   * A call that itself reads the one column of a host's table that it takes, so that no projection
   * need make an array for each row. Null for any other use, and where an adapter may see the plan.
   */
  private @Nullable Call overScan(AggregateUse use) {
    RelNode source = input.node() instanceof Project project ? project.getInput() : input.node();
    if (!lowering.border.isOnlyRun()
        || !(source instanceof TableScan)
        || source instanceof StoredScan
        || !isPlain(use)
        || use.filter() != null
        || use.arguments().isEmpty()
        || !(Exprs.unlabelled(use.arguments().get(0)) instanceof RexInputRef reference)) {
      return null;
    }
    Value column = input.columns().get(reference.getIndex());
    if (!column.hosted() || Kind.of(Exprs.typeOf(use.arguments().get(0))) != Kind.DYNAMIC) {
      return null;
    }
    return new Call(
        lowering.operators.aggregate(
            use.map(argument -> new RexInputRef(0, argument.getType())),
            1,
            new HostRead(column.rex().getType(), column.type())),
        List.of(fields.indexOf(column)));
  }

  /** Null unless one of Calcite's aggregates gives the same result for all rows. */
  public static @Nullable SqlAggFunction standard(AggregateUse use) {
    Routine routine = use.call().routine();
    if (!isPlain(use)) {
      return null;
    }
    SqlTypeName result = Carriers.of(use.type());
    SqlTypeName argument =
        use.arguments().isEmpty() ? null : Carriers.of(Exprs.typeOf(use.arguments().get(0)));
    boolean extreme = Carriers.isInteger(use.type()) && argument == result;
    return switch (routine.name()) {
      case "count" -> result == SqlTypeName.BIGINT ? SqlStdOperatorTable.COUNT : null;
      case "min" -> extreme ? SqlStdOperatorTable.MIN : null;
      case "max" -> extreme ? SqlStdOperatorTable.MAX : null;
      case "sum" ->
          argument == SqlTypeName.INTEGER && result == SqlTypeName.BIGINT
              ? SqlStdOperatorTable.SUM
              : null;
      default -> null;
    };
  }

  /** These skip NULL, which stands in for FILTER: Calcite loses a call's filter in JSON. */
  private Call standardCall(SqlAggFunction function, AggregateUse use) {
    RexNode filter = use.filter();
    if (use.arguments().isEmpty() && filter == null) {
      return new Call(function, List.of());
    }
    RexNode argument =
        use.arguments().isEmpty() ? Exprs.constant(1L, use.type()) : use.arguments().get(0);
    Value value = value(filter == null ? argument : onlyWhere(filter, argument));
    if (function == SqlStdOperatorTable.SUM) {
      // Calcite sums in the type of the argument.
      RelDataType wide = lowering.operators.carrier(use.type());
      value = new Value(lowering.operators.builder.ensureType(wide, value.rex(), true), use.type());
    }
    return new Call(function, List.of(fields.indexOf(value)));
  }

  private Call ownCall(AggregateUse use) {
    List<Integer> arguments = new ArrayList<>();
    UnaryOperator<RexNode> operand =
        node -> {
          if (Scalars.isInternal(node)) {
            return node;
          }
          // Calcite computes an argument for all rows, so one that can fail carries the filter.
          RexNode filter = use.filter();
          boolean plain = filter == node || Exprs.isHarmless(node);
          arguments.add(
              fields.indexOf(value(filter == null || plain ? node : onlyWhere(filter, node))));
          return new RexInputRef(arguments.size() - 1, node.getType());
        };
    List<RexNode> values = Exprs.map(use.arguments(), operand);
    List<Key> distinct = new ArrayList<>();
    use.distinct().forEach(key -> distinct.add(key.with(values.get(distinct.size()))));
    AggregateUse template =
        new AggregateUse(
            use.call(),
            values,
            Exprs.mapNullable(use.filter(), operand),
            distinct,
            Key.map(use.order(), operand),
            use.direct());
    return new Call(lowering.operators.aggregate(template, arguments.size()), arguments);
  }

  private static RexNode onlyWhere(RexNode filter, RexNode value) {
    DataType type = Exprs.typeOf(value);
    return Expr.of(Operation.Control.CASE, type, filter, value, Exprs.constant(null, type));
  }

  private Value value(RexNode node) {
    return lowering.scalars.own(lowering.scalars.lower(node, input.columns()), node);
  }
}
