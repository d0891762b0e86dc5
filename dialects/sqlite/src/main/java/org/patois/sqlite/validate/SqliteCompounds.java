package org.patois.sqlite.validate;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.util.Util;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.function.CastContext;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.Windowing;
import org.patois.sqlite.value.Affinity;
import org.patois.sqlite.value.SqliteTypes;
import org.patois.syntax.Queries;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.query.CompoundRules;
import org.patois.validate.query.Query;
import org.patois.validate.query.SelectList;

/** SQLite's compounds, VALUES and recursion, whose columns take after one arm or another. */
public class SqliteCompounds implements CompoundRules {
  /** When an arm brings the first affinity, each earlier arm is checked for whether it suits. */
  @Override
  public Typed column(
      Query left,
      Query.Output right,
      List<Typed> unified,
      int index,
      boolean compares,
      Typing typing) {
    Typed earlier = left.columns().get(index).written();
    Typed next = right.written();
    List<Typed> arms =
        Affinity.of(earlier) == Affinity.NONE && Affinity.of(next) != Affinity.NONE
            ? Stream.concat(left.eachArm().stream().map(arm -> arm.get(index)), Stream.of(next))
                .toList()
            : List.of(earlier, next);
    return typing.merge(arms, unified, index);
  }

  /** To an outer query, a value of the first row has the name that it would have in a SELECT. */
  @Override
  public Query values(Queries.Values written, List<List<Typed>> rows, Binding binding) {
    List<List<Typed>> arms = listed(rows);
    List<List<Typed>> settled =
        arms.stream().map(row -> row.stream().map(binding.typing::settle).toList()).toList();
    Query plain = CompoundRules.super.values(written, settled, binding);
    List<Query.Output> columns = new ArrayList<>();
    for (Query.Output output : plain.columns()) {
      SqlNode first = written.rows().get(0).fields().get(columns.size());
      String name = first instanceof SqlIdentifier source ? Util.last(source.names) : output.name();
      Typed value = rows.size() == 1 ? settled.get(0).get(columns.size()) : output.column();
      columns.add(new Query.Output(name, output.label(), output.column(), value));
    }
    Query query = new Query(plain.plan(), columns, List.of());
    return rows.size() == 1 ? query : query.with(new Query.Arms(arms));
  }

  /** Constant rows are read as a plain list and lose their affinities, unless the first has one. */
  private static List<List<Typed>> listed(List<List<Typed>> rows) {
    boolean plain =
        rows.get(0).stream().allMatch(value -> Affinity.of(value) == Affinity.NONE)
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

  /** A compound has its first arm's collations, and integers turn real in a REAL column. */
  @Override
  public Query asTable(Query query, Typing typing) {
    return retyped(
        query,
        Query.Arms::first,
        (column, first) -> {
          Typed value = column.with(first.derivation());
          boolean cast =
              Expr.operationOf(first.rex()) instanceof Operation.Invoke call
                  && call.routine().name().startsWith("$cast_");
          return Affinity.of(value) != Affinity.REAL
              ? value
              : cast
                  ? value.with(Affinity.NUMERIC)
                  : value.with(typing.assign(value, typing.columnFor("", value)).rex());
        });
  }

  /** In an expression, a compound has its last arm's affinities and collations. */
  @Override
  public Query asOperand(Query query) {
    return retyped(
        query,
        Query.Arms::last,
        (column, last) -> column.with(last.derivation()).with(last.hint().unapplied()));
  }

  /** Changes each column of a compound by what one of its arms has there. */
  private static Query retyped(
      Query query, Function<Query.Arms, List<Typed>> arm, BinaryOperator<Typed> change) {
    Query.Arms arms = query.arms();
    if (arms == null) {
      return query;
    }
    List<RexNode> values = new ArrayList<>();
    List<Query.Output> columns = new ArrayList<>();
    for (Query.Output output : query.columns()) {
      Typed value = change.apply(output.column(), arm.apply(arms).get(columns.size()));
      Typed column = value.with(new RexInputRef(columns.size(), value.type()));
      values.add(value.rex());
      columns.add(new Query.Output(output.name(), output.label(), column, column));
    }
    return new Query(Plans.project(query.plan(), values), columns, query.matchers());
  }

  /** Where one row will do, SQLite runs UNION as UNION ALL, and so does not sort. */
  @Override
  public SqlNode forAnyRow(SqlNode query) {
    if (query instanceof SqlWith with) {
      return new SqlWith(with.getParserPosition(), with.withList, forAnyRow(with.body));
    }
    return query instanceof Queries.SetOperation union && union.getKind() == SqlKind.UNION
        ? new Queries.SetOperation(
            SqlKind.UNION, true, forAnyRow(union.left()), union.right(), union.span())
        : query;
  }

  /** A term must repeat a result column of one of the arms, which are tried from the left. */
  @Override
  public int sortColumn(Query compound, SqlNode term, int termIndex) {
    for (ToIntFunction<SqlNode> arm : compound.matchers()) {
      int index = arm.applyAsInt(term);
      if (index >= 0) {
        return index;
      }
    }
    throw Binding.at(
        term,
        SqlState.UNDEFINED_COLUMN.error(
            "%s ORDER BY term does not match any column in the result set",
            SelectList.ordinal(termIndex + 1)));
  }

  /** Later rounds may hold values of any class, whatever the first has. */
  @Override
  public Query workTable(Query seed, Typing typing) {
    List<Query.Output> columns = new ArrayList<>();
    for (Query.Output column : seed.columns()) {
      Typed value = column.column().with(new RexInputRef(columns.size(), SqliteTypes.VALUE));
      columns.add(new Query.Output(column.name(), value, value));
    }
    List<RexNode> values =
        seed.values().stream()
            .map(
                value ->
                    requireNonNull(typing.coerce(value, SqliteTypes.VALUE, CastContext.IMPLICIT))
                        .rex())
            .toList();
    return new Query(Plans.project(seed.plan(), values), columns, seed.matchers());
  }

  @Override
  public void checkRecursiveStep(RelNode operator, Binding binding) {
    if (operator instanceof Grouping) {
      throw binding.error(Problem.RECURSION_AGGREGATES);
    } else if (operator instanceof Windowing) {
      throw SqlState.INVALID_RECURSION.error("cannot use window functions in recursive queries");
    }
  }
}
