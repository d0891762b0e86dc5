package org.patois.flow;

import java.util.List;

/** A plan node, compiled for batches. All the state of a run is in its flow. */
interface Stage {
  /**
   * Does the work that must come before the first row, such as filling a hash table.
   *
   * @param filters rows that fail any of these will be dropped later, so they may be left out
   */
  Flow open(Run run, List<KeyFilter> filters);

  default Flow open(Run run) {
    return open(run, List.of());
  }
}
