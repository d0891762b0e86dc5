package org.patois.validator;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.Util;
import org.patois.execution.Operator;
import org.patois.plan.Append;
import org.patois.plan.Expansion;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.standard.RowSets;
import org.patois.standard.call.Body;
import org.patois.standard.call.Operators;
import org.patois.standard.unnest.PlanFacts;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.typing.Operands;

/** Writes a long VALUES, or a set-returning call, as an array that UNNEST takes apart. */
final class RowSetWriter {
  /** Each arm of a union has generated code of its own. */
  private static final int MOST_ROWS = 10;

  private final Restatement statement;
  private final ExpressionWriter expressions;
  private final ExpressionWriter.Operands operands;

  RowSetWriter(Restatement statement) {
    this.statement = statement;
    this.expressions = statement.expressions;
    this.operands = expressions.new Operands();
  }

  /**
   * A plan in which each short VALUES is a UNION ALL, as Calcite's converter would make it. Unused
   * columns can then be pruned, which matters since Calcite's runner fails to trim them from
   * VALUES.
   */
  static RelNode withUnions(RelNode plan) {
    if (plan instanceof RowList list && list.rows.size() > 1 && list.rows.size() <= MOST_ROWS) {
      RelNode unit = RowList.unit(list.getCluster());
      return withUnions(
          new Append(
              list.rows.stream().map(row -> Plans.project(unit, cells(row, list))).toList()));
    }
    return PlanFacts.mapSubQueries(
        Plans.mapInputs(plan, RowSetWriter::withUnions), RowSetWriter::withUnions);
  }

  private static List<RexNode> cells(List<RexNode> row, RowList list) {
    List<DataType> types = Plans.types(list);
    return IntStream.range(0, row.size())
        .mapToObj(i -> Exprs.relabel(row.get(i), types.get(i)))
        .toList();
  }

  Draft list(RowList list) {
    return list.rows.size() == 1
        ? Draft.of(null, cells(list.rows.get(0), list))
        : unnest(Plans.mapExpressions(list, this::overParameters));
  }

  Draft expansion(Draft input, Expansion expansion) {
    boolean alone =
        input.from() == null
            && input.isOpen()
            && input.groups() == null
            && input.conditions().isEmpty();
    // Calcite correlates reliably with one table only, in a FROM of their own.
    Draft rows = alone ? input : statement.selects.nested(input);
    Draft sets =
        unnest(
            expansion.rebuild(
                List.of(RowList.unit(expansion.getCluster())),
                call -> overParameters(rows.read(call))));
    List<RexNode> columns = new ArrayList<>(rows.columns());
    columns.addAll(sets.columns());
    SqlNode set = requireNonNull(sets.from());
    List<Key> order = new ArrayList<>(rows.order());
    if (!order.isEmpty()) {
      RexNode count = Util.last(columns);
      order.add(new Key(count, Exprs.typeOf(count).ordering(Collation.DEFAULT), false, false));
    }
    if (alone) {
      return Draft.of(set, columns);
    }
    SqlNode both = Nodes.join(requireNonNull(rows.from()), JoinType.INNER, set, null);
    return statement.selects.nested(Draft.of(both, columns).orderBy(order));
  }

  /** A template reads the operands of its call as its parameters. */
  private RexNode overParameters(RexNode value) {
    if (Expr.has(value, Expr.Trait.SUB_QUERY)) {
      throw Restatement.refusal("this sub-query in a long VALUES or a set-returning call");
    }
    return Exprs.replace(
        operands.template(value),
        part ->
            part instanceof RexInputRef operand
                ? Expr.of(new Operation.Parameter(operand.getIndex()), Exprs.typeOf(operand))
                : null);
  }

  private Draft unnest(RelNode template) {
    Operators operators = statement.operators;
    Operator operator = operators.compiler.compile(template);
    RelDataType array =
        statement.host.getTypeFactory().createArrayType(operators.type(SqlTypeName.ANY), -1);
    Body body = (values, run) -> new RowSets.LazyList(() -> operator.open(run.nested(values)));
    SqlNode rows =
        operands.call(
            "rows",
            template,
            array,
            row -> operators.call("rows", template, array, expressions.ownValues(row), body));
    String alias = statement.selects.alias("t");
    List<RexNode> columns = new ArrayList<>();
    for (DataType type : Plans.types(template)) {
      int index = columns.size();
      String name = "field" + index;
      UnaryOperator<RexNode> field =
          tuple ->
              operators.call(
                  name,
                  "",
                  operators.carrier(type),
                  List.of(tuple),
                  (given, run) -> given[0] instanceof RowSets.Tuple row ? row.fields[index] : null);
      columns.add(
          statement.terms.add(expressions.of(Nodes.name(alias, "row"), name, type, field), type));
    }
    return Draft.of(
        Nodes.as(SqlStdOperatorTable.UNNEST.createCall(Nodes.POS, rows), alias, List.of("row")),
        columns);
  }
}
