package org.patois.standard.stored;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;
import org.patois.interop.CalciteTypes;
import org.patois.interop.Kind;
import org.patois.plan.AggregateUse;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.standard.call.Carriers;
import org.patois.standard.call.Declarations;
import org.patois.standard.call.DialectAggregate;
import org.patois.standard.call.DialectCall;
import org.patois.standard.call.KeyValue;
import org.patois.standard.call.Operators;
import org.patois.type.DataType;
import org.patois.type.Ordering;
import org.patois.type.PseudoTypes;

/** Adds one operator of a host's plan to a {@link ScanQuery}. */
final class QueryBuilder {
  /** A field that is read twice is computed twice, so projections could double again and again. */
  private static final int MOST_NODES = 1000;

  private final ScanQuery below;
  private final RexBuilder builder;
  private final Operands operands;
  private final CalciteCalls calls;
  private final List<RexNode> parameters;
  private @Nullable Operators owner;

  QueryBuilder(ScanQuery below, RexBuilder builder) {
    this.below = below;
    this.builder = builder;
    this.operands = new Operands(below.table().dialect, builder.getTypeFactory());
    this.calls = new CalciteCalls(operands);
    this.parameters = new ArrayList<>(below.parameters());
    this.owner = below.owner();
  }

  ScanQuery build(List<RexNode> filters, ScanQuery.@Nullable Groups groups, List<Output> outputs) {
    return new ScanQuery(
        below.table(),
        List.copyOf(filters),
        groups,
        List.copyOf(outputs),
        List.copyOf(parameters),
        owner,
        below.fenced());
  }

  /** Null, here and below, where our loop has no exact equal. */
  @Nullable RexNode condition(RexNode node) {
    Output field = field(node);
    return field == null ? null : operands.of(field);
  }

  @Nullable Output field(RexNode node) {
    if (node instanceof RexInputRef column) {
      return below.outputs().get(column.getIndex());
    } else if (node instanceof RexLiteral literal) {
      return operands.literal(literal);
    } else if (node instanceof RexDynamicParam) {
      DataType type = operands.typeFor(node.getType());
      boolean plain =
          Set.of(SqlTypeName.INTEGER, SqlTypeName.BIGINT, SqlTypeName.VARCHAR)
              .contains(node.getType().getSqlTypeName());
      return plain && type != null && Carriers.of(type) == node.getType().getSqlTypeName()
          ? parameter(node, type)
          : null;
    } else if (node.isA(SqlKind.SEARCH)) {
      RexNode expanded = RexUtil.expandSearch(builder, null, node);
      return expanded.isA(SqlKind.SEARCH) ? null : field(expanded);
    }
    Output field =
        node instanceof RexCall call && !(node instanceof RexOver || node instanceof RexSubQuery)
            ? call(call)
            : null;
    return field == null || field.value().nodeCount() > MOST_NODES ? null : field;
  }

  private Output parameter(RexNode node, DataType type) {
    if (!parameters.contains(node)) {
      parameters.add(node);
    }
    return Output.own(
        Expr.of(new Operation.Parameter(parameters.indexOf(node)), type), node.getType());
  }

  private @Nullable Output call(RexCall call) {
    DialectCall own = call.getOperator() instanceof DialectCall operator ? operator : null;
    if (own != null && !joins(own.definition.owner())) {
      return null;
    } else if (own != null && own.definition.stem().equals("parameter")) {
      return call.getOperands().size() == 1 && call.getOperands().get(0) instanceof RexDynamicParam
          ? parameter(call, PseudoTypes.ANY)
          : null;
    }
    List<Output> fields = CalciteCalls.all(call.getOperands(), this::field);
    Output result = fields == null ? null : call(call, own, fields);
    return result == null || fields == null || fields.isEmpty()
        ? result
        : result.after(fields.get(0));
  }

  private @Nullable Output call(RexCall call, @Nullable DialectCall own, List<Output> fields) {
    if (own == null) {
      RexNode value = calls.of(call, fields);
      return value == null ? null : Output.standard(value, call.getType());
    }
    RexNode template = own.definition.template();
    if (template == null) {
      return fields.size() == 1 ? wrapped(own, fields.get(0), call.getType()) : null;
    }
    List<RexNode> arguments = CalciteCalls.all(fields, Output::exactly);
    return arguments == null ? null : Output.own(filled(template, arguments), call.getType());
  }

  /** Whether a planner's calls can run here. A loop has one session, and one family's values. */
  private boolean joins(Operators operators) {
    if (owner == null && below.table().isNativeTo(operators.dialect)) {
      owner = operators;
    }
    return owner == operators;
  }

  private static RexNode filled(RexNode template, List<RexNode> arguments) {
    return Exprs.replace(
        template,
        part ->
            part instanceof RexInputRef operand
                ? Exprs.relabel(arguments.get(operand.getIndex()), Exprs.typeOf(operand))
                : null);
  }

  private static Output wrapped(DialectCall call, Output field, RelDataType type) {
    String stem = call.definition.stem();
    if (field.exactly() != null && (stem.equals("relabel") || stem.equals("value"))) {
      return Output.own(field.value(), type);
    } else if (stem.equals("key_value") && keyOrdering(field) != null) {
      return field.wrapped(List.of());
    }
    return field.wrapped(
        ImmutableList.<DialectCall>builder().addAll(field.wrappers()).add(call).build());
  }

