package org.patois.validator;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlUserDefinedAggFunction;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.util.Optionality;
import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.Routine;
import org.patois.plan.AggregateUse;
import org.patois.plan.Deduplication;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.standard.AggregateCalls;
import org.patois.standard.call.Carriers;
import org.patois.standard.unnest.PlanFacts;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.validator.Terms.Term;

/** Writes GROUP BY and its aggregates. DISTINCT and UNION are groupings too. */
final class GroupWriter {
  private final Restatement statement;
  private final ExpressionWriter expressions;
  private final Draft input;
  private final List<SqlNode> keyNodes = new ArrayList<>();

  GroupWriter(Restatement statement, Draft input) {
    this.statement = statement;
    this.expressions = statement.expressions;
    this.input = statement.selects.ungrouped(input);
  }

  Draft grouping(Grouping grouping) {
    if (grouping.sets.size() != 1) {
      throw Restatement.refusal("ROLLUP, CUBE or GROUPING SETS");
    }
    List<RexNode> columns = new ArrayList<>();
    Key.map(grouping.keys, input::read).forEach(key -> columns.add(key(key)));
    columns.add(Exprs.internal(0));
    grouping.aggregates.forEach(use -> columns.add(aggregate(use.map(input::read))));
    return grouped(columns, List.of());
  }

  /** Groups by the keys, and takes any other value from the first row of its group. */
  Draft deduplication(Deduplication distinct) {
    Map<RexNode, RexNode> results = new HashMap<>();
    Key.map(distinct.keys, input::read).forEach(key -> results.putIfAbsent(key.value(), key(key)));
    if (results.isEmpty()) {
      return input.limit(null, Nodes.number(1));
    }
    UnaryOperator<RexNode> result = value -> results.computeIfAbsent(value, this::first);
    return grouped(Exprs.map(input.columns(), result), Key.map(input.order(), result));
  }

  private Draft grouped(List<RexNode> columns, List<Key> order) {
    Draft.Groups groups = new Draft.Groups(input.conditions(), keyNodes);
    return new Draft(input.from(), input.joined(), groups, List.of(), columns, order, null);
  }

  /** Adds a key, and gives the term for its value. */
  private RexNode key(Key key) {
    DataType type = Exprs.typeOf(key.value());
    Term hosted = statement.terms.hosted(key.value());
    if (hosted != null
        && (hosted.isOrderedAlike()
            || (requireNonNull(hosted.hostType()).getSqlTypeName() == SqlTypeName.VARCHAR
                && Carriers.equatesAlike(type, key.ordering())))) {
      keyNodes.add(hosted.node());
      return key.value();
    }
    SqlNode node = expressions.groupKey(key);
    keyNodes.add(node);
    return expressions.ofGroup(node, key);
  }

  private RexNode first(RexNode value) {
    DataType type = Exprs.typeOf(value);
    Routine routine = statement.dialect.routines("$first").get(0);
    CallSite site = new CallSite(routine.name(), List.of(type), type, Collation.DEFAULT);
    return aggregate(
        AggregateUse.plain(new Operation.Invoke(routine, site, false), List.of(value)));
  }

  private RexNode aggregate(AggregateUse use) {
    if (statement.functions.has(use.call())) {
      return statement.functions.write(use.call(), use.arguments(), use, statement);
    } else if (!PlanFacts.hasFixedDirectArguments(use)) {
      throw Restatement.refusal("an ordered-set aggregate whose direct arguments are not constant");
    }
    RexNode standard = standard(use);
    return standard != null ? standard : own(use);
  }

