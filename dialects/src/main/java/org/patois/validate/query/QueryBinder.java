package org.patois.validate.query;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Limit;
import org.patois.plan.Operation;
import org.patois.plan.RowList;
import org.patois.plan.Sorting;
import org.patois.session.Session;
import org.patois.sqlite.value.Affinity;
import org.patois.syntax.Form;
import org.patois.syntax.Mutation;
import org.patois.syntax.Phrase;
import org.patois.syntax.Select;
import org.patois.syntax.SortKey;
import org.patois.type.DataType;
import org.patois.typing.ResultUse;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.expression.ContainerBinder;
import org.patois.validate.scope.Attribute;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Range;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.Source;

/** Validates any query: WITH, ORDER BY and LIMIT, set operators and VALUES. */
public final class QueryBinder {
  private final Scope scope;
  private final Binding binding;
  private final Typing typing;

  /** The type that the context would like of each column, where it has a wish. */
  private final List<@Nullable DataType> desired;

  public QueryBinder(Scope scope) {
    this(scope, List.of());
  }

  public QueryBinder(Scope scope, List<@Nullable DataType> desired) {
    this.desired = scope.binding.cockroach ? desired : List.of();
    this.scope = scope;
    this.binding = scope.binding;
    this.typing = binding.typing;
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
    return new CompoundBinder(binding).asTable(bind(node, ResultUse.INLINED));
  }

  private Query dispatch(SqlNode node, ResultUse use) {
    if (node instanceof SqlWith with) {
      return WithBinder.bind(
          with, scope, inner -> new QueryBinder(inner, desired).bind(with.body, use));
    } else if (node instanceof Select select) {
      return new SelectBinder(scope, select, desired).bind(null, use);
    } else if (node instanceof SqlOrderBy tail) {
      return tail.query instanceof Select select
          ? new SelectBinder(scope, select, desired).bind(tail, use)
          : ordered(bind(wantsAnyRow(tail) ? forAnyRow(tail.query) : tail.query), tail);
    } else if (node instanceof Mutation mutation) {
      return binding.rules.changes().binder(scope, mutation).bind();
    }
    Phrase phrase = (Phrase) node;
    return phrase.form() == Form.VALUES ? values(phrase) : compound(phrase);
  }

  /** Where the arms do not fit together, the second is at fault. */
  private Query compound(Phrase phrase) {
    Query left = bind(phrase.get(0));
    Query right = bind(phrase.get(1));
    SqlNode arm = phrase.get(1);
    return Binding.within(
        arm instanceof Select select && select.items.size() == 1 ? select.items.get(0) : arm,
        () -> new CompoundBinder(binding).combine(phrase, left, right));
  }

  private boolean wantsAnyRow(SqlOrderBy tail) {
    return binding.sqlite
        && tail.orderList.isEmpty()
        && tail.offset == null
        && tail.fetch instanceof Phrase count
        && count.form() == Form.NUMBER
        && count.word().equals("1");
  }

