package org.patois.catalog;

import java.security.Identity;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.patois.function.Routine;
import org.patois.session.Session;
import org.patois.syntax.Definition;

/**
 * A function written in SQL. Its body is validated at each call, for that call's types.
 *
 * @param routine what overload resolution sees
 * @param origin for an unquoted body, whose names are settled when it is defined, the settings and
 *     clock under which its constants are read
 */
public record UserFunction(
    Identity identity,
    Routine routine,
    Definition.SqlRoutine source,
    Set<Identity> dependencies,
    @Nullable Session origin)
    implements SchemaObject {
  @Override
  public Definition.Kind kind() {
    return Definition.Kind.FUNCTION;
  }
}
