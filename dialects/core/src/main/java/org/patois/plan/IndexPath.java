package org.patois.plan;

import com.google.common.base.Joiner;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Searches that together find every row that a scan must give, and perhaps others.
 *
 * @param partner null; or the slot under which a join offers rows of its other side. The values of
 *     the probes are then over such a row, and the path finds only what may match it
 */
public record IndexPath(@Nullable Slot partner, List<IndexProbe> probes) {
  @Override
  public String toString() {
    return Joiner.on(" OR ").join(probes) + (partner == null ? "" : " FOR " + partner);
  }
}
