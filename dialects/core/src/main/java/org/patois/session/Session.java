package org.patois.session;

import java.time.Instant;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.patois.concurrency.SessionLocks;
import org.patois.error.SqlError;
import org.patois.error.SqlState;

/** The state of one connection that functions can see: settings, clock, counters. */
@API(status = API.Status.STABLE)
public final class Session {
  private static final ThreadLocal<@Nullable Session> RUNNING = new ThreadLocal<>();

  private Map<Setting<?>, Object> settings = new IdentityHashMap<>();

  /** Unlike their values, this outlives a rollback. */
  private final Set<Setting<?>> definedSettings =
      Collections.newSetFromMap(new IdentityHashMap<>());

  private Configurer configurer =
      (setting, text, local) -> {
        throw SqlError.unsupported("changing a setting outside a connection");
      };
  private Caller caller =
      (function, arguments) -> {
        throw SqlError.unsupported("running a function's statements outside a connection");
      };
  private @Nullable SessionLocks locks;

  /** The settings whose values the connection keeps. */
  private final Map<Setting<?>, Supplier<?>> keptElsewhere = new IdentityHashMap<>(4);

  private final Random random = new Random();
  private Instant transactionStart = Instant.now();
  private Instant statementStart = transactionStart;
  private String database = "patois";
  private long lastInsertRowId;
  private long changes;
  private long totalChanges;
  private long observations;
  private final Map<Object, Long> sequenceValues = new WeakHashMap<>();

  private volatile @Nullable String cancelReason;
  private volatile @Nullable Runnable interruption;

  /** The current value of a setting. */
  @SuppressWarnings("unchecked")
  public <T> T get(Setting<T> setting) {
    return (T) settings.getOrDefault(setting, setting.initial());
  }

  /** Changes a setting at once, outside any transaction. */
  public <T> void set(Setting<T> setting, String text) {
    assign(setting, setting.parser().apply(text, get(setting)));
  }

  /** Gives a setting a value, which need not be one that SET could give it. */
  public <T> void assign(Setting<T> setting, T value) {
    settings = new IdentityHashMap<>(settings);
    settings.put(setting, value);
    definedSettings.add(setting);
  }

  /** Gives a setting the value that it had among earlier settings. */
  public void reset(Setting<?> setting, Map<Setting<?>, Object> earlier) {
    settings = new IdentityHashMap<>(settings);
    settings.put(setting, earlier.getOrDefault(setting, setting.initial()));
    definedSettings.add(setting);
  }

  /** Changes or, for null, resets a setting as the statement SET does. */
  public void configure(Setting<?> setting, @Nullable String text, boolean local) {
    configurer.configure(setting, text, local);
  }

  /** What knows the transaction that a change of a setting belongs to. */
  public interface Configurer {
    void configure(Setting<?> setting, @Nullable String text, boolean local);
  }

  /** Connects {@link #configure} to a connection. */
  public void setConfigurer(Configurer other) {
    configurer = other;
  }

  /** What runs the statements of a function written in SQL. */
  public interface Caller {
    /** Takes the function as the validator describes it, and returns a value for each row. */
    List<@Nullable Object> call(Object function, @Nullable Object[] arguments);
  }

  /** What runs functions written in SQL for this session. */
  public Caller caller() {
    return caller;
  }

  /** Connects {@link #caller} to a connection. */
  public void setCaller(Caller other) {
    caller = other;
  }

  /** This session's locks. */
  public SessionLocks locks() {
    if (locks == null) {
      throw SqlError.unsupported("a function of locks outside a connection");
    }
    return locks;
  }

  /** Connects {@link #locks} to a connection. */
  public void setLocks(SessionLocks other) {
    locks = other;
  }

  /** Has {@link #show} ask the connection for the value of a setting. */
  public <T> void showFrom(Setting<T> setting, Supplier<T> value) {
    keptElsewhere.put(setting, value);
  }

