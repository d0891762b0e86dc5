package org.patois.validate.expression;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.parse.Spelling;
import org.patois.plan.Deduplication;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Limit;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.Sorting;
import org.patois.profile.Switch;
import org.patois.syntax.Condition;
import org.patois.syntax.Node;
import org.patois.syntax.Select;
import org.patois.syntax.SubQuery;
import org.patois.type.DataType;
import org.patois.type.Ordering;
import org.patois.typing.Derivation;
import org.patois.typing.Operands;
import org.patois.typing.ResultUse;
import org.patois.typing.Typed;
import org.patois.validate.Habit;
import org.patois.validate.query.CompoundRules;
import org.patois.validate.query.Query;
import org.patois.validate.query.QueryBinder;
import org.patois.validate.scope.Boundary;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.ScopedBinder;

/** Validates queries within expressions. */
final class SubQueryBinder extends ScopedBinder {

  private final Boundary boundary = new Boundary(false);

  SubQueryBinder(Scope scope) {
    super(scope);
  }

  /** Makes a repeated sub-query the same expression, which GROUP BY and DISTINCT can then match. */
  static Typed shared(SqlNode written, Typed value, Scope scope) {
    if (!(written instanceof SubQuery
            || written instanceof Condition.InQuery
            || written instanceof Condition.Quantified)
        || scope.binding.has(Habit.SUBQUERIES_NEVER_MATCH)
        || !Expr.has(value.rex(), Expr.Trait.SUB_QUERY)
        || !(scope.clause().allowsAggregates || scope.clause() == Clause.GROUP_BY)
        || scope.frame().level() == null
        || value.fields() != null
        || isVolatile(value.rex())) {
      return value;
    }
    List<Object> key =
        List.of(Spelling.of(((Node) written).text(), scope.binding.profile), value.type());
    return value.with(scope.level().shareSubQuery(key, value.rex()));
  }

  /** Unlike {@code Trait.VOLATILE}, this counts a volatile query that runs only once. */
  private static boolean isVolatile(RexNode value) {
    return Expr.has(value, Expr.Trait.VOLATILE)
        || Exprs.contains(
            value,
            part ->
                Expr.operationOf(part) instanceof Operation.SubQuery query
                    && Plans.has(query.plan(), Expr.Trait.VOLATILE));
  }

  private Query open(SqlNode query) {
    return open(query, List.of(), ResultUse.COPIED);
  }

  private Query open(SqlNode query, List<@Nullable DataType> desired, ResultUse use) {
    if (scope.clause().isStandalone()) {
      throw binding.error(Problem.MISPLACED_SUBQUERY, scope.clause().description);
    }
    return new QueryBinder(scope.behind(boundary), desired).bind(query, use);
  }

  private Query openSingle(SqlNode query, @Nullable DataType desired) {
    CompoundRules compounds = binding.rules.compounds();
    Query opened =
        open(compounds.forAnyRow(query), Collections.singletonList(desired), ResultUse.OPERAND);
    return compounds.asOperand(opened);
  }

  private Expr close(Operation.Reduction reduction, RelNode plan, DataType type) {
    return close(reduction, plan, type, List.of(), List.of());
  }

  private Expr close(
      Operation.Reduction reduction,
      RelNode plan,
      DataType type,
      List<RexNode> probe,
      List<Ordering> orderings) {
    boundary.close(plan);
    List<RexNode> operands = new ArrayList<>(probe);
    operands.addAll(boundary.values());
    // A query that reads nothing from outside runs once, even if it is volatile.
    boolean repeatable = boundary.slots().isEmpty() || !Plans.has(plan, Expr.Trait.VOLATILE);
    return Expr.of(
        new Operation.SubQuery(reduction, plan, boundary.slots(), orderings, repeatable),
        type,
        operands);
  }

  private Operation.Reduction single() {
    return binding.profile.has(Switch.FIRST_ROW_SUBQUERIES)
        ? Operation.Reduction.FIRST
        : Operation.Reduction.SCALAR;
  }

  private Typed onlyColumn(Query query) {
    if (query.columns().size() != 1) {
      throw binding.error(Problem.SUBQUERY_COLUMNS, query.columns().size(), 1);
    }
    return query.columns().get(0).column();
  }

  Typed scalar(SqlNode node, @Nullable DataType desired) {
    Query query = openSingle(node, desired);
    Typed value = scalar(query);
    binding.labelSubQuery(node, query.names().get(0));
    return value;
  }

  private Typed scalar(Query query) {
    Typed column = onlyColumn(query);
    Typed value = column.asColumn(0).with(close(single(), query.plan(), column.type()));
    return binding.has(Habit.SUBQUERY_HAS_NO_COLLATION) ? value.with(Derivation.NONE) : value;
  }

  Typed row(SqlNode node, @Nullable DataType desired) {
    Query query = openSingle(node, desired);
    if (query.columns().size() == 1) {
      return scalar(query);
    }
    RexNode packed = pack(query);
    return unpack(
        query, close(single(), Plans.project(query.plan(), List.of(packed)), Exprs.typeOf(packed)));
  }

  private RexNode pack(Query query) {
    return typing.row(query.values(), List.of()).rex();
  }

