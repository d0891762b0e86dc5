package org.patois.validator;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.standard.Lowering;
import org.patois.type.DataType;
import org.patois.validator.Terms.Term;

/** Writes a draft as a SELECT, and names its tables and columns. */
final class SelectWriter {
  private final Restatement statement;

  /** No two tables share an alias, in any case of its letters, so none can hide another. */
  private final Set<String> aliases = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

  SelectWriter(Restatement statement) {
    this.statement = statement;
  }

  /** A name that no other table of the statement has. */
  String alias(String wanted) {
    return SqlValidatorUtil.uniquify(wanted, aliases, SqlValidatorUtil.EXPR_SUGGESTER);
  }

  /** A draft with a select list. Its order is written if a count needs it, or if it is shown. */
  SqlSelect write(Draft draft, List<SqlNode> items, boolean showsOrder) {
    ExpressionWriter expressions = statement.expressions;
    Draft.Groups groups = draft.groups();
    // Calcite's runner fails on a LIMIT 0 within a query, as on any part that it finds empty.
    boolean empty =
        !showsOrder
            && draft.counts() != null
            && draft.counts().fetch() instanceof SqlLiteral count
            && count.intValue(true) == 0;
    Draft.Counts counts = empty ? null : draft.counts();
    SqlNode last =
        expressions.condition(
            groups == null ? draft.joined() : List.of(),
            empty
                ? List.of(Exprs.constant(false, statement.dialect.library().type("bool")))
                : draft.conditions());
    List<SqlNode> order = showsOrder || counts != null ? order(draft.order()) : List.<SqlNode>of();
    return new SqlSelect(
        Nodes.POS,
        null,
        Nodes.list(items.isEmpty() ? List.of(Nodes.number(0)) : items),
        draft.from(),
        groups == null ? last : expressions.condition(draft.joined(), groups.where()),
        groups == null
            ? null
            : Nodes.list(groups.keys().isEmpty() ? List.of(SqlNodeList.EMPTY) : groups.keys()),
        groups == null ? null : last,
        null,
        null,
        // Without a list, Calcite would let an ORDER BY around the query replace its counts.
        order.isEmpty() && counts == null ? null : Nodes.list(order),
        counts == null ? null : counts.offset(),
        counts == null ? null : counts.fetch(),
        null);
  }

  /** The terms of an ORDER BY. Calcite wants no value twice. */
  List<SqlNode> order(List<Key> keys) {
    Set<Key> seen = new HashSet<>();
    return keys.stream()
        .filter(key -> !Exprs.isConstant(key.value()))
        .filter(key -> seen.add(new Key(key.value(), key.ordering(), false, false)))
        .map(statement.expressions::sortKey)
        .toList();
  }

  /** A draft as a query, with the columns as which another reads it. */
  record Table(SqlSelect query, List<String> names, List<RexNode> values, Draft draft) {}

  /** Writes a draft for others to read. After its columns come the values that it is ordered by. */
  Table table(Draft draft) {
    Set<RexNode> distinct = new LinkedHashSet<>(draft.columns());
    distinct.addAll(Key.values(draft.order()));
    List<RexNode> values = List.copyOf(distinct);
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    List<String> names = new ArrayList<>();
    List<SqlNode> items = new ArrayList<>();
    for (RexNode value : values) {
      Term hosted = statement.terms.hosted(value);
      SqlNode node =
          hosted != null ? hosted.node() : statement.expressions.own(guarded(value, draft));
      String name =
          SqlValidatorUtil.uniquify(
              SqlValidatorUtil.alias(node, names.size()), taken, SqlValidatorUtil.EXPR_SUGGESTER);
      names.add(name);
      items.add(Nodes.as(node, name, List.of()));
    }
    return new Table(write(draft, items, false), names, values, draft);
  }

  /**
   * The host's rules may merge a reader's condition with the one that kept a value from failing.
   */
  static RexNode guarded(RexNode value, Draft draft) {
    List<RexNode> guards =
        draft.conditions().stream().filter(test -> !Expr.has(test, Expr.Trait.SUB_QUERY)).toList();
    if (guards.isEmpty() || Exprs.isHarmless(value) || Expr.has(value, Expr.Trait.SUB_QUERY)) {
      return value;
    }
    DataType type = Exprs.typeOf(value);
    return Expr.of(
        Operation.Control.CASE, type, Lowering.inTurn(guards), value, Exprs.constant(null, type));
  }

  /** A draft that reads a table, which FROM has as some node. */
  Draft read(Table table, SqlNode node) {
    String alias = alias("t");
    List<RexNode> terms = new ArrayList<>();
    for (RexNode value : table.values) {
      Term hosted = statement.terms.hosted(value);
      terms.add(
          statement.terms.add(
              Nodes.name(alias, table.names.get(terms.size())),
              Exprs.typeOf(value),
              hosted == null ? null : hosted.hostType()));
    }
    UnaryOperator<RexNode> term = value -> terms.get(table.values.indexOf(value));
    return Draft.of(Nodes.as(node, alias, List.of()), Exprs.map(table.draft.columns(), term))
        .orderBy(Key.map(table.draft.order(), term));
  }

  /** A draft that reads some query, given how to make a term of the column at each index. */
  Draft read(SqlNode query, int width, BiFunction<SqlNode, Integer, RexNode> term) {
    String alias = alias("t");
    List<String> names = IntStream.range(0, width).mapToObj(i -> "c" + i).toList();
    return Draft.of(
        Nodes.as(query, alias, names),
        IntStream.range(0, width)
            .mapToObj(i -> term.apply(Nodes.name(alias, names.get(i)), i))
            .toList());
  }

  /** The same rows, in the same order, from a sub-query in FROM. */
  Draft nested(Draft draft) {
    Table table = table(draft);
    return read(table, table.query);
  }

  /** A draft that a join can take. On a side that may get NULLs, no WHERE can wait for the join. */
  Draft joinable(Draft draft, boolean getsNulls) {
    return draft.isJoinable() && (!getsNulls || draft.conditions().isEmpty())
        ? draft
        : nested(draft);
  }

  /** A draft whose rows can be grouped, numbered or expanded within the same SELECT. */
  Draft ungrouped(Draft draft) {
    return draft.isOpen() && draft.groups() == null ? draft : nested(draft);
  }
}
