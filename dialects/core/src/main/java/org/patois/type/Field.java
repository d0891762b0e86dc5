package org.patois.type;

/** A named part of a row type. */
public record Field(String name, DataType type, Collation collation) {
  public Field(String name, DataType type) {
    this(name, type, Collation.DEFAULT);
  }
}
