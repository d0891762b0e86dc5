package org.patois.catalog;

import java.security.Identity;
import java.util.Set;
import org.patois.function.Routine;
import org.patois.syntax.Definition;

/**
 * A function written in SQL. Its body is validated at each call, for that call's types.
 *
 * @param routine what overload resolution sees
 */
public record UserFunction(
    Identity identity, Routine routine, Definition.SqlRoutine source, Set<Identity> dependencies)
    implements SchemaObject {
  @Override
  public Definition.Kind kind() {
    return Definition.Kind.FUNCTION;
  }
}
