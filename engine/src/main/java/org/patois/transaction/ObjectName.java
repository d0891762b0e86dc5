package org.patois.transaction;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;
import org.patois.profile.Profile;

/** What a lock on a table or another object is taken on, so that it also keeps a name free. */
record ObjectName(String schema, String key) {
  static ObjectName of(SchemaObject.Identity identity, Profile profile) {
    return new ObjectName(identity.schema(), profile.nameKey(identity.name()));
  }

  /** Another name in the same schema. */
  ObjectName beside(String name, Profile profile) {
    return new ObjectName(schema, profile.nameKey(name));
  }

  /** The names that an object takes: its own, and those of its indexes. */
  static List<ObjectName> takenBy(SchemaObject object, Profile profile) {
    ObjectName own = of(object.identity(), profile);
    List<ObjectName> names = new ArrayList<>(List.of(own));
    if (object instanceof TableDefinition table) {
      table.indexes().forEach(index -> names.add(own.beside(index.name(), profile)));
    }
    return names;
  }

  // A record's own two are slow until the JIT has seen to them, and every change calls these.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ObjectName that && key.equals(that.key) && schema.equals(that.schema);
  }

  @Override
  public int hashCode() {
    return key.hashCode();
  }
}
