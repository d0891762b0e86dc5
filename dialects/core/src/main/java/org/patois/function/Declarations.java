package org.patois.function;

import com.google.common.primitives.Primitives;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.patois.session.Session;
import org.patois.type.DataType;

/** Reads the annotated members of a class into routines. */
final class Declarations {
  /** A cast, and the weakest context that allows it. */
  record DeclaredCast(Routine routine, CastContext context) {}

  final List<Routine> routines = new ArrayList<>();
  final List<DeclaredCast> casts = new ArrayList<>();
  private final Function<String, DataType> types;
  private final boolean builtIn;

  Declarations(Class<?> holder, Function<String, DataType> types, boolean builtIn) {
    this.builtIn = builtIn;
    this.types = types;
    Method[] methods = holder.getDeclaredMethods();
    // Reflection promises no order, and overloads must be listed the same way in every run.
    Arrays.sort(methods, Comparator.comparing(Method::getName).thenComparing(Method::toString));
    for (Method method : methods) {
      if (Modifier.isPublic(method.getModifiers())) {
        readFunction(method);
        readCast(method);
      }
    }
    readAggregate(holder);
    for (Class<?> nested : holder.getClasses()) {
      readAggregate(nested);
    }
  }

  private void readFunction(Method method) {
    SqlFunction function = method.getAnnotation(SqlFunction.class);
    if (function != null) {
      for (String text : function.value()) {
        Signature signature = check(Signature.parse(text, types), method, function.strict());
        Volatility volatility = volatility(method, function.volatility());
        routines.add(
            new Routine(
                signature,
                method,
                function.strict(),
                volatility,
                function.safe(),
                function.help(),
                builtIn));
      }
    }
  }

  private void readCast(Method method) {
    SqlCast cast = method.getAnnotation(SqlCast.class);
    if (cast != null) {
      for (String text : cast.value()) {
        String[] sides = text.split(" -> ", -1);
        Signature signature =
            Signature.parse(sides[1] + "(" + sides[0] + ") -> " + sides[1], types);
        Volatility volatility = volatility(method, Volatility.IMMUTABLE);
        Routine routine =
            new Routine(
                check(signature, method, true), method, true, volatility, cast.safe(), "", builtIn);
        casts.add(new DeclaredCast(routine, cast.context()));
      }
    }
  }

  private void readAggregate(Class<?> state) {
    SqlAggregate aggregate = state.getAnnotation(SqlAggregate.class);
    if (aggregate != null) {
      for (String text : aggregate.value()) {
        routines.add(
            new Routine(
                Signature.parse(text, types),
                state,
                aggregate.strict(),
                Volatility.IMMUTABLE,
                false,
                aggregate.help(),
                builtIn));
      }
    }
  }

  private static Volatility volatility(Method method, Volatility declared) {
    boolean readsSession =
        List.of(method.getParameterTypes()).contains(Session.class)
            && !method.getDeclaringClass().isAnnotationPresent(IgnoresSettings.class);
    return readsSession && declared == Volatility.IMMUTABLE ? Volatility.STABLE : declared;
  }

  /** Catches a method that does not fit its signature here, rather than in a user's query. */
  private static Signature check(Signature signature, Method method, boolean strict) {
    List<Class<?>> taken = new ArrayList<>(List.of(method.getParameterTypes()));
    taken.removeAll(List.of(Session.class, CallSite.class, WindowRow.class));
    boolean fits =
        Modifier.isStatic(method.getModifiers())
            && Modifier.isPublic(method.getDeclaringClass().getModifiers())
            && taken.size() == signature.parameters().size();
    for (int i = 0; fits && i < taken.size(); i++) {
      Class<?> wanted = taken.get(i);
      Class<?> given = signature.parameterType(i).valueClass();
      if (signature.variadic() && i == taken.size() - 1) {
        fits = wanted == Object[].class;
      } else if (wanted.isPrimitive()) {
        fits = strict && Primitives.isWrapperType(given);
      } else {
        fits = wanted.isAssignableFrom(given) || given == Object.class;
      }
    }
    Class<?> returned = Primitives.wrap(method.getReturnType());
    Class<?> promised = signature.returnsSet() ? Iterator.class : signature.result().valueClass();
    if (!fits || !(promised.isAssignableFrom(returned) || returned == Object.class)) {
      throw new IllegalArgumentException(method + " does not fit its SQL signature");
    }
    return signature;
  }
}
