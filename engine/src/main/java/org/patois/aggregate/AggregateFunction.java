package org.patois.aggregate;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Evaluator;
import org.patois.eval.Invoker;
import org.patois.function.SqlAggregate;
import org.patois.plan.Operation;
import org.patois.session.Session;

/** The methods of an aggregate's class, for one call site. */
public final class AggregateFunction {
  private final Invoker create;
  private final Invoker add;
  private final Invoker result;
  private final @Nullable Invoker remove;
  private final @Nullable Invoker merge;
  private final boolean unordered;

  public AggregateFunction(Operation.Invoke call) {
    Class<?> state = call.routine().aggregateClass();
    create = new Invoker(state.getConstructors()[0], call.site(), false, -1);
    add = requireNonNull(method("add", call, call.routine().strict()));
    result = requireNonNull(method("result", call, false));
    remove = method("remove", call, call.routine().strict());
    merge = method("merge", call, false);
    unordered = state.getAnnotation(SqlAggregate.class).unordered();
  }

  private static @Nullable Invoker method(String name, Operation.Invoke call, boolean strict) {
    Method method = call.routine().aggregateMethod(name);
    boolean takesRow = name.equals("add") || name.equals("remove");
    return method == null
        ? null
        : new Invoker(
            method,
            call.site(),
            strict,
            takesRow ? Invoker.fixedCount(call.routine().signature()) : -1);
  }

  public Object start(Session session) {
    return requireNonNull(create.call(null, Evaluator.NO_ROW, session, null));
  }

  public void add(Object state, @Nullable Object[] arguments, Session session) {
    add.call(state, arguments, session, null);
  }

  public @Nullable Object result(Object state, @Nullable Object[] direct, Session session) {
    return result.call(state, direct, session, null);
  }

  public boolean canRemove() {
    return remove != null;
  }

  public boolean canRemoveAny() {
    return unordered && canRemove();
  }

  public void remove(Object state, @Nullable Object[] arguments, Session session) {
    requireNonNull(remove).call(state, arguments, session, null);
  }

  public boolean canMerge() {
    return merge != null;
  }

  public void merge(Object state, Object later, Session session) {
    requireNonNull(merge).call(state, new Object[] {later}, session, null);
  }
}
