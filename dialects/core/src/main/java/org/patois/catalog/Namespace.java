package org.patois.catalog;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.profile.Profile;

/**
 * A catalog as one session sees it: its own temporary objects first, then the shared ones.
 *
 * @param temporarySchema a name that no other session has
 */
public record Namespace(
    Catalog catalog, Profile profile, String temporarySchema, HostTable.Finder hosts) {
  public static final String SHARED_SCHEMA = "";

  public Namespace with(Catalog other) {
    return new Namespace(other, profile, temporarySchema, hosts);
  }

  /** The name by which statements know the shared schema. */
  public String defaultSchemaName() {
    return profile.family().sharedSchemaName();
  }

  /** The schema that a qualifier means, or null if it is none of ours. */
  public @Nullable String schema(String qualifier) {
    if (profile.sameName(qualifier, defaultSchemaName())) {
      return SHARED_SCHEMA;
    }
    return profile.sameName(qualifier, profile.family().temporarySchemaName())
        ? temporarySchema
        : null;
  }

  /** The table, view, type or sequence of a name. */
  public @Nullable SchemaObject find(List<String> names) {
    String name = names.get(names.size() - 1);
    if (names.size() > 1) {
      String schema = schema(names.get(names.size() - 2));
      return schema == null ? null : findIn(schema, name);
    }
    SchemaObject temporary = findIn(temporarySchema, name);
    if (temporary != null) {
      return temporary;
    }
    SchemaObject shared = findIn(SHARED_SCHEMA, name);
    if (shared != null && hosts instanceof SearchedSchemas searched) {
      searched.checkNotHidden(defaultSchemaName(), name);
    }
    return shared;
  }

  public @Nullable SchemaObject findIn(String schema, String name) {
    for (SchemaObject object : catalog.named(name)) {
      if (!(object instanceof UserFunction)
          && object.identity().schema().equals(schema)
          && profile.sameName(object.name(), name)) {
        return object;
      }
    }
    return null;
  }

  public List<UserFunction> functions(String name) {
    List<UserFunction> found = new ArrayList<>();
    for (SchemaObject object : catalog.named(name)) {
      if (object instanceof UserFunction function
          && function.name().equals(name)
          && isVisible(function)) {
        found.add(function);
      }
    }
    return found;
  }

  private boolean isVisible(SchemaObject object) {
    String schema = object.identity().schema();
    return schema.equals(SHARED_SCHEMA) || schema.equals(temporarySchema);
  }

  /** Every object of a kind that this session can see. */
  public <T extends SchemaObject> List<T> all(Class<T> kind) {
    return catalog.objects().stream()
        .filter(this::isVisible)
        .filter(kind::isInstance)
        .map(kind::cast)
        .toList();
  }

  /** The table that has an index of this name. */
  public @Nullable TableDefinition ownerOfIndex(String index) {
    return all(TableDefinition.class).stream()
        .filter(
            table -> table.indexes().stream().anyMatch(own -> profile.sameName(own.name(), index)))
        .findFirst()
        .orElse(null);
  }
}
