package org.patois.jdbc;

import com.google.common.base.Ascii;
import com.google.common.primitives.Ints;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.SQLWarning;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.patois.catalog.HostTable;
import org.patois.catalog.SearchedSchemas;
import org.patois.client.Client;
import org.patois.client.ConnectionOptions;
import org.patois.client.DriverKeys;
import org.patois.engine.Engine;
import org.patois.engine.Options;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.execution.Codegen;
import org.patois.host.HostSchema;
import org.patois.profile.Family;
import org.patois.profile.Profile;
import org.patois.session.Session;
import org.patois.session.Setting;
import org.patois.standard.backend.EnumerableBackend;
import org.patois.transaction.Database;
import org.patois.typing.Dialect;

/**
 * What a URL and its properties ask for.
 *
 * @param database empty for a private one
 * @param options the values of our own keys
 * @param others the URL's other keys, which are those of the engine's own driver
 */
record ConnectionUrl(
    String text,
    String profile,
    String database,
    Map<String, String> options,
    List<UrlOption> others,
    Properties info) {
  static final String PREFIX = "jdbc:patois:";
  static final List<String> KEYS =
      List.of(
          "profile",
          "model",
          "functions",
          "codegen",
          "rules",
          "pushdown",
          "backend",
          "threads",
          "timeZone",
          "like");

  static ConnectionUrl parse(String url, Properties info) {
    List<String> parts = UrlOption.split(url.substring(PREFIX.length()), ";");
    Map<String, String> options = new HashMap<>();
    for (String key : KEYS) {
      if (info.getProperty(key) != null) {
        options.put(key, info.getProperty(key));
      }
    }
    List<String> head = List.of(parts.get(0).split("\\?", 2));
    List<UrlOption> written =
        new ArrayList<>(UrlOption.inQuery(head.size() > 1 ? head.get(1) : ""));
    for (String part : parts.subList(1, parts.size())) {
      written.addAll(UrlOption.afterSemicolon(part));
    }
    List<UrlOption> others = new ArrayList<>();
    for (UrlOption option : written) {
      if (KEYS.contains(option.key())) {
        options.put(option.key(), option.value(ConnectionUrl::decode));
      } else {
        others.add(option);
      }
    }
    List<String> names = List.of(head.get(0).split(":", 2));
    return new ConnectionUrl(
        url, names.get(0), names.size() > 1 ? names.get(1) : "", options, others, info);
  }

  /** A plus stays one, as in the zone Etc/GMT+2. */
  private static String decode(String written) {
    return URLDecoder.decode(written.replace("+", "%2B"), StandardCharsets.UTF_8);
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

  private Codegen codegen() {
    String value = options.getOrDefault("codegen", "auto");
    return switch (value) {
      case "auto" -> Codegen.AUTO;
      case "always" -> Codegen.ALWAYS;
      case "never" -> Codegen.NEVER;
      default ->
          throw SqlState.CONNECTION_FAILURE.error(
              "codegen must be auto, always or never, not \"%s\"", value);
    };
  }

  private int threads() {
    String value = options.get("threads");
    if (value == null) {
      return Runtime.getRuntime().availableProcessors();
    }
    Integer count = Ints.tryParse(value);
    if (count == null || count < 1) {
      throw SqlState.CONNECTION_FAILURE.error(
          "threads must be a whole number from 1, not \"%s\"", value);
    }
    return count;
  }

  private Dialect dialect() {
    String file = options.get("profile");
    List<Class<?>> functions = new ArrayList<>();
    for (String name : UrlOption.split(options.getOrDefault("functions", ""), ",")) {
      if (!name.isEmpty()) {
        functions.add(load(name));
      }
    }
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

  PatoisConnection open() {
    Options planning =
        new Options(
            !isSwitched("rules", "on", "off"),
            codegen(),
            !isSwitched("pushdown", "on", "off"),
            isSwitched("backend", "direct", "enumerable") ? new EnumerableBackend() : null,
            threads());
    Dialect dialect = dialect();
    Family family = dialect.profile().family();
    Session session = dialect.newSession();
    if (!database.isEmpty()) {
      session.setDatabase(database);
    }
    Database data = database.isEmpty() ? new Database(family) : Database.named(database, family);
    Client client = dialect.client();
    String model = options.get("model");
    HostTable.Finder hosts =
        model == null
            ? HostTable.Finder.NONE
            : new SearchedSchemas(
                HostSchema.ofModel(dialect, session, model), () -> client.searchPath(session));
    try {
      ConnectionOptions chosen =
          new ConnectionOptions(
              session, client.values(), dialect::setting, name -> hasSchema(hosts, name));
      List<SQLWarning> warnings =
          others.isEmpty() && info.stringPropertyNames().isEmpty()
              ? List.of()
              : apply(client.keys(chosen), session);
      String zone = options.get("timeZone");
      if (zone != null) {
        chosen.set(
            "TimeZone",
            Ascii.equalsIgnoreCase(zone, "jvm")
                ? client.keys(chosen).zoneName(ZoneId.systemDefault())
                : zone);
      }
      // The engine comes last, since RESET goes back to the settings that it finds.
      PatoisConnection connection =
          new PatoisConnection(this, new Engine(dialect, data, session, planning, hosts), chosen);
      warnings.forEach(connection::warn);
      return connection;
    } catch (SqlError e) {
      hosts.close();
      throw e;
    }
  }

  private static boolean hasSchema(HostTable.Finder hosts, String name) {
    return hosts.list().keySet().stream()
        .anyMatch(table -> table.size() == 2 && table.get(0).equalsIgnoreCase(name));
  }

  /**
   * Applies the keys of the engine's own driver. One that fails is an error in the URL. As a
   * property it is a warning, and an unknown one is ignored, since pools pass on what they are
   * given.
   */
  private List<SQLWarning> apply(DriverKeys keys, Session session) {
    Map<String, String> inUrl = new HashMap<>();
    for (UrlOption option : others) {
      String key = keys.nameInUrl(option.key());
      if (!keys.names().contains(key)) {
        throw SqlState.CONNECTION_FAILURE.error(
            "unknown URL option \"%s\"; the keys are %s, and those of the engine's own driver",
            option.key(), String.join(", ", KEYS));
      }
      inUrl.put(key, option.value(keys::valueInUrl));
    }
    List<SQLWarning> warnings = new ArrayList<>();
    for (String key : keys.names()) {
      String property = info.getProperty(key);
      boolean fromUrl =
          inUrl.containsKey(key) && (property == null || keys.urlOverridesProperties());
      String value = fromUrl ? inUrl.get(key) : property;
      Map<Setting<?>, Object> before = session.settings();
      try {
        if (value != null) {
          keys.apply(key, value);
        }
      } catch (SqlError e) {
        if (fromUrl) {
          throw new SqlError(e.state(), "the URL option " + key + ": " + e.getMessage());
        }
        session.restore(before);
        warnings.add(
            new SQLWarning("the property " + key + " is ignored: " + e.getMessage(), e.state()));
      }
    }
    return warnings;
  }
}
