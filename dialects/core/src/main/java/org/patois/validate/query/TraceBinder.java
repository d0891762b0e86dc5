package org.patois.validate.query;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.syntax.FromItem;
import org.patois.syntax.Name;
import org.patois.syntax.Select;
import org.patois.syntax.SelectItem;
import org.patois.syntax.WithItem;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.expression.PredicateBinder;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Scope;

/**
 * Computes the columns of SEARCH and CYCLE. The recursive term hands on those of the row that it
 * came from, and a projection above it takes them one step further.
 */
final class TraceBinder {
  private final WithItem item;
  private final WithItem.@Nullable Search search;
  private final WithItem.@Nullable Cycle cycle;
  private final Scope scope;
  private final Typing typing;
  private final List<String> added = new ArrayList<>();

  TraceBinder(WithItem item, Scope scope) {
    this.item = item;
    this.search = item.options().search();
    this.cycle = item.options().cycle();
    this.scope = scope.over(Clause.DEFAULT);
    this.typing = scope.binding.typing;
    if (search != null) {
      added.add(search.order().getSimple());
    }
    if (cycle != null) {
      added.addAll(List.of(cycle.mark().getSimple(), cycle.path().getSimple()));
    }
  }

  static boolean isTraced(WithItem item) {
    return item.options().search() != null || item.options().cycle() != null;
  }

  static SqlError notRecursive() {
    return SqlState.SYNTAX_ERROR.error("WITH query is not recursive");
  }

  /** The non-recursive term, whose columns have their names, with the first values added. */
  Query start(Query seed) {
    Set<String> taken = new HashSet<>(seed.names());
    for (String name : added) {
      if (!taken.add(name)) {
        throw SqlState.SYNTAX_ERROR.error(
            "column name \"%s\" of SEARCH or CYCLE is already used in WITH query column list",
            name);
      }
    }
    List<RexNode> values = Typed.rexes(seed.values());
    if (search != null) {
      values.add(
          search.depthFirst()
              ? path(seed, search.columns())
              : level(seed, search.columns(), Exprs.constant(0L, typing.bigint())));
    }
    if (cycle != null) {
      values.addAll(List.of(marks(cycle).get(1).rex(), path(seed, cycle.columns())));
    }
    RelNode plan = Plans.project(seed.plan(), values);
    List<Query.Output> columns = new ArrayList<>(seed.columns());
    for (String name : added) {
      Typed column = Typed.of(Plans.column(plan, columns.size()));
      columns.add(new Query.Output(name, column, column));
    }
    return new Query(plan, columns, List.of(), added.size(), null);
  }

  /** The recursive term, selecting also the added columns of its reference to the item. */
  Select extend(SqlNode term, FromItem reference) {
    Select select = (Select) term;
    String table =
        reference.alias().name() == null ? item.name.getSimple() : reference.alias().name();
    List<SelectItem> items = new ArrayList<>(select.items());
    for (String name : added) {
      items.add(SelectItem.of(new Name(List.of(table, name), reference.span())));
    }
    return select.withItems(items);
  }

  /** Takes the rows of the extended term, which have the given columns, one step further. */
  RelNode advance(RelNode step, Query shape) {
    List<RexNode> values = Plans.columns(step);
    List<RexNode> conditions = new ArrayList<>();
    int next = values.size() - added.size();
    if (search != null) {
      Typed before = Typed.of(values.get(next));
      values.set(
          next++,
          search.depthFirst()
              ? longer(before, shape, search.columns())
              : level(shape, search.columns(), deeper(before)));
    }
    if (cycle != null) {
      List<Typed> marks = marks(cycle);
      PredicateBinder predicates = new PredicateBinder(scope);
      Typed path = Typed.of(values.get(next + 1));
      RexNode visited =
          predicates.overArray(
              Typed.of(row(shape, cycle.columns())),
              "=",
              true,
              path.rex(),
              Typed.of(Expr.of(Operation.Control.ELEMENT, path.type().element())));
      conditions.add(
          predicates.compare(Comparison.NOT_EQUAL, Typed.of(values.get(next)), marks.get(0)));
      values.set(
          next,
          Expr.of(
              Operation.Control.CASE,
              marks.get(0).type(),
              visited,
              marks.get(0).rex(),
              marks.get(1).rex()));
      values.set(next + 1, longer(path, shape, cycle.columns()));
    }
    return Plans.project(Plans.filter(step, conditions), values);
  }

  private List<Typed> marks(WithItem.Cycle cycle) {
    return typing.unify(
        scope.expressions().values(List.of(cycle.found(), cycle.otherwise()), null), "CYCLE", null);
  }

  private List<Typed> named(Query query, List<SqlIdentifier> columns) {
    List<String> names = SqlIdentifier.simpleNames(columns);
    List<Typed> values = new ArrayList<>();
    for (String name : names) {
      if (!query.names().contains(name)) {
        throw SqlState.SYNTAX_ERROR.error(
            "column \"%s\" of SEARCH or CYCLE is not in WITH query column list", name);
      } else if (names.indexOf(name) < values.size()) {
        throw SqlState.DUPLICATE_COLUMN.error(
            "column \"%s\" of SEARCH or CYCLE specified more than once", name);
      }
      values.add(query.values().get(query.names().indexOf(name)));
    }
    return values;
  }

  private RexNode row(Query query, List<SqlIdentifier> names) {
    return typing.row(named(query, names), SqlIdentifier.simpleNames(names)).rex();
  }

  private RexNode path(Query query, List<SqlIdentifier> names) {
    RexNode row = row(query, names);
    return typing.intrinsic("$array", Exprs.typeOf(row).array(), row);
  }

  private RexNode longer(Typed path, Query query, List<SqlIdentifier> names) {
    return Exprs.relabel(
        typing.operator("||", List.of(path, Typed.of(path(query, names))), null).rex(),
        path.type());
  }

  private RexNode level(Query query, List<SqlIdentifier> names, RexNode depth) {
    List<Typed> values = named(query, names);
    List<String> labels = new ArrayList<>(SqlIdentifier.simpleNames(names));
    values.add(0, Typed.of(depth));
    labels.add(0, "*DEPTH*");
    return typing.row(values, labels).rex();
  }

  private RexNode deeper(Typed level) {
    return typing
        .operator(
            "+",
            List.of(typing.field(level, 0), Typed.of(Exprs.constant(1L, typing.bigint()))),
            null)
        .rex();
  }
}
