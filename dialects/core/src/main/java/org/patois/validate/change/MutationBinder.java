package org.patois.validate.change;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.Index;
import org.patois.catalog.TableDefinition;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.plan.Deduplication;
import org.patois.plan.Expr;
import org.patois.plan.Key;
import org.patois.plan.Modification;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.plan.Sorting;
import org.patois.syntax.FromItem;
import org.patois.syntax.Mutation;
import org.patois.syntax.Queries;
import org.patois.syntax.RowConstructor;
import org.patois.syntax.SortKey;
import org.patois.type.DataType;
import org.patois.type.Ordering;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.Habit;
import org.patois.validate.query.FromBinder;
import org.patois.validate.query.JoinBinder;
import org.patois.validate.query.Query;
import org.patois.validate.query.QueryBinder;
import org.patois.validate.query.SelectList;
import org.patois.validate.query.SetBinder;
import org.patois.validate.scope.Attribute;
import org.patois.validate.scope.Boundary;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Level;
import org.patois.validate.scope.Range;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.Source;

/** Validates INSERT, UPDATE and DELETE. */
public class MutationBinder {
  protected final Scope outer;
  protected final Binding binding;
  protected final Typing typing;
  protected final Mutation mutation;
  protected final Modification.Kind kind;
  protected final Target target;
  protected final TableDefinition table;
  protected final Range range;
  protected final Assignments assignments;

  protected MutationBinder(Scope outer, Mutation mutation) {
    this.outer = outer;
    this.binding = outer.binding;
    this.typing = binding.typing;
    this.mutation = mutation;
    this.kind = kindOf(mutation.action());
    FromItem item = mutation.table();
    this.target =
        Binding.within(item, () -> Target.of((SqlIdentifier) item.content(), kind, binding));
    this.table = target.table();
    FromBinder.checkIndex(table, item.index, binding);
    this.range =
        target.named(Objects.requireNonNullElse(item.alias().name(), target.object().name()));
    this.assignments = binding.rules.changes().assignments(target, binding);
  }

  /** MERGE counts as DELETE if it stores no row. */
  static Modification.Kind kindOf(Mutation.Action action) {
    if (action instanceof Mutation.Merge merge) {
      return merge.clauses().stream()
          .map(Mutation.When::action)
          .filter(Objects::nonNull)
          .map(MutationBinder::kindOf)
          .filter(own -> own != Modification.Kind.DELETE)
          .findFirst()
          .orElse(Modification.Kind.DELETE);
    }
    return !(action instanceof Mutation.Change change)
        ? Modification.Kind.INSERT
        : change.assignments().isEmpty() ? Modification.Kind.DELETE : Modification.Kind.UPDATE;
  }

  public Query bind() {
    Source changed =
        mutation.action() instanceof Mutation.Insert insert
            ? insert(insert)
            : mutation.action() instanceof Mutation.Merge merge
                ? new MergeBinder(outer, target, range, merge).bind()
                : change((Mutation.Change) mutation.action());
    SelectList returning =
        new SelectList(
            outer.over(returned(changed), Clause.RETURNING), mutation.returning(), List.of());
    return new Query(
        Plans.project(changed.plan(), returning.values()), returning.outputs(), List.of());
  }

  /** What RETURNING can name, given the rows of the change. */
  protected Source returned(Source changed) {
    return changed;
  }

  /** The rows that FROM, ORDER BY or LIMIT have picked, in the order in which they change. */
  protected RelNode inChangeOrder(RelNode picked) {
    return picked;
  }

  private Source change(Mutation.Change change) {
    Level level = new Level();
    Source source = Source.of(target.read(binding), range);
    SqlNode from = change.from();
    if (from != null) {
      source = joined(source, from, level);
    }
    List<RexNode> conditions =
        FromBinder.conditions(outer.over(source, level, Clause.WHERE), change.where());
    RelNode plan = Plans.filter(source.plan(), conditions);
    if (from != null) {
      plan =
          new Deduplication(
              plan,
              List.of(
                  new Key(
                      Plans.column(plan, table.columns().size()), Ordering.NATURAL, false, false)));
    }
    SqlOrderBy tail = change.tail();
    if (tail != null) {
      List<Key> order = order(tail, outer.over(source, Clause.WHERE));
      plan = QueryBinder.limit(Sorting.of(plan, order), tail, order, outer);
    }
    if (from != null || tail != null) {
      plan = inChangeOrder(plan);
    }
    if (kind == Modification.Kind.DELETE) {
      return new Source(
          new Modification(
              plan,
              kind,
              table,
              Modification.Clauses.NONE.with(target.recheck(conditions, null, List.of(), binding))),
          source.ranges(),
          source.columns());
    }
    int width = Plans.width(plan);
    List<RexNode> row = assignments.update(change.assignments(), outer.over(source, Clause.UPDATE));
    List<RexNode> values = Plans.columns(plan);
    values.addAll(row);
    Modification.Recheck recheck = target.recheck(conditions, null, row, binding);
    // With FROM, all the new values have been computed before the first row changes.
    for (int i = 0; from != null && i < row.size(); i++) {
      row.set(i, new RexInputRef(assignments.isUpdated(i) ? width + i : i, row.get(i).getType()));
    }
    Modification.Clauses clauses =
        new Modification.Clauses(
            mutation.onConflict,
            List.of(),
            target.guards(),
            mayChangeRowsAhead() ? row : List.of(),
            List.of(),
            recheck);
    return new Source(
        new Modification(Plans.project(plan, values), kind, table, clauses),
        source.ranges(),
        source.columns());
  }

  /** Whether the UPDATE of one row may change another first, which must then be read again. */
  protected boolean mayChangeRowsAhead() {
    return false;
  }

