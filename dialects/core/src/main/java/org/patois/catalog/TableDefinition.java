package org.patois.catalog;

import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import java.security.Identity;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Key;
import org.patois.plan.Relation;
import org.patois.profile.Profile;
import org.patois.syntax.Definition;
import org.patois.type.DataType;

/**
 * A table's columns and constraints. Its rows are kept elsewhere, under its identity.
 *
 * @param rowKey the column that holds SQLite's rowid, or -1
 * @param scanOrder the order in which rows are read; empty for that of insertion
 */
public record TableDefinition(
    Identity identity,
    List<Column> columns,
    DataType rowType,
    List<Index> indexes,
    List<Check> checks,
    List<ForeignKey> foreignKeys,
    int rowKey,
    List<Key> scanOrder,
    Set<Identity> dependencies)
    implements SchemaObject, Relation {

  /** A CHECK constraint, over the table's row. */
  public record Check(String name, RexNode condition) {}

  /**
   * A foreign key. SQLite lets it name a table that does not exist yet, so it is resolved when
   * used.
   *
   * @param parentColumns empty for the parent's primary key
   * @param number greater than that of every key that was there before
   */
  public record ForeignKey(
      String name,
      List<Integer> columns,
      String parent,
      List<String> parentColumns,
      Definition.Reference rules,
      long number) {
    public ForeignKey over(List<Integer> others) {
      return new ForeignKey(name, others, parent, parentColumns, rules, number);
    }

    public ForeignKey to(String table, List<String> referenced) {
      return new ForeignKey(name, columns, table, referenced, rules, number);
    }
  }

  @Override
  public String name() {
    return identity.name();
  }

  @Override
  public Definition.Kind kind() {
    return Definition.Kind.TABLE;
  }

  @Override
  public List<DataType> columnTypes() {
    return columns.stream().map(Column::type).toList();
  }

  public @Nullable Index primaryKey() {
    return indexes.stream().filter(Index::isPrimary).findFirst().orElse(null);
  }

  public boolean hasConstraint(String name) {
    return checks.stream().anyMatch(check -> check.name.equals(name))
        || foreignKeys.stream().anyMatch(key -> key.name.equals(name))
        || indexes.stream().anyMatch(index -> index.constraint() && index.name().equals(name));
  }

  public boolean canDefer(String constraint) {
    return foreignKeys.stream()
            .anyMatch(
                key ->
                    key.name.equals(constraint)
                        && key.rules.timing() != Definition.Timing.IMMEDIATE)
        || indexes.stream()
            .anyMatch(index -> index.isDeferrable() && index.name().equals(constraint));
  }

  /** The position of a visible column, or -1. */
  public int position(String column, Profile profile) {
    return Iterables.indexOf(
        columns, candidate -> !candidate.hidden() && profile.sameName(candidate.name(), column));
  }

  public TableDefinition dependingOn(Set<Identity> more) {
    return new TableDefinition(
        identity,
        columns,
        rowType,
        indexes,
        checks,
        foreignKeys,
        rowKey,
        scanOrder,
        Set.copyOf(Sets.union(dependencies, more)));
  }

  public TableDefinition withIndexes(List<Index> others) {
    return new TableDefinition(
        identity,
        columns,
        rowType,
        List.copyOf(others),
        checks,
        foreignKeys,
        rowKey,
        scanOrder,
        dependencies);
  }

  /** What remains when a table that this one refers to is dropped with CASCADE. */
  public TableDefinition withoutReferencesTo(String parent) {
    return withForeignKeys(foreignKeys.stream().filter(key -> !key.parent.equals(parent)).toList());
  }

  public TableDefinition withForeignKeys(List<ForeignKey> others) {
    return new TableDefinition(
        identity, columns, rowType, indexes, checks, others, rowKey, scanOrder, dependencies);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  @Override
  public int hashCode() {
    return identity.hashCode();
  }
}