  private Typed unpack(Query query, RexNode row) {
    List<Typed> fields = new ArrayList<>();
    for (Typed column : query.values()) {
      fields.add(column.with(typing.field(Typed.of(row), fields.size()).rex()));
    }
    return Typed.of(row).withFields(fields);
  }

  Typed exists(SqlNode node) {
    SqlNode body = node instanceof SqlOrderBy ordered ? ordered.query : node;
    RelNode plan =
        unordered(
            open(node).plan(),
            binding.has(Habit.EXISTS_IGNORES_DISTINCT)
                && body instanceof Select select
                && select.isDistinct());
    // Only the presence of a row counts, so even a volatile select list is dropped.
    while (plan instanceof Project && !binding.has(Habit.EXISTS_EVALUATES_SELECT_LIST)) {
      plan = plan.getInput(0);
    }

    return Typed.of(
        close(Operation.Reduction.EXISTS, Plans.project(plan, List.of()), typing.bool()));
  }

  /** Drops the sorts, since order cannot change whether there is a row. */
  private static RelNode unordered(RelNode plan, boolean dropsDistinct) {
    if (plan instanceof Sorting || (dropsDistinct && plan instanceof Deduplication)) {
      return unordered(plan.getInput(0), dropsDistinct && plan instanceof Sorting);
    }
    return plan instanceof Project || plan instanceof Limit
        ? Plans.mapInputs(plan, input -> unordered(input, dropsDistinct))
        : plan;
  }

  Typed array(SqlNode node) {
    Query query = open(node);
    Typed column = onlyColumn(query);
    binding.rules.expressions().checkElement(column.type());
    RexNode array = close(Operation.Reduction.ARRAY, query.plan(), column.type().nestedArray());
    boolean stacks = column.type().isArray() && !binding.has(Habit.ARRAYS_NEST);
    return column
        .asColumn(0)
        .with(stacks ? typing.intrinsic("$accumulate", column.type(), array) : array);
  }

  /** Opens a query whose column is compared with a value. */
  private Query openAgainst(Typed value, SqlNode node) {
    boolean desires =
        binding.has(Habit.TYPES_BY_DESIRE)
            && !value.type().isRow()
            && (!value.isUntyped() || Exprs.valueOf(value.rex()) != null);
    new PredicateBinder(scope).refuseSets(List.of(value), "row comparison operator");
    return binding
        .rules
        .compounds()
        .asOperand(
            open(
                node,
                desires ? List.of(typing.settle(value).type()) : List.of(),
                ResultUse.COPIED));
  }

  /** IN is {@code = ANY}, except that an engine may demand one type on both sides. */
  RexNode in(Typed value, SqlNode node) {
    Query query = openAgainst(value, node);
    if (binding.has(Habit.COMPARED_VALUES_SHARE_A_TYPE) && query.columns().size() == 1) {
      typing.listItems(value, query.values());
    }
    return quantified(value, "=", true, query);
  }

  RexNode quantified(Typed value, String symbol, boolean any, SqlNode node) {
    return quantified(value, symbol, any, openAgainst(value, node));
  }

  /** Equality is looked up in a hash table; other tests go through the rows. */
  private RexNode quantified(Typed value, String symbol, boolean any, Query query) {
    List<Typed> columns = query.values();
    List<Typed> fields = typing.fields(value);
    boolean tuples = binding.has(Habit.ROWS_COMPARE_AS_TUPLES);
    boolean wholeRow =
        columns.size() == 1 && columns.get(0).type().isRow() && (tuples || fields == null);
    List<Typed> probe = fields == null || wholeRow ? List.of(value) : fields;
    if (probe.size() != columns.size()) {
      throw binding.error(
          Problem.IN_COLUMNS,
          columns.size(),
          probe.size(),
          columns.size() > probe.size() ? "many" : "few");
    }
    if (symbol.equals(any ? "=" : "<>") && !(wholeRow && tuples)) {
      List<Operands> pairs =
          IntStream.range(0, probe.size())
              .mapToObj(i -> typing.members(probe.get(i), columns.get(i)))
              .toList();
      if (pairs.stream().allMatch(pair -> pair.ordering() != null)) {
        RelNode plan =
            Plans.project(query.plan(), pairs.stream().map(pair -> pair.right().rex()).toList());
        RexNode in =
            close(
                Operation.Reduction.IN,
                plan,
                typing.bool(),
                pairs.stream().map(pair -> pair.left().rex()).toList(),
                pairs.stream().map(pair -> requireNonNull(pair.ordering())).toList());
        return any ? in : Exprs.not(in);
      }
    }
    boolean packs = fields != null && !wholeRow;
    RexNode item = packs ? pack(query) : columns.get(0).rex();
    RexNode rows =
        close(
            Operation.Reduction.ARRAY,
            Plans.project(query.plan(), List.of(item)),
            Exprs.typeOf(item).nestedArray());
    RexNode element = Expr.of(Operation.Control.ELEMENT, Exprs.typeOf(item));
    return new PredicateBinder(scope)
        .overArray(
            value,
            symbol,
            any,
            rows,
            packs ? unpack(query, element) : columns.get(0).with(element));
  }
}
