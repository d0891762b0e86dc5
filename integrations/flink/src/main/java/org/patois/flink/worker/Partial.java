package org.patois.flink.worker;

import org.jspecify.annotations.Nullable;
import org.patois.flink.value.Wire;

/**
 * The state of one aggregate for one group. What comes from a checkpoint or another worker stays
 * bytes until the aggregate, which alone can read them, needs it.
 */
public final class Partial {
  /** Empty for a state that has not begun. */
  private final byte[] received;

  private @Nullable Object state;
  private @Nullable Wire wire;

  Partial() {
    this(new byte[0]);
  }

  Partial(byte[] received) {
    this.received = received;
  }

  Object state(Task<Fold> task) {
    if (state == null) {
      wire = task.wire;
      state =
          received.length == 0
              ? task.code().start(task.frame.session())
              : task.wire.unpackGraph(received);
    }
    return state;
  }

  byte[] toBytes() {
    return state == null || wire == null ? received : wire.packGraph(state);
  }
}
