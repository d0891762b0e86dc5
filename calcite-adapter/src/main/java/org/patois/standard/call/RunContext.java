package org.patois.standard.call;

import org.apache.calcite.DataContext;
import org.patois.execution.Execution;

/** A context that brings its own session, parameters and snapshot. */
public interface RunContext extends DataContext {
  Execution execution();
}
