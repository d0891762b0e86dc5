package org.patois.execution;

/** When a plan is compiled to Java and run as a flow, rather than interpreted row by row. */
public enum Codegen {
  /** Where there are enough rows to pay for it. */
  AUTO,
  ALWAYS,
  NEVER
}
