package org.patois.engine;

import org.jspecify.annotations.Nullable;
import org.patois.execution.Codegen;

/**
 * How a connection plans and runs. None of these changes an answer.
 *
 * @param rules whether plans are rewritten
 * @param pushdown whether JDBC sources are given what they can compute
 * @param backend what runs queries; null for our own operators
 * @param threads the most that one query runs on
 */
public record Options(
    boolean rules, Codegen codegen, boolean pushdown, @Nullable Backend backend, int threads) {}
