package org.patois.plan;

/**
 * A place for a value that one part of a plan sets and another reads: an outer column within a
 * sub-query, or the rows of a WITH item. Slots are told apart by identity.
 */
public final class Slot {
  private final String name;

  public Slot(String name) {
    this.name = name;
  }

  @Override
  public String toString() {
    return name;
  }
}
