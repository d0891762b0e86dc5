package org.patois.validate;

import static java.util.Objects.requireNonNull;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlWith;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Exprs;
import org.patois.syntax.ArrayConstructor;
import org.patois.syntax.Cast;
import org.patois.syntax.Collate;
import org.patois.syntax.Literal;
import org.patois.syntax.Queries;
import org.patois.syntax.RowConstructor;
import org.patois.syntax.Select;
import org.patois.syntax.SelectItem;
import org.patois.syntax.SortKey;
import org.patois.syntax.Star;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.typing.Typed;
import org.patois.validate.expression.ExpressionHook;
import org.patois.validate.query.SelectList;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Level;
import org.patois.validate.scope.Scope;

/** Records the type of each expression of one statement, for a host that asks. */
final class ExpressionTypes implements ExpressionHook {
  private final Map<SqlNode, DataType> types = new IdentityHashMap<>();
  private final Map<Select, Scope> scopes = new IdentityHashMap<>();

  /**
   * Takes a copy of the statement, which it may change. A SELECT of plain names need not come to
   * this hook at all, so each gets a WHERE, which shows its scope.
   */
  ExpressionTypes(SqlNode statement) {
    visit(
        statement,
        node -> {
          if (node instanceof Select select && select.getWhere() == null) {
            select.setWhere(Literal.of(Literal.Kind.BOOLEAN, "true", select.span()));
          }
        });
  }

  /** Visits each node of a tree, after the nodes within it. */
  static void visit(@Nullable SqlNode node, Consumer<SqlNode> visitor) {
    if (node instanceof SqlCall call) {
      call.getOperandList().forEach(operand -> visit(operand, visitor));
    } else if (node instanceof SqlNodeList list) {
      list.forEach(item -> visit(item, visitor));
    }
    if (node != null) {
      visitor.accept(node);
    }
  }

  @Override
  public void bound(SqlNode node, Typed value, Scope scope) {
    // A literal that its context will convert has the type that it would have alone.
    types.putIfAbsent(
        node,
        (value.isUntyped() && Exprs.isConstant(value.rex())
                ? scope.binding.typing.settle(value)
                : value)
            .type());
    Level level = scope.frame == null ? null : scope.frame.level();
    Select select = level == null ? null : level.select();
    if (select != null && select.getWhere() == node) {
      scopes.put(select, scope.in(Clause.SELECT));
    }
  }

  /** The types of a validated statement's nodes, also of those that no binder took as a value. */
  Map<SqlNode, DataType> of(SqlNode statement, List<Field> result) {
    visit(statement, this::complete);
    SqlNode body = statement instanceof SqlWith with ? with.body : statement;
    if (body instanceof SqlOrderBy tail && !(tail.query instanceof Select)) {
      tail.orderList.forEach(term -> compoundTerm(term, result));
    }
    return types;
  }

  private void complete(SqlNode node) {
    if (node instanceof Select select && scopes.containsKey(select)) {
      for (SqlNode item : select.getSelectList()) {
        SqlNode value = SelectItem.of(item).value();
        if (value instanceof SqlIdentifier) {
          requireNonNull(scopes.get(select)).expressions().value(value);
        }
        share(value, item);
      }
      terms(select, Clause.GROUP_BY, select.getGroup() == null ? List.of() : select.getGroup());
      terms(select, Clause.ORDER_BY, select.distinctOn());
    } else if (node instanceof SqlOrderBy tail && tail.query instanceof Select select) {
      terms(select, Clause.ORDER_BY, tail.orderList);
    } else if (node instanceof Cast cast && cast.value() instanceof ArrayConstructor) {
      share(cast, cast.value());
    }
  }

  /** Types the terms that name an item of the select list, by its alias or its position. */
  private void terms(Select select, Clause clause, List<SqlNode> terms) {
    Scope scope = scopes.get(select);
    SelectList list = null;
    for (SqlNode term : terms) {
      SqlNode value = SortKey.of(term).value();
      if (scope != null
          && !types.containsKey(value)
          && !(value instanceof Queries.GroupingSets
              || value instanceof RowConstructor
              || value instanceof Star)) {
        list = list != null ? list : new SelectList(scope, select.items(), List.of());
        types.put(value, list.term(scope.in(clause), value, clause.description, 0).type());
      }
      share(value, term);
    }
  }

  /** Types a term that names a column of the statement's compound, by position or label. */
  private void compoundTerm(SqlNode term, List<Field> result) {
    SqlNode value = SortKey.of(term).value();
    SqlNode bare = value instanceof Collate collate ? collate.value() : value;
    for (int i = 0; i < result.size(); i++) {
      if (bare instanceof Literal number
          ? number.content().equals(Integer.toString(i + 1))
          : bare instanceof SqlIdentifier name
              && name.names.equals(List.of(result.get(i).name()))) {
        types.putIfAbsent(bare, result.get(i).type());
      }
    }
    share(bare, value);
    share(value, term);
  }

  private void share(SqlNode from, SqlNode to) {
    DataType type = types.get(from);
    if (type != null) {
      types.putIfAbsent(to, type);
    }
  }
}
