package org.patois.standard.call;

import org.jspecify.annotations.Nullable;
import org.patois.execution.Execution;

/** What an operator computes, where generated code does not call a declared method itself. */
@FunctionalInterface
public interface Body {
  @Nullable Object call(@Nullable Object[] arguments, Execution execution);
}
