package org.patois.sqlite.validate;

import java.util.Objects;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.plan.Append;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.plan.RowList;
import org.patois.plan.SpoolRead;
import org.patois.sqlite.value.Affinity;
import org.patois.sqlite.value.SqliteTypes;
import org.patois.syntax.Literal;
import org.patois.syntax.OperatorCall;
import org.patois.syntax.SelectItem;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.expression.NameBinder;
import org.patois.validate.query.SelectList;
import org.patois.validate.query.SelectRules;
import org.patois.validate.scope.Attribute;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Level;
import org.patois.validate.scope.Scope;

/** SQLite's select lists, grouping and limits. */
public class SqliteSelects implements SelectRules {
  /** Without an alias, a column is labelled by its declared name, and all else by its text. */
  @Override
  public SelectList.Item item(SelectItem item, @Nullable DataType desired, Scope scope) {
    SqlNode source = item.value();
    Attribute column =
        source instanceof SqlIdentifier name
            ? new NameBinder(scope).column(name)
            : new Attribute(item.valueText(), scope.expressions().value(source, desired));
    Typed value = column.value();
    boolean aliased = item.alias() != null;
    String own = Exprs.isConstant(value.rex()) ? item.valueText() : column.name();
    String label = Objects.requireNonNullElse(item.alias(), own);
    // To an outer query a column keeps its name as written, even under COLLATE.
    SqlNode bare = SelectList.uncollated(scope.binding, source);
    String inner = !aliased && bare instanceof SqlIdentifier name ? Util.last(name.names) : label;
    Typed settled = scope.binding.typing.settle(value);
    return new SelectList.Item(inner, label, value, settled, source, aliased);
  }

  /** A position may have any number of signs, but its digits must fit 31 bits. */
  @Override
  public @Nullable Integer position(SqlNode term, Typing typing) {
    if (term instanceof OperatorCall sign
        && sign.isPrefix()
        && Set.of("+", "-").contains(sign.symbol())) {
      Integer value = position(sign.left(), typing);
      return value == null || sign.symbol().equals("+") ? value : Integer.valueOf(-value);
    }
    boolean tooLong =
        term instanceof Literal number
            && number.kind() == Literal.Kind.NUMBER
            && Exprs.valueOf(typing.literal(Literal.Kind.NUMBER, number.content()).rex())
                instanceof Long whole
            && (whole == Integer.MIN_VALUE || (whole < 0 && !number.content().startsWith("-")));
    return tooLong ? null : SelectRules.super.position(term, typing);
  }

  /** Only the select list and GROUP BY make a query an aggregate query. */
  @Override
  public void checkLateAggregates(boolean hasHaving, Level level, Binding binding) {
    if (hasHaving) {
      throw SqlState.GROUPING_ERROR.error("HAVING clause on a non-aggregate query");
    } else if (level.aggregateInCondition() != null) {
      throw binding.error(
          Problem.MISPLACED_AGGREGATE, Clause.WHERE.description, level.aggregateInCondition());
    } else if (!level.aggregates().isEmpty()) {
      throw SqlState.GROUPING_ERROR.error(
          "misuse of aggregate: %s()", level.aggregates().get(0).call().routine().name());
    }
  }

  /** Equal values may differ, as 1 and 1.0 do, unless a type or an affinity rules that out. */
  @Override
  public boolean hasOneSpelling(Typed value, Key key, RelNode input) {
    boolean stored =
        value.rex() instanceof RexInputRef
            && Set.of(Affinity.TEXT, Affinity.NUMERIC, Affinity.INTEGER, Affinity.REAL)
                .contains(Affinity.of(value))
            && !mayHoldCompound(input);
    return value.type() == SqliteTypes.INTEGER
        || (key.ordering().equals(SqliteTypes.VALUE.ordering(Collation.DEFAULT))
            && (stored || value.type() == SqliteTypes.TEXT));
  }

  /** A compound's column has an affinity that not all its values were stored under. */
  private static boolean mayHoldCompound(RelNode plan) {
    return plan instanceof Append
        || plan instanceof SpoolRead
        || plan instanceof RowList
        || plan.getInputs().stream().anyMatch(SqliteSelects::mayHoldCompound);
  }

  /** A count cannot name the columns of an outer query either. */
  @Override
  public void checkRowCount(SqlNode written, Typed count, Binding binding) {
    Exprs.visit(
        count.rex(),
        part -> {
          if (Expr.operationOf(part) instanceof Operation.Variable outer) {
            Object column =
                written instanceof SqlIdentifier name ? String.join(".", name.names) : outer.slot();
            throw Binding.at(written, binding.error(Problem.NO_SUCH_COLUMN, column));
          }
        });
  }
}
