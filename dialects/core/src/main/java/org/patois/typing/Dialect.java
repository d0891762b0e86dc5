package org.patois.typing;

import com.google.common.base.Ascii;
import com.google.common.collect.Iterables;
import com.google.common.collect.MapMaker;
import com.google.common.collect.Sets;
import java.lang.reflect.Method;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.client.Client;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.function.Library;
import org.patois.function.Routine;
import org.patois.function.Shortcut;
import org.patois.intrinsic.CoreLibrary;
import org.patois.plan.Expr;
import org.patois.plan.Operation;
import org.patois.plan.RangeCall;
import org.patois.profile.Choice;
import org.patois.profile.Profile;
import org.patois.profile.Switch;
import org.patois.session.Session;
import org.patois.session.Setting;
import org.patois.type.Collation;

/** A profile together with the types and functions that it selects. Safe to share. */
public final class Dialect {
  private static final Map<String, Dialect> BUILT_IN = new ConcurrentHashMap<>();

  final TypeSystem typeSystem;
  final TypeSystem.BasicTypes basicTypes;

  private final SettingRules settingRules;
  private final TransactionRules transactionRules;
  private final Profile profile;
  private final Client client;
  private final Library library;
  private final Library core;
  private final Collation defaultCollation;
  private final @Nullable Library extensions;
  private final Map<String, List<Routine>> routines = new ConcurrentHashMap<>();
  private @Nullable Map<String, Setting<?>> customSettings;

  /** Takes classes of a user's own functions, which replace built-ins of the same parameters. */
  public Dialect(Profile profile, List<Class<?>> functions) {
    this.profile = profile;
    TypeSystem.Provider family = (TypeSystem.Provider) profile.family();
    typeSystem = family.typeSystem();
    settingRules = family.settingRules();
    transactionRules = family.transactionRules();
    library = typeSystem.library();
    basicTypes = typeSystem.basicTypes();
    Library.Builder shared =
        CoreLibrary.over(
            basicTypes.bool(),
            basicTypes.text(),
            basicTypes.integer(),
            basicTypes.bigint(),
            basicTypes.real());
    typeSystem.declareOverBasicTypes(shared);
    core = shared.build();
    client = ((Client.Provider) profile.family()).client(profile, library);
    extensions = functions.isEmpty() ? null : declare(functions);
    ProfileCheck.run(this);
    String collation = profile.choices().get(Choice.DEFAULT_COLLATION);
    defaultCollation = collation == null ? Collation.DEFAULT : typeSystem.collation(collation);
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
    Library.Builder builder =
        Library.builder().forUsers().declare(functions.toArray(Class<?>[]::new));
    library.types().forEach(builder::type);
    try {
      return builder.build().checked();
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
    return typeSystem.typing(this, environment);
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
    settingRules.prepare(session, profile);
    return session;
  }

  public Setting<?> setting(String name) {
    Setting<?> setting = library.setting(name);
    setting = setting == null ? core.setting(name) : setting;
    if (setting == null && settingRules.isCustom(name)) {
      setting = customSettings().computeIfAbsent(Ascii.toLowerCase(name), Setting::custom);
    }
    if (setting == null) {
      throw profile.error(Problem.NO_SUCH_SETTING, name);
    }
    return setting;
  }

  private synchronized Map<String, Setting<?>> customSettings() {
    if (customSettings == null) {
      customSettings = new MapMaker().weakValues().makeMap();
    }
    return customSettings;
  }

  public TransactionRules transactionRules() {
    return transactionRules;
  }

  public SettingRules settingRules() {
    return settingRules;
  }

  /** A setting's text as the constant that SHOW or PRAGMA gives. */
  public RexNode shown(String text) {
    return settingRules.shown(text, basicTypes);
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
    List<Routine> ignoringCase =
        "insensitive".equals(choice(Choice.LIKE_CASE)) ? typeSystem.ignoringCase(name) : null;
    if (ignoringCase != null) {
      return ignoringCase;
    }
    List<Routine> own = extensions == null ? List.of() : extensions.routines(name);
    List<Routine> all = new ArrayList<>(own);
    for (Routine builtIn : Iterables.concat(library.routines(name), core.routines(name))) {
      if (own.stream()
          .noneMatch(routine -> typeSystem.replaces(routine.signature(), builtIn.signature()))) {
        all.add(builtIn);
      }
    }
    return List.copyOf(all);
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
    return routine.builtIn() ? typeSystem.shortcuts(routine) : List.of();
  }

  /**
   * Whether a routine is LIKE or NOT LIKE on text, minding case, with a backslash as its escape.
   */
  public boolean isPlainLike(Routine routine) {
    return typeSystem.isPlainLike(routine);
  }

  /** How an index can find the matches of a call, such as LIKE, if it can. */
  public List<RangeCall> rangeCalls(Expr call) {
    return call.operation() instanceof Operation.Invoke invoke && invoke.routine().builtIn()
        ? typeSystem.rangeCalls(call)
        : List.of();
  }

  /** Whether a routine is a cast whose result compares just as its argument does. */
  public boolean keepsValue(Routine routine) {
    return routine.builtIn() && typeSystem.keepsValue(routine);
  }

  /** Whether min and max always give the first of equal values. */
  public boolean extremesKeepFirst() {
    return typeSystem.extremesKeepFirst();
  }

  Set<String> settingNames() {
    return Sets.union(library.settingNames(), core.settingNames());
  }

  public Collation defaultCollation() {
    return defaultCollation;
  }

  public Collation collation(String name) {
    return typeSystem.collation(name);
  }

  /** The word that the profile has chosen, or else the one for what the engine does. */
  public @Nullable String choice(Choice choice) {
    return profile.choices().getOrDefault(choice, typeSystem.ownChoice(choice));
  }

  /** Whether the profile has chosen other than what the engine does. */
  public boolean departs(Choice choice) {
    return !Objects.equals(choice(choice), typeSystem.ownChoice(choice));
  }

  public void setTimeZone(Session session, ZoneId zone) {
    session.set(setting("TimeZone"), settingRules.spell(zone));
  }
}
