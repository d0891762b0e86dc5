package org.patois.execution;

import com.google.common.base.Throwables;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;

/**
 * Interprets an expression until it has met enough rows to pay for compiling it. The change goes
 * through a call site, whose target the JIT inlines, as it would not that of a field.
 */
final class WarmingEvaluator implements Evaluator {
  private static final MethodType TYPE =
      MethodType.methodType(Object.class, Object[].class, Frame.class);

  private final MutableCallSite site = new MutableCallSite(TYPE);
  private final Evaluator cold;
  private final Supplier<Evaluator> compiler;

  /** Threads may race on this, and then compile twice at worst. */
  private int rows;

  private WarmingEvaluator(Evaluator cold, Supplier<Evaluator> compiler) {
    this.cold = cold;
    this.compiler = compiler;
  }

  static Evaluator of(Evaluator cold, Supplier<Evaluator> compiler) {
    WarmingEvaluator warming = new WarmingEvaluator(cold, compiler);
    warming.switchTo(warming);
    MethodHandle current = warming.site.dynamicInvoker();
    return (row, frame) -> {
      try {
        return (Object) current.invokeExact(row, frame);
      } catch (Throwable e) {
        Throwables.throwIfUnchecked(e);
        throw new IllegalStateException(e);
      }
    };
  }

  private void switchTo(Evaluator target) {
    try {
      site.setTarget(
          MethodHandles.lookup().findVirtual(Evaluator.class, "evaluate", TYPE).bindTo(target));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public @Nullable Object evaluate(@Nullable Object[] row, Frame frame) {
    if (++rows >= Budget.BREAK_EVEN) {
      switchTo(compiler.get());
    }
    return cold.evaluate(row, frame);
  }
}
