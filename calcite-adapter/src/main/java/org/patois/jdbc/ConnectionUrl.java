package org.patois.jdbc;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.patois.catalog.HostTable;
import org.patois.engine.Engine;
import org.patois.engine.Options;
import org.patois.error.SqlState;
import org.patois.host.HostSchema;
import org.patois.profile.Family;
import org.patois.profile.Profile;
import org.patois.session.Session;
import org.patois.storage.Database;
import org.patois.typing.Dialect;

/**
 * What a URL and its properties ask for.
 *
 * @param database empty for a private one
 */
record ConnectionUrl(String text, String profile, String database, Map<String, String> options) {
  static final String PREFIX = "jdbc:patois:";
  static final List<String> KEYS =
      List.of("profile", "model", "functions", "codegen", "rules", "pushdown", "like");

  /** Properties that are not ours, such as the user that a pool passes, are no concern of ours. */
  static ConnectionUrl parse(String url, Properties info) {
    List<String> parts = Splitter.on(';').trimResults().splitToList(url.substring(PREFIX.length()));
    Map<String, String> options = new HashMap<>();
    KEYS.stream()
        .filter(key -> info.getProperty(key) != null)
        .forEach(key -> options.put(key, info.getProperty(key)));
    for (String option : parts.subList(1, parts.size())) {
      int equals = option.indexOf('=');
      if (equals > 0 && KEYS.contains(option.substring(0, equals))) {
        options.put(option.substring(0, equals), option.substring(equals + 1));
      } else if (!option.isEmpty()) {
        throw SqlState.CONNECTION_FAILURE.error(
            "unknown URL option \"%s\"; write key=value, where the keys are %s",
            option, String.join(", ", KEYS));
      }
    }
    List<String> names = Splitter.on(':').limit(2).splitToList(parts.get(0));
    return new ConnectionUrl(url, names.get(0), names.size() > 1 ? names.get(1) : "", options);
  }

  /**
   * A URL for the same database that names a product between colons, which is how jOOQ knows it.
   */
  String naming(String product) {
    String mark = ":" + Ascii.toLowerCase(product) + ":";
    if (text.contains(mark)) {
      return text;
    }
    return (text + ":").equals(PREFIX + mark.substring(1)) ? text + ":" : text + ";like=" + mark;
  }

  /** Whether an option has its other value, rather than its default. */
  private boolean isSwitched(String key, String normal, String other) {
    String value = options.getOrDefault(key, normal);
    if (!value.equals(normal) && !value.equals(other)) {
      throw SqlState.CONNECTION_FAILURE.error(
          "%s must be %s or %s, not \"%s\"", key, normal, other, value);
    }
    return value.equals(other);
  }

  private Dialect dialect() {
    String file = options.get("profile");
    List<Class<?>> functions =
        Splitter.on(',')
            .trimResults()
            .omitEmptyStrings()
            .splitToStream(options.getOrDefault("functions", ""))
            .<Class<?>>map(ConnectionUrl::load)
            .toList();
    if (file == null) {
      return functions.isEmpty()
          ? Dialect.named(profile)
          : new Dialect(Profile.named(profile), functions);
    }
    Profile own = Profile.read(Path.of(file));
    if (!profile.isEmpty() && Profile.named(profile).family() != own.family()) {
      throw SqlState.CONNECTION_FAILURE.error(
          "the profile in %s is of the %s family, but the URL says %s",
          file, own.family().key(), profile);
    }
    return new Dialect(own, functions);
  }

  private static Class<?> load(String name) {
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    try {
      return Class.forName(
          name, false, context != null ? context : ConnectionUrl.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw SqlState.CONNECTION_FAILURE.error(
          "the class of functions %s is not on the class path", name);
    }
  }

  Engine open() {
    Options planning =
        new Options(
            !isSwitched("rules", "on", "off"),
            isSwitched("codegen", "auto", "always"),
            !isSwitched("pushdown", "on", "off"));
    Dialect dialect = dialect();
    Family family = dialect.profile().family();
    Session session = dialect.newSession();
    if (!database.isEmpty()) {
      session.setDatabase(database);
    }
    String model = options.get("model");
    return new Engine(
        dialect,
        database.isEmpty() ? new Database(family) : Database.named(database, family),
        session,
        planning,
        model == null ? HostTable.Finder.NONE : HostSchema.ofModel(dialect, session, model));
  }
}
