package org.patois.typing;

import java.util.List;
import org.patois.function.Routine;
import org.patois.type.DataType;

/** The overload that a call means, with an argument of the right type for each parameter. */
public record Resolved(Routine routine, List<Typed> arguments, DataType result, boolean spread) {}
