package org.patois.execution;

import static java.util.Objects.requireNonNull;

import java.util.IdentityHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.TableDefinition;
import org.patois.eval.Frame;
import org.patois.session.Session;
import org.patois.storage.KeyRange;
import org.patois.storage.Snapshot;
import org.patois.storage.TableData;
import org.patois.transaction.Workspace;

/** One run of a statement. It reads the database as it was when the statement started. */
public final class Execution extends Frame implements AutoCloseable {
  private final Snapshot snapshot;
  private final @Nullable Changes changes;
  private final @Nullable Workspace workspace;
  private @Nullable Map<Object, Resource> resources;
  private @Nullable Budget budget;

  /** A run outside any transaction. */
  public Execution(
      Session session,
      @Nullable Object[] parameters,
      Snapshot snapshot,
      @Nullable Changes changes) {
    this(session, parameters, snapshot, changes, null);
  }

  public Execution(
      Session session,
      @Nullable Object[] parameters,
      Snapshot snapshot,
      @Nullable Changes changes,
      @Nullable Workspace workspace) {
    super(session, parameters);
    this.workspace = workspace;
    this.snapshot = snapshot;
    this.changes = changes;
  }

  /** Rows are to be read through {@link #table}, which tells a serializable transaction of it. */
  public Snapshot snapshot() {
    return snapshot;
  }

  /** A table that is read whole. */
  public TableData table(TableDefinition definition) {
    return table(definition, null, KeyRange.ALL);
  }

  /** A table of which only the rows in a range of an index matter. */
  public TableData table(TableDefinition definition, @Nullable String index, KeyRange range) {
    TableData data = snapshot.table(definition);
    if (workspace != null) {
      workspace.noteRead(data, index, range);
    }
    return data;
  }

  /** The run of a part of this one's query, in the same transaction. */
  public Execution nested(@Nullable Object[] parameters) {
    return new Execution(session(), parameters, snapshot, null, workspace);
  }

  /** Says whose budget the row operators now spend, if any, and returns whose it was. */
  @Nullable Budget setBudget(@Nullable Budget other) {
    Budget before = budget;
    budget = other;
    return before;
  }

  /** Notes that some rows are about to be read. */
  void charge(long rows) {
    if (budget != null) {
      budget.charge(rows);
    }
  }

  boolean paysAsItGoes() {
    return budget != null && budget.paysAsItGoes();
  }

  Workspace workspace() {
    return requireNonNull(workspace);
  }

  Changes changes() {
    return requireNonNull(changes);
  }

  /** What a run holds until it ends. */
  public interface Resource {
    void close();
  }

  private Map<Object, Resource> resources() {
    if (resources == null) {
      resources = new IdentityHashMap<>();
    }
    return resources;
  }

  /** The resource under a key, which is opened at its first use. */
  @SuppressWarnings("unchecked")
  <T extends Resource> T resource(Object key, Supplier<T> opener) {
    return (T) resources().computeIfAbsent(key, absent -> opener.get());
  }

  /**
   * Holds a resource, and closes the one that had its key: an operator that restarts is done with
   * it.
   */
  public void replace(Object key, Resource resource) {
    Resource old = resources().put(key, resource);
    if (old != null) {
      old.close();
    }
  }

  @Override
  public void close() {
    if (resources != null && !resources.isEmpty()) {
      Resource next = resources.remove(resources.keySet().iterator().next());
      try {
        next.close();
      } finally {
        close();
      }
    }
  }
}
