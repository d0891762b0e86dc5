package org.patois.catalog;

import java.security.Identity;
import java.util.Set;
import org.patois.syntax.Definition;
import org.patois.type.DataType;

/** A composite or enum type. */
public record UserType(Identity identity, DataType type, Set<Identity> dependencies)
    implements SchemaObject {
  @Override
  public Definition.Kind kind() {
    return Definition.Kind.TYPE;
  }
}
