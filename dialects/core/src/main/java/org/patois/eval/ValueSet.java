package org.patois.eval;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.type.Ordering;

/** The values of an IN list or sub-query, for look-up under SQL's rules for NULL. */
public final class ValueSet {
  private final Ordering ordering;
  private final Set<Object> keys = new HashSet<>();
  private boolean hasNull;

  public ValueSet(Ordering ordering) {
    this.ordering = ordering;
  }

  /** The set of a hashed IN list. */
  public static ValueSet of(Expr list) {
    ValueSet set = new ValueSet(((Operation.InList) list.operation()).ordering());
    list.getOperands().stream().skip(1).forEach(item -> set.add(Exprs.valueOf(item)));
    return set;
  }

  public void add(@Nullable Object value) {
    if (value == null) {
      hasNull = true;
    } else {
      keys.add(ordering.key(value));
    }
  }

  /** Null where the answer is unknown. */
  public @Nullable Boolean contains(@Nullable Object value) {
    if (value != null && keys.contains(ordering.key(value))) {
      return true;
    }
    return hasNull || (value == null && !keys.isEmpty()) ? null : Boolean.FALSE;
  }
}