  /** The text of a setting, as SHOW gives it. */
  @SuppressWarnings("unchecked")
  public <T> String show(Setting<T> setting) {
    if (setting.isCustom() && !definedSettings.contains(setting)) {
      throw SqlState.UNDEFINED_OBJECT.error(
          "unrecognized configuration parameter \"%s\"", setting.name());
    }
    Supplier<T> kept = (Supplier<T>) keptElsewhere.get(setting);
    return setting.printer().apply(kept == null ? get(setting) : kept.get());
  }

  /** The settings as they are now. The same map is returned until one of them changes. */
  public Map<Setting<?>, Object> settings() {
    return settings;
  }

  /** A new session, with these settings. */
  public Session withSameSettings() {
    Session session = new Session();
    session.settings = settings;
    return session;
  }

  /** Goes back to what {@link #settings} gave earlier. */
  public void restore(Map<Setting<?>, Object> earlier) {
    settings = earlier;
  }

  /** Reads the clock for a new statement. */
  public void startStatement(boolean startsTransaction) {
    statementStart = Instant.now();
    if (startsTransaction) {
      transactionStart = statementStart;
    }
  }

  /** Takes the clock of a statement that began in another process. */
  @API(status = API.Status.INTERNAL)
  public void joinStatement(Instant start) {
    statementStart = start;
    transactionStart = start;
  }

  /** When the transaction began, which is what {@code now()} gives. */
  public Instant transactionStart() {
    observations++;
    return transactionStart;
  }

  /** When the running statement began. */
  public Instant statementStart() {
    observations++;
    return statementStart;
  }

  /** The source of random numbers, which a statement may seed. */
  public Random random() {
    observations++;
    return random;
  }

  /** The name of the current database. */
  public String database() {
    return database;
  }

  /** Names the current database. */
  public void setDatabase(String name) {
    database = name;
  }

  /** The row key that an INSERT last stored, or 0. */
  public long lastInsertRowId() {
    observations++;
    return lastInsertRowId;
  }

  /** Records the row key that an INSERT has stored. */
  public void setLastInsertRowId(long rowId) {
    lastInsertRowId = rowId;
  }

  /** The number of rows that the last INSERT, UPDATE or DELETE changed. */
  public long changes() {
    observations++;
    return changes;
  }

  /** The number of rows that this session has changed. */
  public long totalChanges() {
    observations++;
    return totalChanges;
  }

  /** Records the number of rows that a statement has changed. */
  public void countChanges(long rows) {
    changes = rows;
    totalChanges += rows;
  }

  /** Runs work whose rows are no changes, such as the filling of a new table. */
  public <T> T uncounted(Supplier<T> work) {
    long last = changes;
    long total = totalChanges;
    try {
      return work.get();
    } finally {
      changes = last;
      totalChanges = total;
    }
  }

  /** Asks the running statement to stop. Any thread may call this. */
  public void cancel(String reason) {
    cancelReason = reason;
    Runnable action = interruption;
    if (action != null) {
      action.run();
    }
  }

  /** Sets what stops a wait for another system, for as long as that wait lasts. */
  public void onCancel(@Nullable Runnable action) {
    interruption = action;
  }

  /** Forgets a cancellation, once its statement has ended. */
  public void clearCancel() {
    cancelReason = null;
  }

  /** Every loop whose length the user controls calls this now and then. */
  public void checkCancelled() {
    String reason = cancelReason;
    if (reason != null) {
      throw SqlState.QUERY_CANCELED.error("canceling statement due to %s", reason);
    }
  }

  /** Says whose statement this thread runs, if any, and returns whose it ran before. */
  public static @Nullable Session setRunning(@Nullable Session session) {
    Session before = RUNNING.get();
    RUNNING.set(session);
    return before;
  }

  /** {@link #checkCancelled} for a long loop that has no session at hand. */
  public static void checkRunning() {
    Session session = RUNNING.get();
    if (session != null) {
      session.checkCancelled();
    }
  }

  /** Grows whenever the clock or a counter is read: what read them must not be kept in a plan. */
  public long observations() {
    return observations;
  }

  /** The number that each sequence last gave to this session. */
  public Map<Object, Long> sequenceValues() {
    return sequenceValues;
  }
}
