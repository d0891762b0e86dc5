package org.patois.concurrency;

/**
 * One row of a table of lock modes.
 *
 * @param marks an X for each mode, in its enum's order, that another transaction cannot have
 *     meanwhile
 */
record Conflicts<M extends Enum<M>>(String marks) {
  @SuppressWarnings("EnumOrdinal")
  boolean include(M mode) {
    return marks.charAt(mode.ordinal()) == 'X';
  }
}
