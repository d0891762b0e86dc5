package org.patois.type;

/** A named part of a row type. */
public record Field(String name, DataType type) {}
