package org.patois.typing;

import com.google.common.base.Ascii;
import com.google.common.collect.Iterables;
import com.google.common.collect.MapMaker;
import com.google.common.collect.Sets;
import com.google.common.primitives.Longs;
import java.lang.reflect.Method;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.client.Client;
import org.patois.cockroachdb.CockroachLibrary;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.function.Library;
import org.patois.function.Routine;
import org.patois.function.Shortcut;
import org.patois.function.Signature;
import org.patois.intrinsic.ArrayAccess;
import org.patois.intrinsic.CoreLibrary;
import org.patois.intrinsic.DynamicOffsetFunctions;
import org.patois.intrinsic.HypotheticalSets;
import org.patois.intrinsic.OffsetFunctions;
import org.patois.intrinsic.SessionFunctions;
import org.patois.intrinsic.SettingFunctions;
import org.patois.intrinsic.SqliteShortcuts;
import org.patois.intrinsic.TextTests;
import org.patois.plan.Exprs;
import org.patois.postgresql.PostgresLibrary;
import org.patois.profile.Choice;
import org.patois.profile.Family;
import org.patois.profile.Profile;
import org.patois.profile.Switch;
import org.patois.session.Session;
import org.patois.session.Setting;
import org.patois.sqlite.SqliteLibrary;
import org.patois.sqlite.text.Patterns;
import org.patois.sqlite.value.SqliteTypes;
import org.patois.type.Category;
import org.patois.type.Collation;
import org.patois.type.DataType;

/** A profile together with the types and functions that it selects. Safe to share. */
public final class Dialect {
  private static final Map<String, Dialect> BUILT_IN = new ConcurrentHashMap<>();

  /** The form of each LIKE that ignores case. */
  private static final Map<String, String> ILIKE =
      Map.of(
          "~~",
          "~~*",
          "!~~",
          "!~~*",
          "like_escape",
          "ilike_escape",
          "not_like_escape",
          "not_ilike_escape");

  final DataType bool;
  final DataType text;
  final DataType integer;
  final DataType bigint;
  final DataType real;

  private final Profile profile;
  private final Client client;
  private final Library library;
  private final Library core;
  private final Collation defaultCollation;
  private final @Nullable Library extensions;
  private final Map<String, List<Routine>> routines = new ConcurrentHashMap<>();
  private final Map<String, Setting<?>> customSettings = new MapMaker().weakValues().makeMap();

  /** Takes classes of a user's own functions, which replace built-ins of the same parameters. */
  public Dialect(Profile profile, List<Class<?>> functions) {
    this.profile = profile;
    boolean dynamic = profile.family() == Family.SQLITE;
    library =
        switch (profile.family()) {
          case POSTGRESQL -> PostgresLibrary.get();
          case SQLITE -> SqliteLibrary.get();
          case COCKROACHDB -> CockroachLibrary.get();
        };
    bool = library.type("bool");
    text = library.type("text");
    bigint = library.type(dynamic ? "integer" : "int8");
    integer = profile.family() == Family.POSTGRESQL ? library.type("int4") : bigint;
    real = library.type(dynamic ? "real" : "float8");
    Library.Builder shared = CoreLibrary.over(bool, text, integer, bigint, real);
    if (dynamic) {
      shared
          .type(SqliteTypes.VALUE)
          .settings(CoreLibrary.FOREIGN_KEYS)
          .declare(DynamicOffsetFunctions.class);
    } else {
      shared
          .settings(CoreLibrary.STANDARD_STRINGS)
          .declare(
              ArrayAccess.class,
              TextTests.class,
              OffsetFunctions.class,
              HypotheticalSets.class,
              SessionFunctions.class,
              SettingFunctions.class);
    }
    core = shared.build();
    client = Client.of(profile, library);
    extensions = functions.isEmpty() ? null : declare(functions);
    ProfileCheck.run(this);
    String collation = profile.choices().get(Choice.DEFAULT_COLLATION);
    defaultCollation = collation == null ? Collation.DEFAULT : Overrides.collation(this, collation);
  }

  public static Dialect named(String profile) {
    return BUILT_IN.computeIfAbsent(profile, name -> new Dialect(Profile.named(name), List.of()));
  }

  private Library declare(List<Class<?>> functions) {
    for (Class<?> holder : functions) {
      if (!Library.declaresAnything(holder)) {
        throw SqlState.INVALID_FUNCTION_DEFINITION.error(
            "%s has no public member marked @SqlFunction or @SqlAggregate", holder.getName());
      }
    }
    Library.Builder builder = Library.builder().declare(functions.toArray(Class<?>[]::new));
    library.types().forEach(builder::type);
    try {
      return builder.build();
    } catch (IllegalArgumentException e) {
      throw SqlState.INVALID_FUNCTION_DEFINITION.error("%s", e.getMessage());
    }
  }

  public Profile profile() {
    return profile;
  }

  public Client client() {
    return client;
  }

  public Library library() {
    return library;
  }

  public Typing typing(Environment environment) {
    return switch (profile.family()) {
      case POSTGRESQL -> new PostgresTyping(this, environment);
      case SQLITE -> new SqliteTyping(this, environment);
      case COCKROACHDB -> new CockroachTyping(this, environment);
    };
  }

