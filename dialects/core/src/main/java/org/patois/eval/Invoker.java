package org.patois.eval;

import com.google.common.base.Throwables;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.Routine;
import org.patois.function.Signature;
import org.patois.function.WindowRow;
import org.patois.session.Limits;
import org.patois.session.Session;

/** Calls the method or constructor behind a routine by reflection. */
public final class Invoker {
  private final Executable code;
  private final Class<?>[] parameterTypes;
  private final CallSite site;
  private final boolean strict;

  /** How many arguments come before the variadic ones; -1 if there are none. */
  private final int fixed;

  public Invoker(Executable code, CallSite site, boolean strict, int fixed) {
    this.code = code;
    this.parameterTypes = code.getParameterTypes();
    this.site = site;
    this.strict = strict;
    this.fixed = fixed;
  }

  public static Invoker of(Routine routine, CallSite site) {
    return new Invoker(routine.method(), site, routine.strict(), fixedCount(routine.signature()));
  }

  public static int fixedCount(Signature signature) {
    return signature.variadic() ? signature.parameters().size() - 1 : -1;
  }

  /** Returns null without a call if the routine is strict and an argument is NULL. */
  public @Nullable Object call(
      @Nullable Object target,
      @Nullable Object[] arguments,
      Session session,
      @Nullable WindowRow window) {
    int plain = fixed < 0 ? arguments.length : fixed;
    for (int i = 0; strict && i < plain; i++) {
      if (arguments[i] == null) {
        return null;
      }
    }
    @Nullable Object[] actual = arguments;
    if (fixed >= 0 || parameterTypes.length != plain) {
      actual = new Object[parameterTypes.length];
      int next = 0;
      for (int i = 0; i < actual.length; i++) {
        Class<?> type = parameterTypes[i];
        actual[i] =
            type == Session.class
                ? session
                : type == CallSite.class
                    ? site
                    : type == WindowRow.class
                        ? window
                        : next < plain
                            ? arguments[next++]
                            : Arrays.copyOfRange(arguments, plain, arguments.length);
      }
    }
    session.checkCancelled();
    try {
      Object result =
          code instanceof Method method
              ? method.invoke(target, actual)
              : ((Constructor<?>) code).newInstance(actual);
      // Quoting and changes of case grow text by a small factor, which adds up when they nest.
      if (result instanceof String text) {
        Limits.checkValueSize(text.length());
      }
      return result;
    } catch (ReflectiveOperationException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      Throwables.throwIfUnchecked(cause);
      throw new IllegalStateException(cause);
    }
  }
}