  /** Null unless one of Calcite's aggregates gives the same result. */
  private @Nullable RexNode standard(AggregateUse use) {
    SqlAggFunction function = use.filter() == null ? AggregateCalls.standard(use) : null;
    Term hosted =
        use.arguments().size() == 1 ? statement.terms.hosted(use.arguments().get(0)) : null;
    String name = use.call().routine().name();
    if (hosted != null
        && hosted.isOrderedAlike()
        && use.filter() == null
        && use.call().routine().builtIn()
        && (name.equals("min") || name.equals("max"))) {
      SqlOperator extreme = name.equals("min") ? SqlStdOperatorTable.MIN : SqlStdOperatorTable.MAX;
      RexNode term =
          statement.terms.add(
              extreme.createCall(Nodes.POS, hosted.node()),
              Exprs.typeOf(use.arguments().get(0)),
              hosted.hostType());
      return Exprs.relabel(term, use.type());
    } else if (function == null) {
      return null;
    }
    RelDataType result = statement.operators.carrier(use.type());
    SqlNode argument;
    if (use.arguments().isEmpty()) {
      argument = SqlIdentifier.star(Nodes.POS);
    } else if (function != SqlStdOperatorTable.SUM) {
      argument =
          hosted != null && hosted.isOrderedAlike()
              ? hosted.node()
              : expressions.own(use.arguments().get(0));
    } else if (sumKeeps(result)) {
      // Calcite sums in the type of the argument.
      argument = expressions.asBigint(use.arguments().get(0));
    } else {
      return null;
    }
    return statement.terms.add(function.createCall(Nodes.POS, argument), use.type());
  }

  private boolean sumKeeps(RelDataType type) {
    RelDataTypeFactory types = statement.host.getTypeFactory();
    return types.getTypeSystem().deriveSumType(types, type).equals(type);
  }

  /** The dialect's aggregate, which applies its own FILTER, DISTINCT and ORDER BY. */
  private RexNode own(AggregateUse use) {
    List<SqlNode> operands = new ArrayList<>();
    RexNode filter = use.filter();
    UnaryOperator<RexNode> operand =
        value -> {
          DataType type = Exprs.typeOf(value);
          // Calcite computes an argument for all rows, so one that can fail carries the filter.
          operands.add(
              expressions.own(
                  filter == null || filter == value || Exprs.isHarmless(value)
                      ? value
                      : Expr.of(
                          Operation.Control.CASE,
                          type,
                          filter,
                          value,
                          Exprs.constant(null, type))));
          return new RexInputRef(operands.size() - 1, type);
        };
    List<RexNode> values = Exprs.map(use.arguments(), operand);
    List<Key> distinct = new ArrayList<>();
    use.distinct().forEach(key -> distinct.add(key.with(values.get(distinct.size()))));
    // Calcite drops the ORDER BY of a sub-query, so the aggregate sorts as that would have.
    List<Key> order = use.order().isEmpty() ? input.order() : use.order();
    AggregateUse template =
        new AggregateUse(
            use.call(),
            values,
            Exprs.mapNullable(filter, operand),
            distinct,
            Key.map(order, operand),
            use.direct());
    SqlAggFunction function = statement.operators.aggregate(template, operands.size());
    return statement.terms.add(
        new Known((SqlUserDefinedAggFunction) function, statement.operators.carrier(use.type()))
            .createCall(Nodes.POS, operands),
        use.type());
  }

  /** An aggregate that the host's validator need not look up in its table. */
  private static final class Known extends SqlUserDefinedAggFunction {
    private final RelDataType type;

    Known(SqlUserDefinedAggFunction own, RelDataType type) {
      super(
          own.getNameAsId(),
          SqlKind.OTHER_FUNCTION,
          ReturnTypes.explicit(type),
          null,
          null,
          own.function,
          false,
          false,
          Optionality.FORBIDDEN);
      this.type = type;
    }

    /** Else a rule would turn a CASE among its operands into a filter, and so drop their NULLs. */
    @Override
    public boolean allowsFilter() {
      return false;
    }

    @Override
    public RelDataType deriveType(SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
      SqlValidatorScope inner = scope.getOperandScope(call);
      call.getOperandList().forEach(operand -> validator.deriveType(inner, operand));
      return type;
    }
  }
}
