package org.patois.engine;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.FunctionUse;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.execution.Changes;
import org.patois.function.Volatility;
import org.patois.plan.LockRows;
import org.patois.session.Limits;
import org.patois.session.Session;
import org.patois.session.Setting;
import org.patois.storage.Snapshot;
import org.patois.validate.Validated;

/** Runs the statements of functions written in SQL, within the statement that calls them. */
final class FunctionCalls implements Session.Caller {
  /** Calls that nest deeper than this go on in a thread with a larger stack. */
  private static final int SHALLOW = 16;

  private final Engine engine;

  /** The statements that are running, the innermost first. */
  private final Deque<Running> running = new ArrayDeque<>();

  /** Kept until the outermost statement ends, within which no definition changes. */
  private final Map<Object, List<CompiledPlan>> bodies = new IdentityHashMap<>();

  /** What the bodies were compiled under. */
  private Map<Setting<?>, Object> settings = Map.of();

  private int depth;

  private record Running(Snapshot snapshot, @Nullable Changes changes) {}

  FunctionCalls(Engine engine) {
    this.engine = engine;
  }

  void enter(Snapshot snapshot, @Nullable Changes changes) {
    running.push(new Running(snapshot, changes));
  }

  void leave() {
    running.pop();
    if (running.isEmpty() && !bodies.isEmpty()) {
      bodies.clear();
    }
  }

  @Override
  public List<@Nullable Object> call(Object function, @Nullable Object[] values) {
    FunctionUse use = (FunctionUse) function;
    Arguments arguments = new Arguments(use.arguments(), values);
    try {
      Limits.checkNesting(++depth);
      return depth == SHALLOW
          ? DeepStack.call(true, engine.session(), () -> run(use, arguments))
          : run(use, arguments);
    } catch (SqlError e) {
      throw e.withoutPlace();
    } finally {
      depth--;
    }
  }

  private List<@Nullable Object> run(FunctionUse use, Arguments arguments) {
    boolean isVolatile = use.function().routine().volatility() == Volatility.VOLATILE;
    List<@Nullable Object> values = new ArrayList<>();
    for (int i = 0; i < use.function().source().body().size(); i++) {
      CompiledPlan plan = body(use).get(i);
      Snapshot snapshot;
      if (plan.validated().modifies()) {
        checkMayModify(isVolatile);
        snapshot = engine.transaction.write();
      } else {
        snapshot = isVolatile || running.isEmpty() ? latest() : running.element().snapshot;
      }
      engine.run(plan, arguments, snapshot).rows().forEach(row -> values.add(row[0]));
    }
    return values;
  }

  /** The changes that a running statement is making; at most one does. */
  private @Nullable Changes pending() {
    for (Running statement : running) {
      if (statement.changes != null) {
        return statement.changes;
      }
    }
    return null;
  }

  private Snapshot latest() {
    Changes changes = pending();
    return changes == null ? engine.transaction.read() : changes.soFar();
  }

  private void checkMayModify(boolean isVolatile) {
    if (!isVolatile) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error(
          "changing rows is not allowed in a non-volatile function");
    } else if (running.isEmpty() || pending() != null) {
      // The caller's own changes are to an earlier snapshot, and would undo the function's.
      throw SqlError.unsupported("changing rows in a function that no plain query calls");
    }
  }

  private List<CompiledPlan> body(FunctionUse use) {
    if (settings != engine.session().settings()) {
      settings = engine.session().settings();
      bodies.clear();
    }
    List<CompiledPlan> plans = bodies.get(use);
    if (plans == null) {
      plans = DeepStack.call(false, engine.session(), () -> compile(use));
      if (!running.isEmpty()) {
        bodies.put(use, plans);
      }
    }
    return plans;
  }

  private List<CompiledPlan> compile(FunctionUse use) {
    Pipeline pipeline = engine.pipeline;
    Snapshot snapshot = running.isEmpty() ? engine.transaction.read() : running.element().snapshot;
    List<Validated> body = pipeline.validator.body(use, pipeline.environment(snapshot.catalog()));
    if (use.function().routine().volatility() != Volatility.VOLATILE
        && body.stream().anyMatch(statement -> LockRows.isIn(statement.plan()))) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error(
          "a locking clause is not allowed in a non-volatile function");
    }
    return body.stream()
        .map(statement -> pipeline.compile(statement, snapshot).collected())
        .toList();
  }
}
