package org.patois.host;

import java.util.NoSuchElementException;
import org.apache.calcite.linq4j.Enumerator;
import org.jspecify.annotations.Nullable;
import org.patois.engine.Engine;
import org.patois.error.SqlError;
import org.patois.execution.Rows;

/** Our rows, for Calcite's enumerable operators. */
public final class RowEnumerator implements Enumerator<@Nullable Object[]> {
  private final Runnable release;
  private volatile Rows rows;
  private @Nullable Object @Nullable [] current;

  public RowEnumerator(Rows rows, Runnable release) {
    this.rows = rows;
    this.release = release;
  }

  @Override
  public boolean moveNext() {
    current = null;
    try {
      current = rows.next();
      return current != null;
    } catch (RuntimeException | VirtualMachineError e) {
      throw Engine.translate(e);
    } finally {
      if (current == null) {
        close();
      }
    }
  }

  @Override
  public @Nullable Object[] current() {
    if (current == null) {
      throw new NoSuchElementException();
    }
    return current;
  }

  @Override
  public void reset() {
    throw SqlError.unsupported("going back to the first row");
  }

  @Override
  public void close() {
    rows = Rows.NONE;
    release.run();
  }

  public boolean isClosed() {
    return rows == Rows.NONE;
  }
}
