package org.patois.engine;

import org.jspecify.annotations.Nullable;

/**
 * How a connection plans and runs. None of these changes an answer.
 *
 * @param rules whether plans are rewritten
 * @param alwaysGenerate whether even small work is compiled rather than interpreted
 * @param pushdown whether JDBC sources are given what they can compute
 * @param backend what runs queries; null for our own operators
 */
public record Options(
    boolean rules, boolean alwaysGenerate, boolean pushdown, @Nullable Backend backend) {}
