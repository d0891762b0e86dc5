package org.patois.validate;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.Index;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;
import org.patois.catalog.View;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.plan.Deduplication;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Modification;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.plan.TableRead;
import org.patois.syntax.Form;
import org.patois.syntax.FromItem;
import org.patois.syntax.Mutation;
import org.patois.syntax.Phrase;
import org.patois.type.DataType;
import org.patois.type.Ordering;
import org.patois.typing.Typed;
import org.patois.typing.Typing;

/** Validates INSERT, UPDATE and DELETE. */
final class MutationBinder {
  private final Scope outer;
  private final Binding binding;
  private final Typing typing;
  private final Mutation mutation;
  private final TableDefinition table;
  private final Range range;
  private final Assignments assignments;

  MutationBinder(Scope outer, Mutation mutation) {
    this.outer = outer;
    this.binding = outer.binding;
    this.typing = binding.typing;
    this.mutation = mutation;
    FromItem target = mutation.table();
    this.table = Binding.within(target, () -> writable((SqlIdentifier) target.get(0), binding));
    FromBinder.checkIndex(table, target.index, binding);
    this.range =
        FromBinder.range(
            table, Objects.requireNonNullElse(target.alias.name(), table.name()), typing);
    this.assignments = new Assignments(table, binding);
  }

  static TableDefinition writable(SqlIdentifier name, Binding binding) {
    SchemaObject object = binding.namespace().find(name.names);
    if (object instanceof TableDefinition table) {
      return table;
    } else if (object instanceof View) {
      throw binding.error(Problem.MODIFY_VIEW, object.name());
    } else if (object == null && binding.namespace().hosts().find(name.names) != null) {
      throw SqlError.unsupported("changing a host's table");
    }
    throw object == null
        ? binding.error(Problem.NO_SUCH_TABLE, String.join(".", name.names))
        : SqlState.WRONG_OBJECT_TYPE.error("\"%s\" is not a table", object.name());
  }

  Query bind() {
    Source changed =
        mutation.action instanceof Mutation.Insert insert
            ? insert(insert)
            : mutation.action instanceof Mutation.Merge merge
                ? new MergeBinder(outer, table, range, merge).bind()
                : change((Mutation.Change) mutation.action);
    SelectList returning =
        new SelectList(
            outer.over(
                binding.sqlite ? Source.of(changed.plan(), range) : changed, Clause.RETURNING),
            mutation.returning,
            List.of());
    return new Query(
        Plans.project(changed.plan(), returning.values()), returning.outputs(), List.of());
  }

  private Source change(Mutation.Change change) {
    Level level = new Level();
    Source source = Source.of(TableRead.whole(binding.cluster, table, true), range);
    SqlNode from = change.from();
    if (from != null) {
      // PostgreSQL finds the target for a LATERAL item, only to refuse it.
      Boundary edge = new Boundary(true);
      Source other =
          new FromBinder(outer, level)
              .bind(
                  from,
                  binding.sqlite ? outer : outer.over(source, level, Clause.FROM).behind(edge));
      if (!edge.slots.isEmpty()) {
        throw Binding.at(
            from,
            SqlState.INVALID_COLUMN_REFERENCE.error(
                "invalid reference to FROM-clause entry for table \"%s\"", range.name()));
      }
      Source both = JoinBinder.beside(binding, source, other);
      source =
          new Source(
              Plans.join(source.plan(), other.plan(), typing.truth(true), JoinRelType.INNER),
              both.ranges(),
              both.columns());
    }
    RelNode plan =
        Plans.filter(
            source.plan(),
            FromBinder.conditions(outer.over(source, level, Clause.WHERE), change.where()));
    if (from != null) {
      plan =
          new Deduplication(
              plan,
              List.of(
                  new Key(
                      Plans.column(plan, table.columns().size()), Ordering.NATURAL, false, false)));
    }
    boolean update = !change.assignments().isEmpty();
    if (update) {
      List<RexNode> values = Plans.columns(plan);
      values.addAll(assignments.update(change.assignments(), outer.over(source, Clause.UPDATE)));
      plan = Plans.project(plan, values);
    }
    return new Source(
        new Modification(
            plan,
            update ? Modification.Kind.UPDATE : Modification.Kind.DELETE,
            table,
            mutation.onConflict,
            List.of()),
        source.ranges(),
        source.columns());
  }

  private Source insert(Mutation.Insert insert) {
    SqlNode source = insert.source();
    RelNode rows;
    if (source == null) {
      rows =
          new RowList(
              binding.cluster,
              table.columnTypes(),
              List.of(table.columns().stream().map(Column::defaultValue).toList()));
    } else if (source instanceof Phrase values && values.form() == Form.VALUES) {
      rows = valuesRows(insert, values);
    } else {
      List<@Nullable DataType> desired = new ArrayList<>();
      table
          .columns()
          .forEach(column -> desired.add(assignments.insertedType(insert, desired.size())));
      Query query = new QueryBinder(outer.behind(new Boundary(false)), desired).bind(source);
      List<@Nullable Typed> values = new ArrayList<>();
      query.columns().forEach(column -> values.add(column.value()));
      rows =
          Plans.project(
              query.plan(),
              assignments.insert(insert, values, List.of(), outer.over(Clause.VALUES)));
    }
    List<Modification.Upsert> upserts =
        insert.overwrite()
            ? List.of(overwrite(insert))
            : insert.upserts().stream().map(this::upsert).toList();
    return Source.of(
        new Modification(rows, Modification.Kind.INSERT, table, mutation.onConflict, upserts),
        range);
  }

