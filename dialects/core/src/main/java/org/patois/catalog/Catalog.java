package org.patois.catalog;

import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.Sets;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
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

  public boolean has(SchemaObject.Identity identity) {
    return named(identity.name()).stream().anyMatch(object -> object.identity() == identity);
  }

  /** The objects that another catalog lacks, or has with another definition. */
  public List<SchemaObject> notIn(Catalog other) {
    Set<SchemaObject> others =
        Collections.newSetFromMap(new IdentityHashMap<>(other.objects.size()));
    others.addAll(other.objects());
    return objects().stream().filter(object -> !others.contains(object)).toList();
  }

  /** A later catalog than the one that this came from, with the changes that made this one. */
  public Catalog rebased(Catalog origin, Catalog later) {
    if (this == origin || later == origin) {
      return this == origin ? later : this;
    }
    Set<SchemaObject> gone = Sets.newIdentityHashSet();
    gone.addAll(origin.notIn(this));
    ImmutableListMultimap.Builder<String, SchemaObject> merged =
        later.retain(object -> !gone.contains(object));
    notIn(origin).forEach(added -> merged.put(Ascii.toLowerCase(added.name()), added));
    return new Catalog(merged.build());
  }

  private ImmutableListMultimap.Builder<String, SchemaObject> retain(Predicate<SchemaObject> kept) {
    ImmutableListMultimap.Builder<String, SchemaObject> builder = ImmutableListMultimap.builder();
    objects.entries().stream().filter(entry -> kept.test(entry.getValue())).forEach(builder::put);
    return builder;
  }
}
