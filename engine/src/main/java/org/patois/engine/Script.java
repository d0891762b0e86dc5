package org.patois.engine;

import java.util.List;

/** Parsed text: its statements, and how many parameters they have. */
public record Script(String text, List<ParsedStatement> statements, int parameterCount) {}
