package org.patois.validate.change;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.HostTable;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;
import org.patois.catalog.View;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Modification;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.TableRead;
import org.patois.syntax.Collate;
import org.patois.syntax.Definition;
import org.patois.syntax.FromItem;
import org.patois.syntax.Name;
import org.patois.syntax.Select;
import org.patois.syntax.SortKey;
import org.patois.syntax.WindowSpec;
import org.patois.type.Field;
import org.patois.typing.Qualifiers;
import org.patois.typing.Typed;
import org.patois.validate.Binding;
import org.patois.validate.Habit;
import org.patois.validate.expression.WindowBinder;
import org.patois.validate.query.FromBinder;
import org.patois.validate.query.SelectList;
import org.patois.validate.scope.Attribute;
import org.patois.validate.scope.Boundary;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Level;
import org.patois.validate.scope.Range;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.Source;

/**
 * What a data change names: a table, or a view of one whose rows are that table's.
 *
 * @param object the table or view
 * @param range its columns, over the table's row
 * @param filters what a row of the table must meet to be in the view
 * @param guards what a row that is written through it must meet
 */
public record Target(
    SchemaObject object,
    TableDefinition table,
    Range range,
    List<RexNode> filters,
    List<Modification.Guard> guards) {
  /** The table or view of a name, for a kind of change. */
  static Target of(SqlIdentifier name, Modification.Kind kind, Binding binding) {
    Qualifiers.checkTable(name.names, binding.environment);
    SchemaObject object = binding.namespace().find(name.names);
    HostTable host = object == null ? binding.namespace().hosts().find(name.names) : null;
    if (host != null) {
      TableDefinition table = binding.namespace().hosts().standIn(host, Util.last(name.names));
      List<Attribute> columns = FromBinder.attributes(host, table.columns(), binding);
      return new Target(
          table, table, new Range(table.name(), columns, table, Map.of()), List.of(), List.of());
    } else if (object instanceof View && !binding.has(Habit.VIEWS_ARE_UPDATABLE)) {
      throw binding.error(Problem.MODIFY_VIEW, object.name());
    }
    return of(object instanceof View ? object : table(name, binding), kind, false, binding);
  }

  /** The stored table of a name. */
  public static TableDefinition table(SqlIdentifier name, Binding binding) {
    Qualifiers.checkTable(name.names, binding.environment);
    SchemaObject object = binding.namespace().find(name.names);
    if (object instanceof TableDefinition table) {
      return table;
    } else if (object == null && binding.namespace().hosts().find(name.names) != null) {
      throw SqlError.unsupported("changing a host's table");
    }
    throw object == null
        ? binding.error(Problem.NO_SUCH_TABLE, String.join(".", name.names))
        : SqlState.WRONG_OBJECT_TYPE.error("\"%s\" is not a table", object.name());
  }

  private static Target of(
      SchemaObject object, Modification.Kind kind, boolean cascaded, Binding binding) {
    if (object instanceof TableDefinition table) {
      return new Target(
          table,
          table,
          FromBinder.range(table, table.name(), binding.typing),
          List.of(),
          List.of());
    }
    View view = (View) object;
    Layer layer = Layer.of(view, binding);
    if (layer == null || (kind != Modification.Kind.DELETE && !layer.hasPlainColumn())) {
      throw SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE.error(
          "cannot %s view \"%s\"", verb(kind), view.name());
    }
    Definition.CheckOption option =
        cascaded ? Definition.CheckOption.CASCADED : view.syntax().checkOption();
    Target base = of(layer.base, kind, option == Definition.CheckOption.CASCADED, binding);
    List<RexNode> inputs =
        base.range.attributes().stream().map(column -> column.value().rex()).toList();
    List<Attribute> columns = new ArrayList<>();
    for (Field field : requireNonNull(requireNonNull(view.rowType()).fields())) {
      Typed value = layer.columns.get(columns.size());
      columns.add(
          new Attribute(
              field.name(), value.asColumn(0).with(Exprs.substitute(value.rex(), inputs))));
    }
    List<RexNode> filters = new ArrayList<>(base.filters);
    List<Modification.Guard> guards = new ArrayList<>(base.guards);
    for (RexNode condition : Exprs.map(layer.conditions, own -> Exprs.substitute(own, inputs))) {
      filters.add(condition);
      if (option != Definition.CheckOption.NONE) {
        guards.add(new Modification.Guard(view.name(), condition));
      }
    }
    return new Target(
        view, base.table, new Range(view.name(), columns, view, Map.of()), filters, guards);
  }

  static String verb(Modification.Kind kind) {
    return switch (kind) {
      case INSERT -> "insert into";
      case UPDATE -> "update";
      case DELETE -> "delete from";
      case MERGE -> "merge into";
    };
  }

  /** Whether a new view may have a CHECK OPTION. */
  public static boolean isUpdatable(View view, Binding binding) {
    Layer layer = Layer.of(view, binding);
    return layer != null && layer.hasPlainColumn();
  }

  Range named(String alias) {
    return range.renamed(alias, range.attributes());
  }

  /** How to test a changed row again; null where the table has no writers side by side. */
  Modification.@Nullable Recheck recheck(
      List<RexNode> conditions, @Nullable RexNode choice, List<RexNode> row, Binding binding) {
    return binding.dialect.transactionRules().hasOneWriter()
            || !binding.namespace().catalog().has(table.identity())
        ? null
        : new Modification.Recheck(
            ImmutableList.<RexNode>builder().addAll(filters).addAll(conditions).build(),
            choice,
            List.copyOf(row));
  }

  /** The table's rows that are in the target, each with its id. */
  RelNode read(Binding binding) {
    return Plans.filter(TableRead.whole(binding.cluster, table, true), filters);
  }

  /** The query of a view that only picks rows and computes columns, over the row of its base. */
  private record Layer(SchemaObject base, List<Typed> columns, List<RexNode> conditions) {
    static @Nullable Layer of(View view, Binding binding) {
      // Finds a view that is circular.
      new FromBinder(binding.root(), new Level()).expand(view);
      SqlNode query =
          view.query() instanceof SqlOrderBy tail && tail.fetch == null && tail.offset == null
              ? tail.query
              : view.query();
      if (!(query instanceof Select select
          && !select.isDistinct()
          && select.distinctOn().isEmpty()
          && select.getGroup() == null
          && select.getHaving() == null
          && (select.getFrom() instanceof Name || select.getFrom() instanceof FromItem)
          && FromItem.of(select.getFrom()).source == FromItem.Source.NAMED)) {
        return null;
      }
      return binding.inside(
          view,
          () -> {
            Scope outer = binding.root().behind(new Boundary(false));
            Level level = new Level();
            Source source = new FromBinder(outer, level).bind(requireNonNull(select.getFrom()));
            Scope scope = outer.over(source, level, Clause.SELECT);
            select
                .getWindowList()
                .forEach(window -> new WindowBinder(scope).declare((WindowSpec) window));
            SelectList list = new SelectList(scope, select.items(), List.of());
            List<RexNode> values = new ArrayList<>(list.values());
            for (SqlNode term :
                view.query() instanceof SqlOrderBy tail ? tail.orderList : List.<SqlNode>of()) {
              values.add(
                  list.term(scope.in(Clause.ORDER_BY), SortKey.of(term).value(), "ORDER BY", 0)
                      .rex());
            }
            SchemaObject base = source.ranges().get(0).object();
            if (base == null
                || !level.aggregates().isEmpty()
                || Expr.anyHas(values, Expr.Trait.WINDOW)
                || Expr.anyHas(values, Expr.Trait.RETURNS_SET)) {
              return null;
            }
            return new Layer(
                base,
                list.items().stream().map(Layer::computed).toList(),
                FromBinder.conditions(scope.in(Clause.WHERE), select.getWhere()));
          });
    }

    /** COLLATE leaves no trace in a value, and yet makes it more than a column. */
    private static Typed computed(SelectList.Item item) {
      SqlNode source = item.source();
      return source instanceof Collate
          ? item.value()
              .with(Expr.of(Operation.Control.RELABEL, item.value().type(), item.value().rex()))
          : item.value();
    }

    boolean hasPlainColumn() {
      return columns.stream().anyMatch(column -> column.rex() instanceof RexInputRef);
    }
  }
}
