package org.patois.function;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.session.Setting;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;

/** A dialect's types, settings, functions, operators and casts, each declared once. */
public final class Library {
  private final Map<String, DataType> types = new LinkedHashMap<>();
  private final Map<String, Setting<?>> settings = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Map<String, List<Routine>> routines = new HashMap<>();
  private final Map<List<DataType>, Declarations.DeclaredCast> casts = new HashMap<>();

  private Library(Builder builder) {
    PseudoTypes.ALL.forEach(type -> types.put(type.name(), type));
    types.putAll(builder.types);
    builder.settings.forEach(setting -> settings.put(setting.name(), setting));
    builder.holders.forEach(holder -> load(holder, builder.builtIn));
  }

  private void load(Class<?> holder, boolean builtIn) {
    Declarations declared = new Declarations(holder, this::type, builtIn);
    for (Routine routine : declared.routines) {
      List<Routine> overloads = routines.computeIfAbsent(routine.name(), name -> new ArrayList<>());
      // Within one class, overloads may differ in their result alone.
      overloads.removeIf(
          earlier ->
              sameParameters(earlier.signature(), routine.signature())
                  && (!declared.routines.contains(earlier)
                      || earlier.signature().result().equals(routine.signature().result())));
      overloads.add(routine);
    }
    for (Declarations.DeclaredCast cast : declared.casts) {
      Signature signature = cast.routine().signature();
      casts.put(List.of(signature.parameterType(0), signature.result()), cast);
    }
  }

  private static boolean sameParameters(Signature a, Signature b) {
    return a.variadic() == b.variadic()
        && a.directCount() == b.directCount()
        && a.parameterTypes().equals(b.parameterTypes());
  }

  public static Builder builder() {
    return new Builder();
  }

  /** A type by its name or alias, with {@code []} for its array type. */
  public @Nullable DataType findType(String name) {
    if (name.endsWith("[]")) {
      DataType element = findType(name.substring(0, name.length() - 2));
      return element == null ? null : element.array();
    }
    return types.get(name);
  }

  /** A type that must exist. */
  public DataType type(String name) {
    DataType type = findType(name);
    if (type == null) {
      throw SqlState.UNDEFINED_OBJECT.error("type \"%s\" does not exist", name);
    }
    return type;
  }

  public Set<DataType> types() {
    return new LinkedHashSet<>(types.values());
  }

  public @Nullable Setting<?> setting(String name) {
    return settings.get(name);
  }

  public Set<String> settingNames() {
    return Collections.unmodifiableSet(settings.keySet());
  }

  /** The overloads of a function, aggregate or operator; empty if there is none. */
  public List<Routine> routines(String name) {
    return routines.getOrDefault(name, List.of());
  }

  public SortedSet<String> routineNames() {
    return new TreeSet<>(routines.keySet());
  }

  /** The declared cast between two types, if the context allows it. */
  public @Nullable Routine cast(DataType from, DataType to, CastContext context) {
    Declarations.DeclaredCast cast = casts.get(List.of(from.base(), to.base()));
    return cast != null && context.allows(cast.context()) ? cast.routine() : null;
  }

  /** Collects the parts of a library. */
  public static final class Builder {
    private final Map<String, DataType> types = new LinkedHashMap<>();
    private final List<Setting<?>> settings = new ArrayList<>();
    private final List<Class<?>> holders = new ArrayList<>();

    private boolean builtIn = true;

    private Builder() {}

    /** Says that the functions are a user's, whose names tell nothing of their meaning. */
    public Builder forUsers() {
      builtIn = false;
      return this;
    }

    /** Adds a type under its own name and any aliases. */
    public Builder type(DataType type, String... aliases) {
      types.put(type.name(), type);
      for (String alias : aliases) {
        types.put(alias, type);
      }
      return this;
    }

    public Builder settings(Setting<?>... added) {
      settings.addAll(List.of(added));
      return this;
    }

    /**
     * Adds the annotated methods and nested aggregates of classes. Their signatures name types of
     * this library, so two dialects can share a class. A later overload replaces an earlier one
     * with the same parameters.
     */
    public Builder declare(Class<?>... classes) {
      holders.addAll(List.of(classes));
      return this;
    }

    public Library build() {
      return new Library(this);
    }
  }

  public static boolean declaresAnything(Class<?> holder) {
    return Arrays.stream(holder.getMethods())
            .anyMatch(method -> method.isAnnotationPresent(SqlFunction.class))
        || Stream.concat(Stream.of(holder), Arrays.stream(holder.getClasses()))
            .anyMatch(type -> type.isAnnotationPresent(SqlAggregate.class));
  }
}
