package org.patois.execution;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Frame;
import org.patois.session.Session;
import org.patois.storage.Snapshot;

/** One run of a statement. It reads the database as it was when the statement started. */
public final class Execution extends Frame implements AutoCloseable {
  private final Snapshot snapshot;
  private final @Nullable Changes changes;
  private @Nullable List<Runnable> cleanUps;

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

  /** Registers the release of something that an operator may not read to its end. */
  public void onClose(Runnable cleanUp) {
    if (cleanUps == null) {
      cleanUps = new ArrayList<>();
    }
    cleanUps.add(cleanUp);
  }

  @Override
  public void close() {
    if (cleanUps != null) {
      cleanUps.forEach(Runnable::run);
      cleanUps = null;
    }
  }
}
