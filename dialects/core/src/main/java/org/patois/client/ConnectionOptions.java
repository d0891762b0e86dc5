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

  private JavaValues values;

  /** The first value of {@link java.sql.Connection#isReadOnly}. */
  private boolean readOnly;

  private ReadOnlyScope readOnlyScope = ReadOnlyScope.TRANSACTIONS;

  /** Whether every change is refused, whatever {@code setReadOnly} says. */
  private boolean neverWrites;

  /**
   * Whether a transaction takes the writers' lock as it begins, rather than at its first change.
   */
  private boolean locksOnBegin;

  private boolean keepsGeneratedKeys = true;
  private int queryTimeoutSeconds;
  private int fetchSize;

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

  public void setValues(JavaValues values) {
    this.values = values;
  }

  public void setReadOnly(boolean readOnly) {
    this.readOnly = readOnly;
  }

  public void setReadOnlyScope(ReadOnlyScope readOnlyScope) {
    this.readOnlyScope = readOnlyScope;
  }

  public void setLocksOnBegin(boolean locksOnBegin) {
    this.locksOnBegin = locksOnBegin;
  }

  public void setKeepsGeneratedKeys(boolean keepsGeneratedKeys) {
    this.keepsGeneratedKeys = keepsGeneratedKeys;
  }

  public void setQueryTimeoutSeconds(int queryTimeoutSeconds) {
    this.queryTimeoutSeconds = queryTimeoutSeconds;
  }

  public void setFetchSize(int fetchSize) {
    this.fetchSize = fetchSize;
  }

  /** Several keys can ask for this, and none takes it back. */
  public void forbidWritesIf(boolean asked) {
    neverWrites |= asked;
  }

  public int fetchSize() {
    return fetchSize;
  }

  public boolean keepsGeneratedKeys() {
    return keepsGeneratedKeys;
  }

  public boolean locksOnBegin() {
    return locksOnBegin;
  }

  public boolean neverWrites() {
    return neverWrites;
  }

  public int queryTimeoutSeconds() {
    return queryTimeoutSeconds;
  }

  public boolean readOnly() {
    return readOnly;
  }

  public ReadOnlyScope readOnlyScope() {
    return readOnlyScope;
  }

  public JavaValues values() {
    return values;
  }
}
