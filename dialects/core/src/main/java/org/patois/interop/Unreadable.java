package org.patois.interop;

import org.patois.error.SqlError;

/**
 * Stands in a source's row for a value that its column's type cannot hold. The error is raised only
 * if the row is wanted, as it would be had the source tested the conditions.
 */
public record Unreadable(SqlError error) {}
