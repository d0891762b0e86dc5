package org.patois.function;

import com.google.common.primitives.Primitives;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import org.patois.session.Session;
import org.patois.type.DataType;

/** Reads annotated members of a class into routines. */
final class Declarations {
  /** A cast, and the weakest context that allows it. */
  record DeclaredCast(Routine routine, CastContext context) {}

  private static final String ARROW = " -> ";

  /** Reflection promises no order, and overloads must be listed the same way in every run. */
  private static final ClassValue<List<Method>> METHODS =
      new ClassValue<>() {
        @Override
        protected List<Method> computeValue(Class<?> holder) {
          List<Method> methods = new ArrayList<>();
          for (Method method : holder.getDeclaredMethods()) {
            if (Modifier.isPublic(method.getModifiers())) {
              methods.add(method);
            }
          }
          methods.sort(
              (a, b) ->
                  a.getName().equals(b.getName())
                      ? a.toString().compareTo(b.toString())
                      : a.getName().compareTo(b.getName()));
          return methods;
        }
      };

  final List<Routine> routines = new ArrayList<>();
  final List<DeclaredCast> casts = new ArrayList<>();
  private final Function<String, DataType> types;
  private final boolean builtIn;
  private final String key;

  /** Reads the routines of one name, or the cast of one text. */
  Declarations(Class<?> holder, String key, Function<String, DataType> types, boolean builtIn) {
    this.key = key;
    this.builtIn = builtIn;
    this.types = types;
    for (Method method : METHODS.get(holder)) {
      if (isCast(key)) {
        readCast(method);
      } else {
        readFunction(method);
      }
    }
    for (Class<?> state : withNested(holder)) {
      readAggregate(state);
    }
  }

  /** The names of a class's routines, and the texts of its casts. */
  static SortedSet<String> keys(Class<?> holder) {
    SortedSet<String> keys = new TreeSet<>();
    for (Method method : METHODS.get(holder)) {
      SqlFunction function = method.getAnnotation(SqlFunction.class);
      if (function != null) {
        addNames(function.value(), keys);
      }
      SqlCast cast = method.getAnnotation(SqlCast.class);
      if (cast != null) {
        keys.addAll(List.of(cast.value()));
      }
    }
    for (Class<?> state : withNested(holder)) {
      SqlAggregate aggregate = state.getAnnotation(SqlAggregate.class);
      if (aggregate != null) {
        addNames(aggregate.value(), keys);
      }
    }
    return keys;
  }

  private static void addNames(String[] signatures, Set<String> names) {
    for (String text : signatures) {
      names.add(Signature.nameOf(text));
    }
  }

  static boolean isCast(String key) {
    return key.contains(ARROW);
  }

  /** The names of a cast's source and target. */
  static String[] sides(String cast) {
    int arrow = cast.indexOf(ARROW);
    return new String[] {cast.substring(0, arrow), cast.substring(arrow + ARROW.length())};
  }

  private static List<Class<?>> withNested(Class<?> holder) {
    List<Class<?>> classes = new ArrayList<>(List.of(holder.getClasses()));
    classes.add(0, holder);
    return classes;
  }

  private List<String> ofName(String[] signatures) {
    List<String> found = new ArrayList<>();
    for (String text : signatures) {
      if (text.startsWith(key) && text.startsWith("(", key.length())) {
        found.add(text);
      }
    }
    return found;
  }

  private void readFunction(Method method) {
    SqlFunction function = method.getAnnotation(SqlFunction.class);
    if (function != null) {
      for (String text : ofName(function.value())) {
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
    if (cast != null && List.of(cast.value()).contains(key)) {
      String[] sides = sides(key);
      Signature signature = Signature.parse(sides[1] + "(" + sides[0] + ") -> " + sides[1], types);
      Volatility volatility = volatility(method, Volatility.IMMUTABLE);
      Routine routine =
          new Routine(
              check(signature, method, true), method, true, volatility, cast.safe(), "", builtIn);
      casts.add(new DeclaredCast(routine, cast.context()));
    }
  }

  private void readAggregate(Class<?> state) {
    SqlAggregate aggregate = state.getAnnotation(SqlAggregate.class);
    if (aggregate != null) {
      for (String text : ofName(aggregate.value())) {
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
