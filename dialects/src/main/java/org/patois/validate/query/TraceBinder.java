package org.patois.validate.query;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.syntax.FromItem;
import org.patois.syntax.Select;
import org.patois.syntax.SelectItem;
import org.patois.syntax.TracedWithItem;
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
  private final TracedWithItem item;
  private final Scope scope;
  private final Typing typing;
  private final List<String> added = new ArrayList<>();

  TraceBinder(TracedWithItem item, Scope scope) {
    this.item = item;
    this.scope = scope.over(Clause.DEFAULT);
    this.typing = scope.binding.typing;
    if (item.search != null) {
      added.add(item.search.order());
    }
    if (item.cycle != null) {
      added.addAll(List.of(item.cycle.mark(), item.cycle.path()));
    }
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
    if (item.search != null) {
      values.add(
          item.search.depthFirst()
              ? path(seed, item.search.columns())
              : level(seed, item.search.columns(), Exprs.constant(0L, typing.bigint())));
    }
    if (item.cycle != null) {
      values.addAll(List.of(marks(item.cycle).get(1).rex(), path(seed, item.cycle.columns())));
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
    String table = reference.alias.name() == null ? item.name.getSimple() : reference.alias.name();
    List<SelectItem> items = new ArrayList<>(select.items);
    for (String name : added) {
      items.add(
          new SelectItem(
              new SqlIdentifier(List.of(table, name), reference.getParserPosition()),
              name,
              null,
              reference.span()));
    }
    return select.withItems(items);
  }

  /** Takes the rows of the extended term, which have the given columns, one step further. */
  RelNode advance(RelNode step, Query shape) {
    List<RexNode> values = Plans.columns(step);
    List<RexNode> conditions = new ArrayList<>();
    int next = values.size() - added.size();
    if (item.search != null) {
      Typed before = Typed.of(values.get(next));
      values.set(
          next++,
          item.search.depthFirst()
              ? longer(before, shape, item.search.columns())
              : level(shape, item.search.columns(), deeper(before)));
    }
    if (item.cycle != null) {
      List<Typed> marks = marks(item.cycle);
      PredicateBinder predicates = new PredicateBinder(scope);
      Typed path = Typed.of(values.get(next + 1));
      RexNode visited =
          predicates.overArray(
              Typed.of(row(shape, item.cycle.columns())),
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
      values.set(next + 1, longer(path, shape, item.cycle.columns()));
    }
    return Plans.project(Plans.filter(step, conditions), values);
  }

  private List<Typed> marks(TracedWithItem.Cycle cycle) {
    return typing.unify(
        scope.expressions().values(List.of(cycle.found(), cycle.otherwise()), null), "CYCLE", null);
  }

  private List<Typed> named(Query query, List<String> names) {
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

  private RexNode row(Query query, List<String> names) {
    return typing.row(named(query, names), names).rex();
  }

  private RexNode path(Query query, List<String> names) {
    RexNode row = row(query, names);
    return typing.intrinsic("$array", Exprs.typeOf(row).array(), row);
  }

  private RexNode longer(Typed path, Query query, List<String> names) {
    return Exprs.relabel(
        typing.operator("||", List.of(path, Typed.of(path(query, names))), null).rex(),
        path.type());
  }

  private RexNode level(Query query, List<String> names, RexNode depth) {
    List<Typed> values = named(query, names);
    List<String> labels = new ArrayList<>(names);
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
