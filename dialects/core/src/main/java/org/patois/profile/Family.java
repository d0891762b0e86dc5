package org.patois.profile;

import com.google.common.base.Suppliers;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Properties;
import java.util.ServiceLoader;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;

/**
 * An engine whose grammar, types and functions a profile can start from. Each is found through
 * {@link ServiceLoader}, and is written as a subclass of {@code org.patois.spi.DialectFamily}.
 */
public abstract class Family implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final Supplier<List<Family>> INSTALLED =
      Suppliers.memoize(
          () ->
              ServiceLoader.load(Family.class, Family.class.getClassLoader()).stream()
                  .map(ServiceLoader.Provider::get)
                  .toList());

  private final transient Supplier<Properties> wordings =
      Suppliers.memoize(() -> readWordings(getClass()));

  /** The families on the class path. */
  public static List<Family> installed() {
    return INSTALLED.get();
  }

  static Family named(String key) {
    return installed().stream()
        .filter(family -> family.key().equals(key))
        .findFirst()
        .orElseThrow(() -> SqlState.CONFIG_FILE_ERROR.error("no family \"%s\" is installed", key));
  }

  /** The value of {@code family} in a profile file. */
  public abstract String key();

  /** The built-in profiles. Each is a resource {@code <name>.json} beside the family's class. */
  public abstract List<String> profiles();

  /** The name by which statements know the schema that all sessions share. */
  public abstract String sharedSchemaName();

  /** The name by which statements know their session's temporary schema. */
  public abstract String temporarySchemaName();

  /** Whether the database in {@code database.schema.name} must be the session's own. */
  public boolean checksDatabaseNames() {
    return false;
  }

  /** Why a profile of this family cannot make a choice; null if it can. */
  public @Nullable String objectionTo(Choice choice) {
    return null;
  }

  /** An error in this engine's words. */
  final SqlError error(Problem problem, @Nullable Object... arguments) {
    return problem.error(wordings.get().getProperty(problem.name()), arguments);
  }

  /** The resource {@code wordings.properties} beside a class adds to those of its superclass. */
  private static Properties readWordings(Class<?> family) {
    Properties words =
        family == Family.class ? new Properties() : readWordings(family.getSuperclass());
    try (InputStream in = family.getResourceAsStream("wordings.properties")) {
      if (in != null) {
        words.load(in);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return words;
  }

  /** A JVM has one instance of each family, so that they compare by identity. */
  protected final Object readResolve() {
    return named(key());
  }
}
