package org.patois.validate.query;

import com.google.common.primitives.Ints;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.syntax.Literal;
import org.patois.syntax.SelectItem;
import org.patois.type.DataType;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.scope.Level;
import org.patois.validate.scope.Scope;

/** The steps in which engines' select lists, grouping and limits differ. */
public interface SelectRules {
  /** Validates and names an item of a select list that is no star. */
  default SelectList.Item item(SelectItem item, @Nullable DataType desired, Scope scope) {
    Typing typing = scope.binding.typing;
    Typed value = typing.favour(scope.expressions().value(item.value(), desired), desired);
    String name = item.alias() != null ? item.alias() : Labels.of(item.value(), scope.binding);
    return new SelectList.Item(name, name, value, typing.settle(value), item.value(), true);
  }

  /** The position, from 1, that a term of ORDER BY or GROUP BY gives; null if it gives none. */
  default @Nullable Integer position(SqlNode term, Typing typing) {
    if (!(term instanceof Literal number && number.kind() == Literal.Kind.NUMBER)) {
      return null;
    }
    Object value = Exprs.valueOf(typing.literal(Literal.Kind.NUMBER, number.content()).rex());
    boolean whole = value instanceof Integer || value instanceof Long;
    return Ints.tryParse(whole ? String.valueOf(value) : number.content());
  }

  /** Judges a query that neither GROUP BY nor its select list has made an aggregate query. */
  default void checkLateAggregates(boolean hasHaving, Level level, Binding binding) {}

  /** Whether any row of a group can supply a key, because its equal values look the same. */
  default boolean hasOneSpelling(Typed value, Key key, RelNode input) {
    return true;
  }

  /** Refuses what the engine does not allow in the count of LIMIT or OFFSET. */
  default void checkRowCount(SqlNode written, Typed count, Binding binding) {}
}
