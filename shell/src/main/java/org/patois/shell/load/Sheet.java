package org.patois.shell.load;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A file's table.
 *
 * @param types the SQL type of each column
 * @param rows each value as the text that its type reads
 * @param notes what was left out of the file
 */
public record Sheet(
    List<String> names,
    List<String> types,
    long size,
    Iterable<List<@Nullable String>> rows,
    List<String> notes) {}
