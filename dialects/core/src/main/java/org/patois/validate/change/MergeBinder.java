package org.patois.validate.change;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;
import org.patois.catalog.TableDefinition;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Modification;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.syntax.Mutation;
import org.patois.syntax.RowConstructor;
import org.patois.type.DataType;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.expression.PredicateBinder;
import org.patois.validate.query.FromBinder;
import org.patois.validate.query.JoinBinder;
import org.patois.validate.scope.Attribute;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Level;
import org.patois.validate.scope.Range;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.Source;

/**
 * Validates MERGE. It joins the target to the source, picks a WHEN clause for each row, and hands
 * on that clause's action and new row.
 */
public final class MergeBinder {
  /** The range through which {@code merge_action()} reads the action. No statement can spell it. */
  public static final String ACTION = "\0merge";

  private final Scope outer;
  private final Binding binding;
  private final Typing typing;
  private final Target into;
  private final TableDefinition table;
  private final Range range;
  private final Mutation.Merge merge;

  MergeBinder(Scope outer, Target into, Range range, Mutation.Merge merge) {
    this.outer = outer;
    this.binding = outer.binding;
    this.typing = binding.typing;
    this.into = into;
    this.table = into.table();
    this.range = range;
    this.merge = merge;
  }

  /** The changed rows, with the source's columns before the target's, as RETURNING has them. */
  Source bind() {
    Source target = Source.of(into.read(binding), range);
    Source source = new FromBinder(outer, new Level()).bind(merge.source());
    Source both = JoinBinder.beside(binding, target, source);
    int width = range.attributes().size();
    Source sourceOnly =
        new Source(
            target.plan(),
            both.ranges().subList(1, both.ranges().size()),
            both.columns().subList(width, both.columns().size()));
    RexNode condition =
        outer.over(both, Clause.JOIN).expressions().condition(merge.condition(), "JOIN/ON");
    RelNode joined = join(target.plan(), source.plan(), condition);
    Map<Mutation.Match, Source> visible =
        Map.of(
            Mutation.Match.BOTH, both,
            Mutation.Match.TARGET_ONLY, target,
            Mutation.Match.SOURCE_ONLY, sourceOnly);
    List<RexNode> withNumber = withClauseNumber(joined, visible);
    RelNode numbered = Plans.project(joined, withNumber);
    RexNode number = Plans.column(numbered, Plans.width(joined));
    RelNode acting =
        Plans.filter(numbered, List.of(Exprs.not(new PredicateBinder(outer).isNull(number))));
    List<RexNode> values = Plans.columns(joined);
    List<RexNode> outcome = actionAndRow(number, visible);
    values.addAll(outcome);
    RelNode plan =
        new Modification(
            Plans.project(acting, values),
            Modification.Kind.MERGE,
            table,
            Modification.Clauses.guarded(into.guards())
                .with(into.recheck(List.of(condition), Util.last(withNumber), outcome, binding)));
    List<Range> ranges = new ArrayList<>(both.ranges());
    Typed action = Typed.of(Plans.column(plan, Plans.width(joined)));
    ranges.add(new Range(ACTION, List.of(new Attribute(ACTION, action))));
    List<Attribute> columns = new ArrayList<>(sourceOnly.columns());
    columns.addAll(range.attributes());
    return new Source(plan, ranges, columns);
  }

  private boolean has(Mutation.Match match) {
    return merge.clauses().stream().anyMatch(clause -> clause.match() == match);
  }

  /** The last column is NULL where the source has no row, as the id is for the target. */
  private RelNode join(RelNode target, RelNode source, RexNode condition) {
    List<RexNode> marked = Plans.columns(source);
    marked.add(typing.truth(true));
    JoinRelType type = has(Mutation.Match.TARGET_ONLY) ? JoinRelType.LEFT : JoinRelType.INNER;
    JoinRelType withSource = type == JoinRelType.LEFT ? JoinRelType.FULL : JoinRelType.RIGHT;
    return Plans.join(
        target,
        Plans.project(source, marked),
        condition,
        has(Mutation.Match.SOURCE_ONLY) ? withSource : type);
  }