  /** Where one row will do, SQLite runs UNION as UNION ALL, and so does not sort. */
  public static SqlNode forAnyRow(SqlNode query) {
    if (query instanceof SqlWith with) {
      return new SqlWith(with.getParserPosition(), with.withList, forAnyRow(with.body));
    }
    return query instanceof Phrase union && union.form() == Form.UNION
        ? new Phrase(
            Form.UNION, "all", List.of(forAnyRow(union.get(0)), union.get(1)), union.span())
        : query;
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
      SortKey key = (SortKey) node;
      SqlNode term = SelectList.uncollated(binding, key.value());
      int index = SelectList.byPosition(binding, term, columns.size(), "ORDER BY", order.size());
      for (int arm = 0; binding.sqlite && index < 0 && arm < query.matchers().size(); arm++) {
        index = query.matchers().get(arm).applyAsInt(term);
      }
      if (index < 0 && binding.sqlite) {
        throw Binding.at(
            term,
            SqlState.UNDEFINED_COLUMN.error(
                "%s ORDER BY term does not match any column in the result set",
                SelectList.ordinal(order.size() + 1)));
      }
      Typed value =
          index < 0
              ? result.expressions().value(term)
              : SelectList.recollated(binding, key.value(), columns.get(index).value());
      if (index < 0
          && !(term instanceof SqlIdentifier && value.rex() instanceof RexInputRef)
          && !binding.cockroach
          && Form.of(tail.query) != Form.VALUES) {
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
    SqlNode fetch = tail.fetch;
    boolean ties = fetch != null && Form.of(fetch) == Form.WITH_TIES;
    fetch = ties ? ((Phrase) requireNonNull(fetch)).get(0) : fetch;
    if (ties && Form.of(requireNonNull(fetch)) == Form.NULL) {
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
    if (scope.binding.sqlite) {
      Exprs.visit(
          value.rex(),
          part -> {
            if (Expr.operationOf(part) instanceof Operation.Variable outer) {
              throw Binding.at(
                  node,
                  scope.binding.error(
                      Problem.NO_SUCH_COLUMN,
                      node instanceof SqlIdentifier name
                          ? String.join(".", name.names)
                          : outer.slot()));
            }
          });
    }
    return Binding.within(node, () -> typing.rowCount(value, clause == Clause.OFFSET));
  }

  /**
   * SQLite reads constant rows as a plain list, unless the first has an affinity. Their own
   * affinities are then lost.
   */
  private List<List<Typed>> listed(List<List<Typed>> rows) {
    boolean plain =
        binding.sqlite
            && rows.get(0).stream().allMatch(value -> Affinity.of(value) == Affinity.NONE)
            && rows.stream()
                .flatMap(List::stream)
                .anyMatch(value -> Affinity.of(value) != Affinity.NONE)
            && rows.stream().flatMap(List::stream).allMatch(value -> isConstant(value.rex()));
    return plain
        ? rows.stream()
            .map(row -> row.stream().map(value -> value.with(Affinity.NONE)).toList())
            .toList()
        : rows;
  }

  private static boolean isConstant(RexNode value) {
    return !Expr.has(value, Expr.Trait.SUB_QUERY)
        && !Expr.has(value, Expr.Trait.VOLATILE)
        && !Exprs.contains(value, part -> Expr.operationOf(part) instanceof Operation.Variable);
  }

  private Query values(Phrase phrase) {
    ContainerBinder binder = new ContainerBinder(scope.over(Clause.VALUES));
    List<List<Typed>> written =
        listed(
            phrase.getOperandList().stream()
                .map(row -> binder.rowFields((Phrase) row, desired))
                .toList());
    int width = written.get(0).size();
    if (written.stream().anyMatch(row -> row.size() != width)) {
      throw binding.error(Problem.VALUES_LENGTHS_DIFFER);
    }
    List<List<RexNode>> rows =
        written.stream().<List<RexNode>>map(row -> new ArrayList<>(width)).toList();
    List<Query.Output> columns = new ArrayList<>();
    for (int i = 0; i < width; i++) {
      int position = i;
      List<Typed> arms =
          written.stream()
              .map(row -> binding.sqlite ? typing.settle(row.get(position)) : row.get(position))
              .toList();
      List<Typed> unified = typing.unify(arms, "VALUES", null);
      for (int row = 0; row < rows.size(); row++) {
        rows.get(row).add(unified.get(row).rex());
      }
      Typed column = typing.merge(arms, unified, i);
      String label = "column" + (i + 1);
      // To an outer query, SQLite names a value of the first row as it would in a SELECT.
      String name =
          binding.sqlite && ((Phrase) phrase.get(0)).get(i) instanceof SqlIdentifier source
              ? Util.last(source.names)
              : label;
      columns.add(
          new Query.Output(
              name, label, column, binding.sqlite && arms.size() == 1 ? arms.get(0) : column));
    }
    List<DataType> types = columns.stream().map(column -> column.column().type()).toList();
    Query query = new Query(new RowList(binding.cluster, types, rows), columns, List.of());
    return rows.size() == 1 || !binding.sqlite ? query : query.with(new Query.Arms(written));
  }
}
