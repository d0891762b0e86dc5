package org.patois.interop;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Operation;
import org.patois.type.DataType;

/**
 * Writes a dialect's calls and values in the SQL of its own engine. Each method gives null where
 * that SQL might mean something else.
 */
public interface Speller {
  /** Takes the SQL of each argument. */
  @Nullable String call(Operation.Invoke call, List<String> arguments);

  /** What stands before the parentheses in a call of an aggregate. */
  @Nullable String aggregate(Operation.Invoke call);

  @Nullable String constant(@Nullable Object value, DataType type);

  /** A value with its type made explicit, so that the engine picks the overload that we did. */
  @Nullable String typed(String value, DataType type);

  /** A value that is never NULL, and equals another where the given ones are not distinct. */
  @Nullable String nullSafeKey(String value, DataType type);
}
