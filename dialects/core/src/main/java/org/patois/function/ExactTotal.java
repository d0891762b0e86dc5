package org.patois.function;

/**
 * The state of an aggregate that needs only the sum and the count of exact numbers. An engine may
 * then add those up itself, and need no object for each group.
 */
public interface ExactTotal {
  /** Takes in some numbers of one scale, whose sum has these digits. */
  void addTotal(long digits, int scale, long count);
}
