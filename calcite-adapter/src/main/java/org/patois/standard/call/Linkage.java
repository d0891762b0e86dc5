package org.patois.standard.call;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.MapMaker;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.function.Deterministic;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.eval.Evaluator;
import org.patois.execution.Aggregation;
import org.patois.execution.Execution;
import org.patois.session.Session;
import org.patois.storage.Snapshot;

/**
 * The objects that generated code needs and cannot spell: constants, call sites and evaluators.
 * Calcite gives an operator's implementor no way to hand over an object, so the code finds its
 * linkage by a number, once, and then keeps it in a field. The table of numbers is weak: a linkage
 * lives as long as a plan or a generated class uses it.
 */
public final class Linkage {
  private static final AtomicLong NUMBERS = new AtomicLong();
  private static final Map<Long, Linkage> LIVE = new MapMaker().weakValues().makeMap();

  /** A host may drop a plan before its code first runs. These stay until memory is wanted. */
  private static final Cache<Long, Linkage> LENT = CacheBuilder.newBuilder().softValues().build();

  private final long number = NUMBERS.incrementAndGet();
  private final Session settings;
  private final String tag;
  private final List<Object> objects = new CopyOnWriteArrayList<>();
  private final Map<DataContext, Execution> runs = new MapMaker().weakKeys().makeMap();
  private volatile @Nullable Run latest;

  private record Run(WeakReference<DataContext> context, Execution execution) {}

  private Linkage(Session settings, String tag) {
    this.settings = settings;
    this.tag = tag;
  }

  private static Linkage live(Session settings, String tag) {
    Linkage linkage = new Linkage(settings, tag);
    LIVE.put(linkage.number, linkage);
    return linkage;
  }

  /** For plans that the caller keeps for as long as their code may run. */
  public static Linkage owned(Session settings) {
    return live(settings, "");
  }

  /** For plans that are handed to a host. */
  public static Linkage lent(Session settings) {
    Linkage linkage =
        live(
            settings,
            "_"
                + Integer.toString(
                    ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE), Character.MAX_RADIX));
    LENT.put(linkage.number, linkage);
    return linkage;
  }

  /** The annotation makes Calcite keep the result in a static field of the generated class. */
  @Deterministic
  public static Linkage find(long number) {
    Linkage linkage = LIVE.get(number);
    if (linkage == null) {
      throw SqlError.unsupported("running code whose plan and planner have both been dropped");
    }
    return linkage;
  }

  /** A name with a number. One that a host may store cannot be taken for another linkage's. */
  public String name(String stem, int index) {
    return stem + "#" + index + tag;
  }

  /** Keeps an object, and gives its index. */
  public int add(Object object) {
    objects.add(object);
    return objects.size() - 1;
  }

  @Deterministic
  public Object get(int index) {
    return objects.get(index);
  }

  /** Code that calls one of the methods here. */
  Expression code(String method, Expression... arguments) {
    return Expressions.call(
        Expressions.call(Linkage.class, "find", Expressions.constant(number)), method, arguments);
  }

  /** Keeps an object, and gives code for it: a static field, which the JIT takes for a constant. */
  Expression object(Object object, Class<?> type) {
    return Expressions.convert_(code("get", Expressions.constant(add(object))), type);
  }

  /** The state of the run that a context belongs to. A host's run has its own clock. */
  public Execution execution(DataContext context) {
    if (context instanceof RunContext own) {
      return own.execution();
    }
    return hostsRun(context);
  }

  private Execution hostsRun(DataContext context) {
    Run run = latest;
    if (run == null || run.context.get() != context) {
      Execution execution =
          runs.computeIfAbsent(
              context,
              first ->
                  new Execution(settings.withSameSettings(), new Object[0], Snapshot.EMPTY, null));
      run = new Run(new WeakReference<>(context), execution);
      latest = run;
    }
    return run.execution;
  }

  public Session session(DataContext context) {
    return execution(context).session();
  }

  public Object start(int aggregation, DataContext context) {
    return ((Aggregation) objects.get(aggregation)).start(session(context));
  }

  public void accumulate(
      int aggregation, DataContext context, Object state, @Nullable Object[] row) {
    ((Aggregation) objects.get(aggregation)).add(state, row, execution(context));
  }

  public @Nullable Object finish(int aggregation, DataContext context, Object state) {
    return ((Aggregation) objects.get(aggregation))
        .finish(state, Evaluator.NO_ROW, execution(context));
  }
}
