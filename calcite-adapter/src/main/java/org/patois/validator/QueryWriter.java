package org.patois.validator;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlWindow;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Interpreter;
import org.patois.function.Routine;
import org.patois.plan.Append;
import org.patois.plan.Deduplication;
import org.patois.plan.Expansion;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Key;
import org.patois.plan.Limit;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.Recursion;
import org.patois.plan.RowList;
import org.patois.plan.SetMatch;
import org.patois.plan.Slot;
import org.patois.plan.Sorting;
import org.patois.plan.Spool;
import org.patois.plan.SpoolRead;
import org.patois.plan.TableRead;
import org.patois.plan.WindowUse;
import org.patois.plan.Windowing;
import org.patois.session.Session;
import org.patois.standard.RightJoins;
import org.patois.type.DataType;

/** Puts each step of a validated query into the clause that the host has for it. */
final class QueryWriter {
  private static final Map<String, SqlOperator> RANKINGS =
      Map.of(
          "row_number", SqlStdOperatorTable.ROW_NUMBER,
          "rank", SqlStdOperatorTable.RANK,
          "dense_rank", SqlStdOperatorTable.DENSE_RANK);

  /** Calcite holds counts as ints, and adds the two. */
  private static final int LARGEST_COUNT = Integer.MAX_VALUE / 2;

  private final Restatement statement;
  private final List<SqlNode> withItems = new ArrayList<>();
  private final Map<Slot, Supplier<Draft>> withReaders = new HashMap<>();

  QueryWriter(Restatement statement) {
    this.statement = statement;
  }

  /** The WITH items so far. None reads an outer row, so all can stand before the statement. */
  List<SqlNode> withItems() {
    return List.copyOf(withItems);
  }

  Draft write(RelNode node) {
    Session.checkRunning();
    SelectWriter selects = statement.selects;
    if (node instanceof TableRead scan) {
      Draft table = ((CatalogTable) scan.relation).read(statement);
      return table
          .where(Exprs.map(scan.filters, table::read))
          .select(Exprs.map(scan.projections, table::read));
    } else if (node instanceof Project project) {
      Draft input = write(project.getInput());
      boolean picks = project.getProjects().stream().allMatch(Exprs::isTrivial);
      boolean repeatsNothing =
          Exprs.columns(project.getProjects()).stream()
              .allMatch(i -> Exprs.isTrivial(input.columns().get(i)));
      Draft rows =
          picks || (repeatsNothing && input.counts() == null) ? input : selects.nested(input);
      return rows.select(Exprs.map(project.getProjects(), rows::read));
    } else if (node instanceof Filter filter) {
      Draft input = write(filter.getInput());
      Draft rows = input.isOpen() ? input : selects.nested(input);
      return rows.where(Exprs.conjuncts(rows.read(filter.getCondition())));
    } else if (node instanceof Join join) {
      return join(join);
    } else if (node instanceof Sorting sort) {
      Draft rows = unlimited(write(sort.input()));
      // Rows with equal keys keep the order that they had.
      return rows.orderBy(concat(Key.map(sort.keys, rows::read), rows.order()));
    } else if (node instanceof Limit limit) {
      return limit(limit);
    } else if (node instanceof Grouping grouping) {
      return new GroupWriter(statement, write(grouping.input())).grouping(grouping);
    } else if (node instanceof Deduplication distinct) {
      return new GroupWriter(statement, write(distinct.input())).deduplication(distinct);
    } else if (node instanceof Windowing window) {
      return window(window);
    } else if (node instanceof Append append) {
      return union(append);
    } else if (node instanceof SetMatch match) {
      return match(match);
    } else if (node instanceof RowList list) {
      return new RowSetWriter(statement).list(list);
    } else if (node instanceof Expansion expansion) {
      return new RowSetWriter(statement).expansion(write(expansion.input()), expansion);
    } else if (node instanceof Spool spool) {
      SelectWriter.Table table = selects.table(write(spool.getInput(1)));
      // A table of the host's cannot be hidden by a name that needs quotes and is unlikely.
      String name = selects.alias(spool.slot + "$with");
      withItems.add(Nodes.withItem(name, table.query()));
      withReaders.put(spool.slot, () -> selects.read(table, Nodes.name(name)));
      return write(spool.input());
    } else if (node instanceof SpoolRead read) {
      return requireNonNull(withReaders.get(read.slot)).get();
    }
    throw Restatement.refusal(node instanceof Recursion ? "WITH RECURSIVE" : "this use of LATERAL");
  }

