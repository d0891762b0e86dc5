package org.patois.concurrency;

import org.jspecify.annotations.Nullable;

/**
 * What BEGIN or SET TRANSACTION asks for. A null part stays as it is.
 *
 * @param deferrable whether a serializable reader waits for a snapshot on which it cannot fail
 */
public record TransactionMode(
    @Nullable Isolation isolation, @Nullable Boolean readOnly, @Nullable Boolean deferrable) {
  public static final TransactionMode UNCHANGED = new TransactionMode(null, null, null);
}
