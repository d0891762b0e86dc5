package org.patois.flow;

import org.jspecify.annotations.Nullable;
import org.patois.batch.Batch;

/** Gives batches, none of which is empty. Each holds until the next is asked for. */
interface Batches {
  /** Null at the end of a part. There may be more once the reader has moved to another. */
  @Nullable Batch next();
}