  private Draft unlimited(Draft draft) {
    return draft.counts() == null ? draft : statement.selects.nested(draft);
  }

  private Draft join(Join join) {
    List<RexNode> harmless =
        Exprs.conjuncts(join.getCondition()).stream().filter(Exprs::isHarmless).toList();
    RelNode other = RightJoins.withoutLoop(join, harmless, statement.dialect);
    if (other != null) {
      return write(other);
    }
    JoinRelType type = join.getJoinType();
    Draft left = statement.selects.joinable(write(join.getLeft()), type.generatesNullsOnLeft());
    Draft right = statement.selects.joinable(write(join.getRight()), type.generatesNullsOnRight());
    List<RexNode> columns = concat(left.columns(), right.columns());
    List<RexNode> on = Exprs.conjuncts(Exprs.substitute(join.getCondition(), columns));
    List<RexNode> where = concat(left.conditions(), right.conditions());
    List<RexNode> joined =
        concat(
            type.generatesNullsOnLeft() ? List.of() : left.joined(),
            type.generatesNullsOnRight() ? List.of() : right.joined());
    if (type == JoinRelType.INNER) {
      // What can fail waits in WHERE, with its guards. So does a sub-query, which Calcite's
      // converter may misplace in ON.
      on.stream().filter(test -> !Exprs.isHarmless(test)).forEach(where::add);
      on.removeIf(test -> !Exprs.isHarmless(test));
      joined.addAll(on);
    } else if (Expr.anyHas(on, Expr.Trait.SUB_QUERY)) {
      throw Restatement.refusal("this sub-query in the ON of an outer join");
    }
    List<RexNode> guards = concat(joined, where.stream().filter(Exprs::isHarmless).toList());
    SqlNode from =
        Nodes.join(
            requireNonNull(left.from()),
            JoinType.valueOf(type.name()),
            requireNonNull(right.from()),
            statement.expressions.condition(guards, on));
    return new Draft(from, joined, null, where, columns, List.of(), null);
  }

  private static <T> List<T> concat(List<T> first, List<T> second) {
    List<T> all = new ArrayList<>(first);
    all.addAll(second);
    return all;
  }

  private Draft limit(Limit limit) {
    if (!limit.ties.isEmpty()) {
      throw Restatement.refusal("WITH TIES");
    }
    Draft rows = write(limit.input());
    SqlNode offset = count(limit.offset);
    SqlNode fetch = count(limit.count);
    return offset == null && fetch == null ? rows : unlimited(rows).limit(offset, fetch);
  }

  private @Nullable SqlNode count(@Nullable RexNode count) {
    if (count == null || Exprs.isNull(count)) {
      return null;
    } else if (Exprs.valueOf(count) instanceof Long number && number <= LARGEST_COUNT) {
      return Nodes.number(number);
    } else if (!Expr.has(count, Expr.Trait.READS_CONTEXT)
        && !Expr.has(count, Expr.Trait.VOLATILE)) {
      // What is constant and was not folded has an error of its own to raise.
      Interpreter.valueOf(count, statement.session);
    } else if (Expr.operationOf(count) instanceof Operation.Invoke check
        && check.routine().name().equals("$require")
        && Expr.operationOf(Exprs.unlabelled(((Expr) count).operand(0)))
            instanceof Operation.Parameter parameter) {
      return statement.parameters.node(parameter.index());
    }
    throw Restatement.refusal("a LIMIT or OFFSET that is not a parameter or a constant below 2^30");
  }

