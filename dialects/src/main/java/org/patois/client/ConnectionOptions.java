package org.patois.client;

import java.util.Properties;
import java.util.function.Function;
import java.util.function.Predicate;
import org.patois.session.Session;
import org.patois.session.Setting;

/** How a connection starts. Its driver's keys fill this in before the first statement. */
public final class ConnectionOptions {
  public final Session session;
  public final Properties clientInfo = new Properties();

  /** Whether the connection's model has a schema of some name. */
  public final Predicate<String> modelHasSchema;

  private final Function<String, Setting<?>> settings;

  public JavaValues values;

  /** The first value of {@link java.sql.Connection#isReadOnly}. */
  public boolean readOnly;

  public ReadOnlyScope readOnlyScope = ReadOnlyScope.TRANSACTIONS;

  /** Whether every change is refused, whatever {@code setReadOnly} says. */
  public boolean neverWrites;

  /**
   * Whether a transaction takes the writers' lock as it begins, rather than at its first change.
   */
  public boolean locksOnBegin;

  public boolean keepsGeneratedKeys = true;
  public int queryTimeoutSeconds;
  public int fetchSize;

  /** Where a read-only connection refuses changes. */
  public enum ReadOnlyScope {
    NOWHERE,
    TRANSACTIONS,
    EVERYWHERE
  }

  public ConnectionOptions(
      Session session,
      JavaValues values,
      Function<String, Setting<?>> settings,
      Predicate<String> modelHasSchema) {
    this.session = session;
    this.values = values;
    this.settings = settings;
    this.modelHasSchema = modelHasSchema;
  }

  /** Gives a setting the value that the session starts with, and that RESET goes back to. */
  public void set(String setting, String text) {
    session.set(settings.apply(setting), text);
  }
}