  private RelNode valuesRows(Mutation.Insert insert, Phrase values) {
    Scope scope =
        outer.over(
            values.operandCount() == 1 && !binding.sqlite ? Clause.SINGLE_ROW : Clause.VALUES);
    List<List<RexNode>> rows = new ArrayList<>();
    for (SqlNode node : values.getOperandList()) {
      Phrase row = (Phrase) node;
      if (row.operandCount() != ((Phrase) values.get(0)).operandCount()) {
        throw Binding.at(row, binding.error(Problem.VALUES_LENGTHS_DIFFER));
      }
      List<@Nullable Typed> cells = new ArrayList<>();
      for (SqlNode cell : row.getOperandList()) {
        cells.add(
            Form.of(cell) == Form.DEFAULT
                ? null
                : scope.expressions().value(cell, assignments.insertedType(insert, cells.size())));
      }
      rows.add(
          Binding.within(
              row, () -> assignments.insert(insert, cells, row.getOperandList(), scope)));
    }
    List<RexNode> first = rows.get(0);
    return Expr.anyHas(first, Expr.Trait.RETURNS_SET)
        ? Plans.project(SetBinder.plan(RowList.unit(binding.cluster), first, typing), first)
        : new RowList(binding.cluster, table.columnTypes(), rows);
  }

  /** UPSERT replaces the columns that it names in the row with the same primary key. */
  private Modification.Upsert overwrite(Mutation.Insert insert) {
    Index primary = table.primaryKey();
    List<Integer> named = insert.targets().stream().map(assignments::position).toList();
    int width = table.columns().size();
    List<RexNode> row =
        IntStream.range(0, width)
            .<RexNode>mapToObj(
                i ->
                    new RexInputRef(
                        named.isEmpty() || named.contains(i) ? width + i : i,
                        table.columns().get(i).type()))
            .toList();
    return new Modification.Upsert(primary == null ? Set.of() : Set.of(primary.name()), row, null);
  }

  private Modification.Upsert upsert(Mutation.Upsert upsert) {
    Set<String> indexes = arbiters(upsert);
    if (upsert.assignments().isEmpty()) {
      return new Modification.Upsert(indexes, null, null);
    }
    Range excluded = FromBinder.range(table, "excluded", typing).shift(table.columns().size());
    List<Attribute> columns = new ArrayList<>(range.attributes());
    columns.addAll(binding.sqlite || binding.cockroach ? List.of() : excluded.attributes());
    Source both = new Source(RowList.unit(binding.cluster), List.of(range, excluded), columns);
    SqlNode where = upsert.where();
    RexNode condition =
        where == null
            ? null
            : outer.over(both, Clause.WHERE).expressions().condition(where, "WHERE");
    return new Modification.Upsert(
        indexes,
        assignments.update(upsert.assignments(), outer.over(both, Clause.UPDATE)),
        condition);
  }

  /** The unique indexes that an ON CONFLICT clause is about. */
  private Set<String> arbiters(Mutation.Upsert upsert) {
    ExpressionBinder expressions =
        outer.over(Source.of(RowList.unit(binding.cluster), range), Clause.INDEX).expressions();
    Set<RexNode> keys =
        upsert.keys().stream()
            .map(key -> expressions.settled(key.value()).rex())
            .collect(Collectors.toSet());
    SqlNode where = upsert.predicate();
    List<RexNode> known =
        where == null ? List.of() : Exprs.conjuncts(expressions.condition(where, "WHERE"));
    Set<String> indexes = new HashSet<>();
    for (Index index : table.indexes()) {
      RexNode predicate = index.predicate();
      boolean inferred =
          keys.equals(Set.copyOf(Key.values(index.keys())))
              && (predicate == null || known.containsAll(Exprs.conjuncts(predicate)));
      if (index.isUnique()
          && (upsert.constraint() != null
              ? index.constraint() && index.name().equals(upsert.constraint())
              : keys.isEmpty() || inferred)) {
        indexes.add(index.name());
      }
    }
    if (indexes.isEmpty() && upsert.constraint() != null) {
      throw SqlState.UNDEFINED_OBJECT.error(
          "constraint \"%s\" for table \"%s\" does not exist", upsert.constraint(), table.name());
    } else if (indexes.isEmpty() && !keys.isEmpty()) {
      throw binding.error(Problem.NO_ARBITER);
    }
    return indexes;
  }
}