  private Draft window(Windowing window) {
    if (!Plans.subQueries(window).isEmpty()) {
      throw Restatement.refusal("a sub-query in a window");
    }
    Draft rows = statement.selects.ungrouped(write(window.input()));
    List<Key> order = Key.map(window.order, rows::read);
    List<SqlNode> partition =
        Key.map(window.partition, rows::read).stream()
            .filter(key -> !Exprs.isConstant(key.value()))
            .map(statement.expressions::groupKey)
            .toList();
    List<RexNode> columns = new ArrayList<>(rows.columns());
    for (WindowUse use : window.uses) {
      Routine routine = use.call().routine();
      SqlOperator ranking = routine.builtIn() ? RANKINGS.get(routine.name()) : null;
      if (ranking == null
          || use.frame().start().offset() != null
          || use.frame().end().offset() != null) {
        throw Restatement.refusal("a window function other than row_number, rank and dense_rank");
      }
      // Peers are numbered in the order that they had.
      List<SqlNode> keys =
          statement.selects.order(
              ranking == SqlStdOperatorTable.ROW_NUMBER ? concat(order, rows.order()) : order);
      if (keys.isEmpty() && (partition.isEmpty() || ranking != SqlStdOperatorTable.ROW_NUMBER)) {
        throw Restatement.refusal("a window without ORDER BY");
      }
      SqlNode over =
          SqlStdOperatorTable.OVER.createCall(
              Nodes.POS,
              ranking.createCall(Nodes.POS),
              SqlWindow.create(
                  null,
                  null,
                  Nodes.list(partition),
                  Nodes.list(keys),
                  SqlLiteral.createBoolean(false, Nodes.POS),
                  null,
                  null,
                  null,
                  Nodes.POS));
      RelDataType type = statement.operators.type(SqlTypeName.BIGINT);
      columns.add(statement.terms.add(over, use.type(), type));
    }
    return statement.selects.nested(rows.select(columns).orderBy(List.of()));
  }

  private Draft union(Append append) {
    List<DataType> types = Plans.types(append);
    List<SqlNode> arms = new ArrayList<>();
    for (RelNode input : append.getInputs()) {
      Draft arm = write(input);
      List<SqlNode> items = new ArrayList<>();
      for (RexNode column : arm.columns()) {
        RexNode value = Exprs.relabel(SelectWriter.guarded(column, arm), types.get(items.size()));
        items.add(statement.expressions.own(value));
      }
      arms.add(statement.selects.write(arm, items, false));
    }
    return statement.selects.read(
        Nodes.balanced(SqlStdOperatorTable.UNION_ALL, arms),
        types.size(),
        (column, i) -> statement.terms.add(column, types.get(i)));
  }

  private Draft match(SetMatch match) {
    List<SqlNode> arms = new ArrayList<>();
    for (RelNode input : match.getInputs()) {
      Draft arm = write(input);
      List<SqlNode> items = new ArrayList<>();
      for (Key key : match.keys) {
        RexNode value = SelectWriter.guarded(arm.read(key.value()), arm);
        items.add(
            statement.expressions.groupKey(
                key.with(Exprs.relabel(value, Exprs.typeOf(key.value())))));
      }
      arms.add(statement.selects.write(arm, items, false));
    }
    SqlOperator operator =
        match.intersect
            ? match.all ? SqlStdOperatorTable.INTERSECT_ALL : SqlStdOperatorTable.INTERSECT
            : match.all ? SqlStdOperatorTable.EXCEPT_ALL : SqlStdOperatorTable.EXCEPT;
    return statement.selects.read(
        operator.createCall(Nodes.POS, arms),
        match.keys.size(),
        (column, i) -> statement.expressions.ofGroup(column, match.keys.get(i)));
  }
}
