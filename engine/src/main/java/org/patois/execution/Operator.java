package org.patois.execution;

/** A compiled plan node. All the state of a run is in its {@link Rows} and its execution. */
@FunctionalInterface
public interface Operator {
  Rows open(Execution execution);
}