  /** A session with the profile's settings. */
  public Session newSession() {
    Session session = new Session();
    session.set(
        CoreLibrary.STANDARD_STRINGS, Boolean.toString(!profile.has(Switch.BACKSLASH_ESCAPES)));
    session.set(CoreLibrary.FOREIGN_KEYS, Boolean.toString(profile.has(Switch.FOREIGN_KEYS)));
    profile.settings().forEach((name, value) -> session.set(setting(name), value));
    String zone = profile.choices().get(Choice.TIME_ZONE);
    if (zone != null) {
      session.set(setting("TimeZone"), zone);
    }
    if (profile.family() == Family.SQLITE
        && "sensitive".equals(profile.choices().get(Choice.LIKE_CASE))) {
      session.set(Patterns.CASE_SENSITIVE_LIKE, "on");
    }
    return session;
  }

  public Setting<?> setting(String name) {
    Setting<?> setting = library.setting(name);
    setting = setting == null ? core.setting(name) : setting;
    if (setting == null && name.contains(".") && profile.family() == Family.POSTGRESQL) {
      setting = customSettings.computeIfAbsent(Ascii.toLowerCase(name), Setting::custom);
    }
    if (setting == null) {
      throw profile.error(Problem.NO_SUCH_SETTING, name);
    }
    return setting;
  }

  /** Whether setting this does nothing while a transaction is open. */
  public boolean isFixedInTransaction(String setting) {
    return profile.family() == Family.SQLITE
        && Ascii.equalsIgnoreCase(setting, CoreLibrary.FOREIGN_KEYS.name());
  }

  /** A setting's text as the constant that SHOW or PRAGMA gives. */
  public RexNode shown(String text) {
    Long number = profile.family() == Family.SQLITE ? Longs.tryParse(text) : null;
    return number == null
        ? Exprs.constant(text, library.type("text"))
        : Exprs.constant(number, SqliteTypes.INTEGER);
  }

  /** The overloads that a name means under this profile. */
  public List<Routine> routines(String name) {
    List<Routine> known = routines.get(name);
    if (known == null) {
      known =
          profile.disabledFunctions().contains(name)
              ? List.of()
              : collect(profile.aliases().getOrDefault(name, name));
      if (!known.isEmpty()) {
        routines.put(name, known);
      }
    }
    return known;
  }

  private List<Routine> collect(String name) {
    String folding =
        "insensitive".equals(profile.choices().get(Choice.LIKE_CASE)) ? ILIKE.get(name) : null;
    List<Routine> ignoringCase = folding == null ? List.of() : library.routines(folding);
    if (!ignoringCase.isEmpty()) {
      return Stream.concat(
              ignoringCase.stream(),
              library.routines(name).stream()
                  .filter(own -> own.signature().parameterType(0).category() != Category.STRING))
          .toList();
    }
    List<Routine> own = extensions == null ? List.of() : extensions.routines(name);
    List<Routine> all = new ArrayList<>(own);
    for (Routine builtIn : Iterables.concat(library.routines(name), core.routines(name))) {
      if (own.stream().noneMatch(routine -> replaces(routine.signature(), builtIn.signature()))) {
        all.add(builtIn);
      }
    }
    return List.copyOf(all);
  }

  private boolean replaces(Signature own, Signature builtIn) {
    return profile.family() == Family.SQLITE
        ? own.parameters().size() == builtIn.parameters().size()
        : own.parameterTypes().equals(builtIn.parameterTypes());
  }

  /** The names that SQL can call, operators included. */
  public SortedSet<String> routineNames() {
    SortedSet<String> names = declaredNames();
    names.addAll(profile.aliases().keySet());
    names.removeAll(profile.disabledFunctions());
    return names;
  }

  SortedSet<String> declaredNames() {
    SortedSet<String> names = library.routineNames();
    names.addAll(core.routineNames());
    if (extensions != null) {
      names.addAll(extensions.routineNames());
    }
    names.removeIf(name -> name.startsWith("$"));
    return names;
  }

  /** The methods marked as a {@link Shortcut} for a routine. */
  public List<Method> shortcuts(Routine routine) {
    if (profile.family() != Family.SQLITE || !Library.isBuiltIn(routine)) {
      return List.of();
    }
    return Arrays.stream(SqliteShortcuts.class.getMethods())
        .filter(
            method ->
                method.isAnnotationPresent(Shortcut.class)
                    && List.of(method.getAnnotation(Shortcut.class).value())
                        .contains(routine.name()))
        .toList();
  }

  /**
   * Whether a routine is LIKE or NOT LIKE on text, minding case, with a backslash as its escape.
   */
  public boolean isPlainLike(Routine routine) {
    return (routine.name().equals("~~") || routine.name().equals("!~~"))
        && Library.isBuiltIn(routine)
        && routine.signature().parameterTypes().equals(List.of(text, text));
  }

  Set<String> settingNames() {
    return Sets.union(library.settingNames(), core.settingNames());
  }

  Collation defaultCollation() {
    return defaultCollation;
  }

  /** Whether NaN sorts after every number. */
  public boolean isNanGreatest() {
    String order = profile.choices().get(Choice.NAN_ORDER);
    return order == null ? profile.family() == Family.POSTGRESQL : order.equals("greatest");
  }

  /** Sets a session's zone. An offset goes as an interval: in a name, POSIX reverses its sign. */
  public void setTimeZone(Session session, ZoneId zone) {
    session.set(
        setting("TimeZone"),
        zone.normalized() instanceof ZoneOffset offset && profile.family() != Family.SQLITE
            ? "interval '" + offset.getTotalSeconds() + " seconds'"
            : zone.getId());
  }
}
