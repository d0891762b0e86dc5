package org.patois.intrinsic;

import org.jspecify.annotations.Nullable;

/** Checks the value of a LIMIT, OFFSET or frame offset. */
public interface CountRule {
  /** Returns a count that is not negative, or null for no bound; or throws the engine's error. */
  @Nullable Long check(@Nullable Object value);
}