  /** The columns, and the number of the first clause that applies; NULL if that does nothing. */
  private List<RexNode> withClauseNumber(RelNode joined, Map<Mutation.Match, Source> visible) {
    PredicateBinder predicates = new PredicateBinder(outer);
    RexNode noTarget = predicates.isNull(Plans.column(joined, table.columns().size()));
    RexNode noSource = predicates.isNull(Plans.column(joined, Plans.width(joined) - 1));
    RexNode none = Exprs.constant(null, typing.integer());
    List<RexNode> arms = new ArrayList<>();
    for (Mutation.When clause : merge.clauses()) {
      RexNode applies =
          switch (clause.match()) {
            case BOTH -> Exprs.not(Exprs.or(List.of(noTarget, noSource)));
            case TARGET_ONLY -> noSource;
            case SOURCE_ONLY -> noTarget;
          };
      SqlNode written = clause.condition();
      if (written != null) {
        Scope scope = outer.over(requireNonNull(visible.get(clause.match())), Clause.WHERE);
        RexNode condition = scope.expressions().condition(written, "WHEN");
        applies =
            Expr.of(Operation.Control.CASE, typing.bool(), applies, condition, typing.truth(false));
      }
      RexNode number = Exprs.constant(arms.size() / 2, typing.integer());
      arms.addAll(List.of(applies, clause.action() == null ? none : number));
    }
    arms.add(none);
    List<RexNode> values = Plans.columns(joined);
    values.add(Expr.of(Operation.Control.CASE, typing.integer(), arms));
    return values;
  }

  /** The name of the numbered clause's action, and then each column of the row that it stores. */
  private List<RexNode> actionAndRow(RexNode number, Map<Mutation.Match, Source> visible) {
    List<DataType> types = new ArrayList<>(List.of(typing.text()));
    types.addAll(table.columnTypes());
    List<List<RexNode>> arms =
        types.stream().<List<RexNode>>map(type -> new ArrayList<>()).toList();
    for (int i = 0; i < merge.clauses().size(); i++) {
      Mutation.When clause = merge.clauses().get(i);
      Mutation.Action action = clause.action();
      if (action != null) {
        List<RexNode> values = outcome(action, requireNonNull(visible.get(clause.match())));
        RexNode chosen =
            new PredicateBinder(outer)
                .compare(
                    Comparison.EQUAL,
                    Typed.of(number),
                    Typed.of(Exprs.constant(i, typing.integer())));
        for (int column = 0; column < values.size(); column++) {
          arms.get(column).addAll(List.of(chosen, values.get(column)));
        }
      }
    }
    List<RexNode> values = new ArrayList<>();
    for (DataType type : types) {
      List<RexNode> own = arms.get(values.size());
      own.add(Exprs.constant(null, type));
      values.add(own.size() == 1 ? own.get(0) : Expr.of(Operation.Control.CASE, type, own));
    }
    return values;
  }

  private List<RexNode> outcome(Mutation.Action action, Source visible) {
    Assignments assignments = binding.rules.changes().assignments(into, binding);
    Modification.Kind kind;
    List<RexNode> values;
    if (action instanceof Mutation.Insert insert) {
      Scope scope = outer.over(visible, Clause.VALUES);

      List<SqlNode> written =
          insert.source() instanceof RowConstructor row ? row.fields() : List.of();

      kind = Modification.Kind.INSERT;
      values =
          assignments.insert(
              insert, assignments.cells(written, scope, index -> null), written, scope);
    } else {
      List<Mutation.Assignment> list = ((Mutation.Change) action).assignments();
      kind = list.isEmpty() ? Modification.Kind.DELETE : Modification.Kind.UPDATE;
      values = assignments.update(list, outer.over(visible, Clause.UPDATE));
    }
    values.add(0, Exprs.constant(kind.name(), typing.text()));
    return values;
  }
}
