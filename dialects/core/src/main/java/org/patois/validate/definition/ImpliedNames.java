package org.patois.validate.definition;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.patois.catalog.Namespace;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;

/** Names the indexes, constraints and sequences of one table, as in {@code t_a_key}. */
public final class ImpliedNames {
  private static final int MAX_LENGTH = 63;

  private final Namespace namespace;
  private final SchemaObject.Identity table;
  private final Supplier<TableDefinition> draft;

  ImpliedNames(Namespace namespace, SchemaObject.Identity table, Supplier<TableDefinition> draft) {
    this.namespace = namespace;
    this.table = table;
    this.draft = draft;
  }

  /** A name for a sequence, or for an index that is no constraint. */
  String relation(List<String> columns, String suffix) {
    return choose(columns, suffix, this::isRelation);
  }

  /** A name for a check or foreign key. */
  public String constraint(List<String> columns, String suffix) {
    return choose(columns, suffix, this::isConstraint);
  }

  /** A name for a primary or unique key. */
  String key(List<String> columns, String suffix) {
    return choose(columns, suffix, name -> isRelation(name) || isConstraint(name));
  }

  public boolean isRelation(String name) {
    return namespace.findIn(table.schema(), name) != null
        || name.equals(table.name())
        || tables()
            .flatMap(other -> other.indexes().stream())
            .anyMatch(index -> index.name().equals(name));
  }

  private boolean isConstraint(String name) {
    return tables().anyMatch(other -> other.hasConstraint(name));
  }

  private Stream<TableDefinition> tables() {
    return Stream.concat(
        Stream.of(draft.get()),
        namespace.all(TableDefinition.class).stream()
            .filter(
                other ->
                    other.identity() != table && other.identity().schema().equals(table.schema())));
  }

  private String choose(List<String> columns, String suffix, Predicate<String> taken) {
    String middle = String.join("_", columns);
    String name = join(middle, suffix);
    for (int number = 1; taken.test(name); number++) {
      name = join(middle, suffix + number);
    }
    return name;
  }

  /** Shortens the longer of the table's name and the columns' until the whole fits. */
  private String join(String middle, String suffix) {
    int room = MAX_LENGTH - suffix.length() - (middle.isEmpty() ? 1 : 2);
    int first = table.name().length();
    int second = middle.length();
    while (first + second > room) {
      if (first > second) {
        first--;
      } else {
        second--;
      }
    }
    return table.name().substring(0, first)
        + (middle.isEmpty() ? "" : "_" + middle.substring(0, second))
        + "_"
        + suffix;
  }
}
