package org.patois.validate.query;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlWith;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.plan.Expr;
import org.patois.plan.Key;
import org.patois.plan.Limit;
import org.patois.plan.Sorting;
import org.patois.session.Session;
import org.patois.syntax.Literal;
import org.patois.syntax.Mutation;
import org.patois.syntax.Queries;
import org.patois.syntax.Select;
import org.patois.syntax.SortKey;
import org.patois.type.DataType;
import org.patois.typing.ResultUse;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.Habit;
import org.patois.validate.expression.ContainerBinder;
import org.patois.validate.scope.Attribute;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Range;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.ScopedBinder;
import org.patois.validate.scope.Source;

/** Validates any query: WITH, ORDER BY and LIMIT, set operators and VALUES. */
public final class QueryBinder extends ScopedBinder {
  /** The type that the context would like of each column, where it has a wish. */
  private final List<@Nullable DataType> desired;

  public QueryBinder(Scope scope) {
    this(scope, List.of());
  }

  public QueryBinder(Scope scope, List<@Nullable DataType> desired) {
    super(scope);
    this.desired = binding.has(Habit.TYPES_BY_DESIRE) ? desired : List.of();
  }

  public Query bind(SqlNode node) {
    return bind(node, ResultUse.COPIED);
  }

  public Query bind(SqlNode node, ResultUse use) {
    Session.checkRunning();
    return Binding.within(node, () -> dispatch(node, use));
  }

  /** Validates a query that another reads as a table. */
  Query table(SqlNode node) {
    return binding.rules.compounds().asTable(bind(node, ResultUse.INLINED), typing);
  }

  private Query dispatch(SqlNode node, ResultUse use) {
    if (node instanceof SqlWith with) {
      return WithBinder.bind(
          with, scope, inner -> new QueryBinder(inner, desired).bind(with.body, use));
    } else if (node instanceof Select select) {
      return new SelectBinder(scope, select, desired).bind(null, use);
    } else if (node instanceof SqlOrderBy tail) {
      SqlNode body =
          wantsAnyRow(tail) ? binding.rules.compounds().forAnyRow(tail.query) : tail.query;
      return body instanceof Select select
          ? new SelectBinder(scope, select, desired).bind(tail, use)
          : ordered(bind(body), tail);
    } else if (node instanceof Mutation mutation) {
      return binding.rules.changes().binder(scope, mutation).bind();
    }
    return node instanceof Queries.Values values
        ? values(values)
        : compound((Queries.SetOperation) node);
  }

  /** An error about arms that do not fit together points at the second one. */
  private Query compound(Queries.SetOperation operation) {
    for (SqlNode side : List.of(operation.left(), operation.right())) {
      if ((side instanceof SqlOrderBy tail ? tail.query : side) instanceof Select select
          && !select.locks().isEmpty()) {
        throw SqlState.FEATURE_NOT_SUPPORTED.error(
            "%s is not allowed with UNION/INTERSECT/EXCEPT", select.locks().get(0).words());
      }
    }
    Query left = bind(operation.left());
    Query right = bind(operation.right());
    SqlNode arm = operation.right();
    return Binding.within(
        arm instanceof Select select && select.getSelectList().size() == 1
            ? select.getSelectList()
            : arm,
        () -> new CompoundBinder(binding).combine(operation, left, right));
  }

  private static boolean wantsAnyRow(SqlOrderBy tail) {
    return tail.orderList.isEmpty()
        && tail.offset == null
        && tail.fetch instanceof Literal count
        && count.kind() == Literal.Kind.NUMBER
        && count.content().equals("1");
  }

  /** ORDER BY and LIMIT over a compound or VALUES. */
  Query ordered(Query query, SqlOrderBy tail) {
    List<Key> order = order(query, tail);
    return query.with(limit(Sorting.of(query.plan(), order), tail, order, scope));
  }

  List<Key> order(Query query, SqlOrderBy tail) {
    List<Attribute> columns =
        query.columns().stream()
            .map(column -> new Attribute(column.name(), column.column()))
            .toList();
    Scope result =
        scope.over(Source.of(query.plan(), new Range("*VALUES*", columns)), Clause.WHERE);
    List<Key> order = new ArrayList<>();
    for (SqlNode node : tail.orderList) {
      SortKey key = SortKey.of(node);
      SqlNode term = SelectList.uncollated(binding, key.value());
      int index = SelectList.byPosition(binding, term, columns.size(), "ORDER BY", order.size());
      index = index >= 0 ? index : binding.rules.compounds().sortColumn(query, term, order.size());
      Typed value =
          index < 0
              ? result.expressions().value(term)
              : SelectList.recollated(binding, key.value(), columns.get(index).value());
      if (index < 0
          && !(term instanceof SqlIdentifier && value.rex() instanceof RexInputRef)
          && !binding.has(Habit.COMPOUND_SORTS_BY_EXPRESSIONS)
          && !(tail.query instanceof Queries.Values)) {
        throw Binding.at(
            term,
            SqlState.FEATURE_NOT_SUPPORTED.error("invalid UNION/INTERSECT/EXCEPT ORDER BY clause"));
      }
      typing.checkSortable(value);
      order.add(typing.key(value, key.descending, key.nullsFirst));
    }
    return order;
  }

  /**
   * Applies LIMIT and OFFSET. If the scope is a frame, its columns are seen only to refuse them.
   */
  public static RelNode limit(RelNode plan, SqlOrderBy tail, List<Key> order, Scope scope) {
    if (tail.offset == null && tail.fetch == null) {
      return plan;
    }
    boolean ties = tail.fetch instanceof Queries.WithTies;
    SqlNode fetch = tail.fetch instanceof Queries.WithTies withTies ? withTies.count() : tail.fetch;
    if (ties && Literal.is(fetch, Literal.Kind.NULL)) {
      throw SqlState.INVALID_ROW_COUNT_IN_LIMIT.error(
          "row count cannot be null in FETCH FIRST ... WITH TIES clause");
    }
    return new Limit(
        plan,
        count(tail.offset, Clause.OFFSET, scope),
        count(fetch, Clause.LIMIT, scope),
        ties ? order : List.of());
  }

  private static @Nullable RexNode count(@Nullable SqlNode node, Clause clause, Scope scope) {
    if (node == null) {
      return null;
    }
    Typing typing = scope.binding.typing;
    Typed value =
        (scope.frame == null ? scope.over(clause) : scope.in(clause))
            .expressions()
            .value(node, typing.bigint());
    if (Expr.has(value.rex(), Expr.Trait.READS_ROW)) {
      throw Binding.at(
          node,
          SqlState.INVALID_COLUMN_REFERENCE.error(
              "argument of %s must not contain variables", clause));
    }
    scope.binding.rules.selects().checkRowCount(node, value, scope.binding);
    return Binding.within(node, () -> typing.rowCount(value, clause == Clause.OFFSET));
  }

  private Query values(Queries.Values values) {
    ContainerBinder binder = new ContainerBinder(scope.over(Clause.VALUES));
    List<List<Typed>> written =
        values.rows().stream().map(row -> binder.rowFields(row, desired)).toList();
    int width = written.get(0).size();
    if (written.stream().anyMatch(row -> row.size() != width)) {
      throw binding.error(Problem.VALUES_LENGTHS_DIFFER);
    }
    return binding.rules.compounds().values(values, written, binding);
  }
}
