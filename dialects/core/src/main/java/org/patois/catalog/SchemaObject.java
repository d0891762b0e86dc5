package org.patois.catalog;

import java.util.Set;
import org.patois.syntax.Definition;

/** Something that CREATE makes. */
public sealed interface SchemaObject
    permits TableDefinition, View, UserType, UserFunction, Sequence {
  /** Who an object is: the same through all changes to its definition. */
  final class Identity {
    private final String schema;
    private final String name;
    private Identity original = this;

    public Identity(String schema, String name) {
      this.schema = schema;
      this.name = name;
    }

    /** The identity under another name, which still owns what this one does. */
    public Identity renamed(String other) {
      Identity next = new Identity(schema, other);
      next.original = original;
      return next;
    }

    Identity original() {
      return original;
    }

    public String schema() {
      return schema;
    }

    public String name() {
      return name;
    }
  }

  Identity identity();

  default String name() {
    return identity().name();
  }

  Definition.Kind kind();

  /** The objects that cannot be dropped while this one exists. */
  default Set<Identity> dependencies() {
    return Set.of();
  }
}
