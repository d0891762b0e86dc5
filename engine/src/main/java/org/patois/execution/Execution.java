package org.patois.execution;

import static java.util.Objects.requireNonNull;

import java.util.IdentityHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Frame;
import org.patois.session.Session;
import org.patois.storage.Snapshot;

/** One run of a statement. It reads the database as it was when the statement started. */
public final class Execution extends Frame implements AutoCloseable {
  private final Snapshot snapshot;
  private final @Nullable Changes changes;
  private @Nullable Map<Object, Resource> resources;

  public Execution(
      Session session,
      @Nullable Object[] parameters,
      Snapshot snapshot,
      @Nullable Changes changes) {
    super(session, parameters);
    this.snapshot = snapshot;
    this.changes = changes;
  }

  public Snapshot snapshot() {
    return snapshot;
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
