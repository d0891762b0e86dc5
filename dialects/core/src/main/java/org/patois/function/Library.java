package org.patois.function;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.session.Setting;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;

/**
 * A dialect's types, settings, functions, operators and casts, each declared once. A declaration is
 * read when it is first asked for. Safe to share.
 */
public final class Library {
  private final Map<String, DataType> types = new LinkedHashMap<>();
  private final Map<String, Setting<?>> settings = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final boolean builtIn;

  /** The classes that declare each name, in the builder's order. */
  private final Map<String, List<Holder>> holders = new HashMap<>();

  private final Map<String, List<Routine>> routines = new ConcurrentHashMap<>();
  private final Map<List<DataType>, Cast> casts = new HashMap<>();

  /** Where a cast is declared. */
  private final class Cast {
    private final Holder holder;
    private final String text;
    private volatile Declarations.@Nullable DeclaredCast declared;

    Cast(Holder holder, String text) {
      this.holder = holder;
      this.text = text;
    }

    /** Two threads may both read it, and then get equal records. */
    Declarations.DeclaredCast declared() {
      Declarations.DeclaredCast known = declared;
      if (known == null) {
        List<Declarations.DeclaredCast> all = read(holder, text).casts;
        known = all.get(all.size() - 1);
        declared = known;
      }
      return known;
    }
  }

  private Library(Builder builder) {
    PseudoTypes.ALL.forEach(type -> types.put(type.name(), type));
    types.putAll(builder.types);
    builder.settings.forEach(setting -> settings.put(setting.name(), setting));
    builtIn = builder.builtIn;
    for (Holder holder : builder.holders) {
      for (String key : DeclarationIndex.keys(holder)) {
        if (Declarations.isCast(key)) {
          String[] sides = Declarations.sides(key);
          casts.put(List.of(type(sides[0]), type(sides[1])), new Cast(holder, key));
        } else {
          holders.computeIfAbsent(key, name -> new ArrayList<>()).add(holder);
        }
      }
    }
  }

  /** Reads every declaration now, so that a faulty one is found before any statement calls it. */
  public Library checked() {
    holders.keySet().forEach(this::routines);
    casts.values().forEach(Cast::declared);
    return this;
  }

  private Declarations read(Holder holder, String key) {
    return new Declarations(holder.load(), key, this::type, builtIn);
  }

  private List<Routine> load(String name, List<Holder> classes) {
    List<Routine> overloads = new ArrayList<>();
    for (Holder holder : classes) {
      List<Routine> declared = read(holder, name).routines;
      for (Routine routine : declared) {
        // Within one class, overloads may differ in their result alone.
        overloads.removeIf(
            earlier ->
                sameParameters(earlier.signature(), routine.signature())
                    && (!declared.contains(earlier)
                        || earlier.signature().result().equals(routine.signature().result())));
        overloads.add(routine);
      }
    }
    return List.copyOf(overloads);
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
    List<Routine> known = routines.get(name);
    if (known != null) {
      return known;
    }
    List<Holder> classes = holders.get(name);
    if (classes == null) {
      return List.of();
    }
    // Not under the map's lock, since reading loads classes.
    List<Routine> loaded = load(name, classes);
    return Objects.requireNonNullElse(routines.putIfAbsent(name, loaded), loaded);
  }

  public SortedSet<String> routineNames() {
    return new TreeSet<>(holders.keySet());
  }

  /** The declared cast between two types, if the context allows it. */
  public @Nullable Routine cast(DataType from, DataType to, CastContext context) {
    Cast cast = casts.get(List.of(from.base(), to.base()));
    return cast != null && context.allows(cast.declared().context())
        ? cast.declared().routine()
        : null;
  }

  /** Collects the parts of a library. */
  public static final class Builder {
    private final Map<String, DataType> types = new LinkedHashMap<>();
    private final List<Setting<?>> settings = new ArrayList<>();
    private final List<Holder> holders = new ArrayList<>();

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
      for (Class<?> holder : classes) {
        holders.add(new Holder(holder, holder.getName()));
      }
      return this;
    }

    /**
     * The same for classes in a family's own package, by name so that none is loaded until needed.
     */
    public Builder declareBeside(Class<?> family, String... names) {
      for (String name : names) {
        holders.add(new Holder(family, family.getPackageName() + "." + name));
      }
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