  /** The ordering of a field that is the key of one of our own values. */
  private static @Nullable Ordering keyOrdering(Output field) {
    return !field.converted()
            && field.wrappers().size() == 1
            && field.wrappers().get(0).definition.body() instanceof KeyValue.Maker maker
        ? maker.ordering()
        : null;
  }

  @Nullable ScanQuery aggregate(Aggregate aggregate) {
    if (below.groups() != null || !Aggregate.isSimple(aggregate)) {
      return null;
    }
    List<Key> keys = new ArrayList<>();
    List<Output> outputs = new ArrayList<>();
    for (int index : aggregate.getGroupSet()) {
      Output field = below.outputs().get(index);
      Ordering own = keyOrdering(field);
      RexNode value = own != null ? field.value() : operands.of(field);
      // Calcite groups -0 apart from 0.
      if (value == null || (own == null && CalciteTypes.kind(field.type()) == Kind.FLOAT)) {
        return null;
      }
      RexNode column = new RexInputRef(keys.size(), value.getType());
      keys.add(
          new Key(
              value, own != null ? own : CalciteCalls.equality(Exprs.typeOf(value)), false, false));
      outputs.add(own != null ? field.from(column) : Output.standard(column, field.type()));
    }
    List<AggregateUse> uses = new ArrayList<>();
    for (AggregateCall call : aggregate.getAggCallList()) {
      AggregateUse use = use(call);
      if (use == null) {
        return null;
      }
      uses.add(use);
      // A group's row has the number of its grouping set after the keys.
      Output result = result(call, new RexInputRef(keys.size() + uses.size(), use.type()));
      if (result == null) {
        return null;
      }
      outputs.add(result);
    }
    return build(below.filters(), new ScanQuery.Groups(keys, uses), outputs);
  }

  private @Nullable Output result(AggregateCall call, RexNode column) {
    SqlKind kind = call.getAggregation().getKind();
    if (call.getAggregation() instanceof DialectAggregate) {
      return Output.own(column, call.getType());
    } else if (kind != SqlKind.SUM && kind != SqlKind.SUM0) {
      return Output.standard(column, call.getType());
    }
    DataType type = Exprs.typeOf(column);
    RexNode zero = requireNonNull(operands.as(Kind.of(type), Exprs.constant(0L, operands.bigint)));
    RexNode sum =
        kind == SqlKind.SUM ? column : Expr.of(Operation.Control.COALESCE, type, column, zero);
    RexNode value = Kind.of(type) == Kind.INTEGER ? calls.narrowed(sum, call.getType()) : sum;
    return value == null ? null : Output.standard(value, call.getType());
  }

  private @Nullable AggregateUse use(AggregateCall call) {
    List<Output> fields = Lists.transform(call.getArgList(), below.outputs()::get);
    RexNode filter = call.hasFilter() ? operands.of(below.outputs().get(call.filterArg)) : null;
    if (call.isDistinct()
        || call.distinctKeys != null
        || call.hasCollation()
        || !call.rexList.isEmpty()
        || (call.hasFilter() && filter == null)) {
      return null;
    } else if (call.getAggregation() instanceof DialectAggregate own) {
      List<RexNode> arguments = CalciteCalls.all(fields, Output::exactly);
      return arguments == null || filter != null || !joins(own.owner)
          ? null
          : own.template.map(value -> filled(value, arguments));
    } else if (call.getAggregation().getKind() == SqlKind.COUNT) {
      return count(fields, filter);
    }
    RexNode value = fields.size() == 1 ? operands.of(fields.get(0)) : null;
    Kind kind = CalciteTypes.kind(call.getType());
    RexNode argument = value == null ? null : operands.as(kind, value);
    if (argument == null
        || (kind == Kind.DECIMAL && call.getType().getScale() != fields.get(0).type().getScale())) {
      return null;
    }
    Operation.Invoke function = function(call.getAggregation().getKind(), kind, List.of(argument));
    return function == null
        ? null
        : new AggregateUse(function, List.of(argument), filter, List.of(), List.of(), List.of());
  }

  private Operation.@Nullable Invoke function(SqlKind function, Kind kind, List<RexNode> argument) {
    Class<?> state =
        switch (function) {
          // With NaN, Calcite's result depends on the order of the rows.
          case MIN -> kind == Kind.FLOAT ? null : CalciteFunctions.Least.class;
          case MAX -> kind == Kind.FLOAT ? null : CalciteFunctions.Greatest.class;
          case SUM, SUM0 ->
              kind == Kind.INTEGER
                  ? CalciteFunctions.Sum.class
                  : kind == Kind.FLOAT ? CalciteFunctions.DoubleSum.class : null;
          default -> null;
        };
    if (state != null) {
      return Declarations.aggregate(state, argument, Exprs.typeOf(argument.get(0)));
    }
    return kind == Kind.DECIMAL && (function == SqlKind.SUM || function == SqlKind.SUM0)
        ? operands.onDecimals("sum", argument)
        : null;
  }

  private @Nullable AggregateUse count(List<Output> fields, @Nullable RexNode filter) {
    List<RexNode> nulls = CalciteCalls.all(fields, calls::isNull);
    if (nulls == null) {
      return null;
    }
    List<RexNode> tests = Exprs.map(nulls, Exprs::not);
    if (filter != null) {
      tests.add(0, filter);
    }
    return new AggregateUse(
        Declarations.aggregate(CalciteFunctions.Count.class, List.of(), operands.bigint),
        List.of(),
        tests.isEmpty() ? null : Exprs.and(tests),
        List.of(),
        List.of(),
        List.of());
  }
}