  /** Validates the FROM of an UPDATE. A LATERAL item finds the target, only to be refused. */
  protected Source others(Source own, SqlNode from, Level level) {
    Boundary edge = new Boundary(true);
    Source other =
        new FromBinder(outer, level).bind(from, outer.over(own, level, Clause.FROM).behind(edge));
    if (!edge.slots().isEmpty()) {
      throw Binding.at(
          from,
          SqlState.INVALID_COLUMN_REFERENCE.error(
              "invalid reference to FROM-clause entry for table \"%s\"", range.name()));
    }
    return other;
  }

  private Source joined(Source own, SqlNode from, Level level) {
    Source other = others(own, from, level);
    Source both = JoinBinder.beside(binding, own, other);
    return new Source(
        Plans.join(own.plan(), other.plan(), typing.truth(true), JoinRelType.INNER),
        both.ranges(),
        both.columns());
  }

  /** The columns that the numbers in ORDER BY mean. */
  protected List<Typed> numberedColumns() {
    return range.attributes().stream().map(Attribute::value).toList();
  }

  private List<Key> order(SqlOrderBy tail, Scope scope) {
    List<Typed> numbered = numberedColumns();
    List<Key> order = new ArrayList<>();
    for (SqlNode term : tail.orderList) {
      SortKey key = SortKey.of(term);
      int index =
          SelectList.byPosition(binding, key.value(), numbered.size(), "ORDER BY", order.size());
      Typed value = index < 0 ? scope.expressions().settled(key.value()) : numbered.get(index);
      typing.checkSortable(value);
      order.add(typing.key(value, key.descending, key.nullsFirst));
    }
    return order;
  }

  private Source insert(Mutation.Insert insert) {
    List<Modification.Upsert> upserts =
        insert.overwrite()
            ? List.of(overwrite(insert))
            : insert.upserts().stream().map(this::upsert).toList();
    return Source.of(insertion(insert, upserts), range);
  }

  protected Modification insertion(Mutation.Insert insert, List<Modification.Upsert> upserts) {
    return new Modification(
        rows(insert, assignments), kind, table, insertClauses(upserts, List.of()));
  }

  protected final Modification.Clauses insertClauses(
      List<Modification.Upsert> upserts, List<RexNode> conversions) {
    return new Modification.Clauses(
        mutation.onConflict, upserts, target.guards(), List.of(), conversions, null);
  }

  protected final RelNode rows(Mutation.Insert insert, Assignments filler) {
    SqlNode source = insert.source();
    if (source == null) {
      if (!insert.targets().isEmpty()) {
        filler.insert(insert, List.of(), List.of(), outer);
      }
      return new RowList(
          binding.cluster,
          table.columnTypes(),
          List.of(table.columns().stream().map(Column::defaultValue).toList()));
    } else if (source instanceof Queries.Values values) {
      return valuesRows(insert, values, filler);
    }
    List<@Nullable DataType> desired = new ArrayList<>();
    table.columns().forEach(column -> desired.add(filler.insertedType(insert, desired.size())));
    Query query = new QueryBinder(outer.behind(new Boundary(false)), desired).bind(source);
    List<@Nullable Typed> values = new ArrayList<>();
    query.columns().forEach(column -> values.add(column.value()));
    return Plans.project(
        query.plan(), filler.insert(insert, values, List.of(), outer.over(Clause.VALUES)));
  }

  private RelNode valuesRows(Mutation.Insert insert, Queries.Values values, Assignments filler) {
    Scope scope =
        outer.over(
            values.rows().size() == 1 && !binding.has(Habit.SETS_ONLY_IN_FROM)
                ? Clause.SINGLE_ROW
                : Clause.VALUES);
    List<List<RexNode>> rows = new ArrayList<>();
    int width = -1;
    for (RowConstructor node : values.rows()) {
      List<SqlNode> written = node.fields();
      List<@Nullable Typed> cells =
          filler.cells(written, scope, index -> filler.insertedType(insert, index));
      if (width >= 0 && cells.size() != width) {
        throw Binding.at(node, binding.error(Problem.VALUES_LENGTHS_DIFFER));
      }
      width = cells.size();
      rows.add(Binding.within(node, () -> filler.insert(insert, cells, written, scope)));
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
    if (upsert.constraint() != null && target.object() != table) {
      throw SqlState.UNDEFINED_OBJECT.error(
          "constraint \"%s\" for table \"%s\" does not exist",
          upsert.constraint(), target.object().name());
    }
    Set<String> indexes =
        binding
            .rules
            .changes()
            .arbiters(
                outer.over(Source.of(RowList.unit(binding.cluster), range), Clause.INDEX),
                table,
                upsert)
            .names();
    if (upsert.assignments().isEmpty()) {
      return new Modification.Upsert(indexes, null, null);
    }
    Scope scope = conflictScope(target.named("excluded").shift(table.columns().size()));
    SqlNode where = upsert.where();
    RexNode condition = where == null ? null : scope.expressions().condition(where, "WHERE");
    return new Modification.Upsert(
        indexes, assignments.update(upsert.assignments(), scope.in(Clause.UPDATE)), condition);
  }

  /** What DO UPDATE can name: the stored row, and the one that was excluded. */
  protected Scope conflictScope(Range excluded) {
    List<Attribute> columns = new ArrayList<>(range.attributes());
    if (binding.has(Habit.BARE_NAMES_REACH_EXCLUDED)) {
      columns.addAll(excluded.attributes());
    }
    return outer.over(
        new Source(RowList.unit(binding.cluster), List.of(range, excluded), columns), Clause.WHERE);
  }
}
