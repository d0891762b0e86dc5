package org.patois.client;

/** What JDBC metadata says of the type of a column or parameter. */
public record TypeFacts(
    int jdbcType,
    String name,
    Class<?> javaClass,
    int precision,
    int scale,
    int displaySize,
    boolean signed,
    boolean caseSensitive) {}
