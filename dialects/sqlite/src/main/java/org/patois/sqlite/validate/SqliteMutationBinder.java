package org.patois.sqlite.validate;

import com.google.common.collect.Maps;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.SqlNode;
import org.patois.catalog.Column;
import org.patois.catalog.Namespace;
import org.patois.catalog.TableDefinition;
import org.patois.error.SqlState;
import org.patois.intrinsic.CoreLibrary;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Modification;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.plan.Sorting;
import org.patois.plan.TableRead;
import org.patois.syntax.Mutation;
import org.patois.syntax.OnConflict;
import org.patois.syntax.Queries;
import org.patois.syntax.Star;
import org.patois.typing.Typed;
import org.patois.validate.Binding;
import org.patois.validate.change.MutationBinder;
import org.patois.validate.definition.Relationship;
import org.patois.validate.query.FromBinder;
import org.patois.validate.scope.Attribute;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Level;
import org.patois.validate.scope.Range;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.Source;

/** SQLite's INSERT, UPDATE and DELETE. */
final class SqliteMutationBinder extends MutationBinder {
  SqliteMutationBinder(Scope outer, Mutation mutation) {
    super(outer, mutation);
  }

  /** RETURNING knows the table alone, and not by its alias: see the manual's "RETURNING". */
  @Override
  protected Source returned(Source changed) {
    requireSoundForeignKeys();
    if (mutation.returning().stream()
        .anyMatch(item -> item.value() instanceof Star star && !star.qualifier().isEmpty())) {
      throw SqlState.SYNTAX_ERROR.error("RETURNING may not use \"TABLE.*\" wildcards");
    }
    return Source.of(changed.plan(), target.range());
  }

  /** SQLite accepts a foreign key that matches nothing, until a statement would have to use it. */
  private void requireSoundForeignKeys() {
    if (!binding.environment.session().get(CoreLibrary.FOREIGN_KEYS)) {
      return;
    }
    Namespace namespace = binding.namespace();
    boolean update = kind == Modification.Kind.UPDATE;
    boolean oneNewRow =
        mutation.action() instanceof Mutation.Insert insert
            && mutation.onConflict != OnConflict.REPLACE
            && mutation.returning().isEmpty()
            && insert.upserts().stream().allMatch(upsert -> upsert.assignments().isEmpty())
            && (insert.source() == null
                || (insert.source() instanceof Queries.Values values && values.rows().size() == 1));
    for (TableDefinition child : namespace.all(TableDefinition.class)) {
      for (TableDefinition.ForeignKey key : child.foreignKeys()) {
        boolean asChild =
            child == table && (!update || key.columns().stream().anyMatch(assignments::isUpdated));
        boolean asParent =
            !oneNewRow
                && Relationship.parent(child, key, namespace) == table
                && (!update
                    || Relationship.referenced(key, table, binding.profile).stream()
                        .anyMatch(column -> column >= 0 && assignments.isUpdated(column)));
        if (asChild || asParent) {
          Relationship.resolve(child, key, namespace, typing);
        }
      }
    }
  }

  /** ORDER BY only picks the rows for LIMIT, as the manual's page on UPDATE says. */
  @Override
  protected RelNode inChangeOrder(RelNode picked) {
    return Sorting.of(picked, table.scanOrder());
  }

  /** REPLACE and the actions of foreign keys follow each row at once. */
  @Override
  protected boolean mayChangeRowsAhead() {
    return mutation.onConflict == OnConflict.REPLACE
        || table.indexes().stream().anyMatch(index -> index.onConflict() == OnConflict.REPLACE)
        || (!table.foreignKeys().isEmpty()
            && binding.environment.session().get(CoreLibrary.FOREIGN_KEYS));
  }

  @Override
  protected Source others(Source own, SqlNode from, Level level) {
    Source other = new FromBinder(outer, level).bind(from, outer);
    if (other.ranges().stream()
        .anyMatch(
            item ->
                item.object() == table && binding.profile.sameName(item.name(), range.name()))) {
      throw Binding.at(
          from,
          SqlState.DUPLICATE_ALIAS.error(
              "target object/alias may not appear in FROM clause: %s", range.name()));
    }
    return other;
  }

  /** SQLite sorts a query of the rows' keys, so a number means a column of the key. */
  @Override
  protected List<Typed> numberedColumns() {
    return Exprs.columns(Key.values(table.scanOrder())).stream()
        .mapToObj(i -> typing.read(table.columns().get(i), i))
        .toList();
  }

  /** SQLite looks for the rowid before it applies affinities, unless something has needed them. */
  @Override
  protected Modification insertion(Mutation.Insert insert, List<Modification.Upsert> upserts) {
    boolean late =
        !upserts.isEmpty()
            && upserts.get(0).indexes().contains(SqliteIndexBinder.ROW_KEY)
            && table.checks().isEmpty()
            && table.columns().stream().noneMatch(Column::isComputed);
    SqliteAssignments filler = new SqliteAssignments(target, binding, late);
    Modification.Clauses clauses = insertClauses(upserts, late ? filler.conversions() : List.of());
    return new Modification(buffered(rows(insert, filler)), kind, table, clauses);
  }

  /**
   * With RETURNING, or from the table itself, SQLite computes all rows first. That shows in
   * last_insert_rowid().
   */
  private RelNode buffered(RelNode rows) {
    boolean waits =
        Plans.has(rows, Expr.Trait.VOLATILE)
            && (!mutation.returning().isEmpty()
                || Plans.contains(
                    rows, node -> node instanceof TableRead read && read.relation == table));
    return waits ? Sorting.of(rows, List.of(typing.key(Typed.of(typing.truth(true))))) : rows;
  }

  /** The excluded values have no affinity or collation, and a table of that name hides them. */
  @Override
  protected Scope conflictScope(Range excluded) {
    UnaryOperator<Attribute> bare =
        column -> new Attribute(column.name(), Typed.of(column.value().rex()));
    Range values =
        binding.profile.sameName(range.name(), "excluded")
            ? new Range("", List.of())
            : new Range(
                excluded.name(),
                excluded.attributes().stream().map(bare).toList(),
                table,
                Map.copyOf(Maps.transformValues(excluded.hidden(), bare::apply)));
    return outer
        .over(new Source(RowList.unit(binding.cluster), List.of(values), List.of()), Clause.WHERE)
        .over(Source.of(RowList.unit(binding.cluster), range), Clause.WHERE);
  }
}
