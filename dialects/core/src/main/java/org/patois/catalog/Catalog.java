package org.patois.catalog;

import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableListMultimap;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;

/** The definitions in a database at one moment. A change makes a new catalog. */
public final class Catalog {
  public static final Catalog EMPTY = new Catalog(ImmutableListMultimap.of());

  /** By name in lower case; schemas, and dialects that mind case, choose among the few matches. */
  private final ImmutableListMultimap<String, SchemaObject> objects;

  private Catalog(ImmutableListMultimap<String, SchemaObject> objects) {
    this.objects = objects;
  }

  List<SchemaObject> named(String name) {
    return objects.get(Ascii.toLowerCase(name));
  }

  public Collection<SchemaObject> objects() {
    return objects.values();
  }

  /** Adds an object, in place of any of the same identity. */
  public Catalog with(SchemaObject added) {
    return new Catalog(
        retain(object -> object.identity() != added.identity())
            .put(Ascii.toLowerCase(added.name()), added)
            .build());
  }

  public Catalog without(Predicate<SchemaObject> dropped) {
    return new Catalog(retain(dropped.negate()).build());
  }

  private ImmutableListMultimap.Builder<String, SchemaObject> retain(Predicate<SchemaObject> kept) {
    ImmutableListMultimap.Builder<String, SchemaObject> builder = ImmutableListMultimap.builder();
    objects.entries().stream().filter(entry -> kept.test(entry.getValue())).forEach(builder::put);
    return builder;
  }
}
