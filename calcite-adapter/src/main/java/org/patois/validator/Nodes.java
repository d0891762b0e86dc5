package org.patois.validator;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Builds Calcite's standard nodes. */
final class Nodes {
  static final SqlParserPos POS = SqlParserPos.ZERO;

  private Nodes() {}

  static SqlIdentifier name(String... names) {
    return new SqlIdentifier(List.of(names), POS);
  }

  static SqlNodeList list(List<? extends SqlNode> nodes) {
    return new SqlNodeList(nodes, POS);
  }

  static SqlNode number(long value) {
    return SqlLiteral.createExactNumeric(Long.toString(value), POS);
  }

  /** A value or table under a name, and a table's columns under theirs. */
  static SqlNode as(SqlNode node, String alias, List<String> columns) {
    List<SqlNode> operands = new ArrayList<>(List.of(node, name(alias)));
    columns.forEach(column -> operands.add(name(column)));
    return SqlStdOperatorTable.AS.createCall(POS, operands);
  }

  /** A join; without a condition, a cross join. */
  static SqlNode join(SqlNode left, JoinType type, SqlNode right, @Nullable SqlNode condition) {
    boolean cross = condition == null && type == JoinType.INNER;
    return new SqlJoin(
        POS,
        left,
        SqlLiteral.createBoolean(false, POS),
        (cross ? JoinType.CROSS : type).symbol(POS),
        right,
        (cross ? JoinConditionType.NONE : JoinConditionType.ON).symbol(POS),
        cross || condition != null ? condition : SqlLiteral.createBoolean(true, POS));
  }

  /** Joins some nodes by an associative operator, in a tree that is no deeper than it must be. */
  static SqlNode balanced(SqlOperator operator, List<SqlNode> nodes) {
    int half = nodes.size() / 2;
    return half == 0
        ? nodes.get(0)
        : operator.createCall(
            POS,
            balanced(operator, nodes.subList(0, half)),
            balanced(operator, nodes.subList(half, nodes.size())));
  }

  static SqlWithItem withItem(String name, SqlNode query) {
    return new SqlWithItem(POS, name(name), null, query, SqlLiteral.createBoolean(false, POS));
  }

  /** A copy in which no node stands twice, since a validator keeps its findings by node. */
  static SqlNode unshared(SqlNode tree) {
    if (tree instanceof SqlNodeList list) {
      return list(list.stream().map(Nodes::unshared).toList());
    } else if (tree instanceof SqlCall call) {
      List<@Nullable SqlNode> operands = new ArrayList<>();
      call.getOperandList().forEach(part -> operands.add(part == null ? null : unshared(part)));
      return call.getOperator().createCall(call.getFunctionQuantifier(), POS, operands);
    }
    // Each node of a parameter would count as a further parameter.
    return tree instanceof SqlDynamicParam ? tree : tree.clone(POS);
  }
}
