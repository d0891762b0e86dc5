package org.patois.session;

import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * A run-time parameter, changed by SET or PRAGMA.
 *
 * @param name as SHOW spells it; looked up without regard to case
 * @param initial the value in a new session
 * @param parser reads new text, given the value so far; throws an SqlError on bad text
 * @param printer the text that SHOW gives
 */
public record Setting<T>(
    String name, T initial, BiFunction<String, T, T> parser, Function<T, String> printer) {}
