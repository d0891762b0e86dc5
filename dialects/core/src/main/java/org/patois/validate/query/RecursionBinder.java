package org.patois.validate.query;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.plan.Append;
import org.patois.plan.Key;
import org.patois.plan.Plans;
import org.patois.plan.Recursion;
import org.patois.plan.SetMatch;
import org.patois.plan.SpoolRead;
import org.patois.syntax.FromItem;
import org.patois.syntax.Name;
import org.patois.syntax.Queries;
import org.patois.syntax.Select;
import org.patois.type.Category;
import org.patois.typing.Typed;
import org.patois.validate.Binding;
import org.patois.validate.Habit;
import org.patois.validate.scope.Scope;

/** Validates a WITH item that may refer to itself. */
final class RecursionBinder {
  private final WithBinder.Item item;

  RecursionBinder(WithBinder.Item item) {
    this.item = item;
  }

  Query bind(SqlNode node, Scope scope) {
    if (node instanceof SqlWith with) {
      Query query = WithBinder.bind(with, scope, inner -> bind(with.body, inner));
      if (Plans.freeSlots(query.plan()).contains(item.workSlot)) {
        throw scope.binding.error(Problem.RECURSION_MISPLACED, item.name(), "a subquery");
      }
      return query;
    }
    SqlOrderBy tail = node instanceof SqlOrderBy ordered ? ordered : null;
    SqlNode body = tail == null ? node : tail.query;
    if (TraceBinder.isTraced(item.syntax) && body.getKind() != SqlKind.UNION) {
      throw TraceBinder.notRecursive();
    }
    return body.getKind() == SqlKind.UNION
        ? union((Queries.SetOperation) body, tail, scope)
        : new QueryBinder(scope).bind(node, item.use());
  }

  private Query union(Queries.SetOperation union, @Nullable SqlOrderBy tail, Scope scope) {
    Binding binding = scope.binding;
    QueryBinder queries = new QueryBinder(scope);

    List<SqlNode> terms = new ArrayList<>(List.of(union.right()));
    SqlNode seedSyntax = union.left();
    while (binding.has(Habit.SEVERAL_RECURSIVE_TERMS)
        && seedSyntax instanceof Queries.SetOperation left
        && left.getKind() == SqlKind.UNION
        && left.isAll() == union.isAll()
        && namesItem(left.right(), binding)) {
      terms.add(0, left.right());
      seedSyntax = left.left();
    }
    item.startSeed();
    Query seed = queries.bind(seedSyntax);
    Query start = binding.rules.compounds().workTable(seed, binding.typing);
    boolean reachable =
        !binding.has(Habit.RECURSION_ONLY_IN_OWN_FROM) || namesItem(union.right(), binding);
    Query workTable = reachable ? WithBinder.named(item, start, binding) : null;
    item.startSteps(workTable);
    TraceBinder trace =
        TraceBinder.isTraced(item.syntax) ? new TraceBinder(item.syntax, scope) : null;
    if (trace != null) {
      start = trace.start(requireNonNull(workTable));
      item.startSteps(start);
      terms.set(0, trace.extend(terms.get(0), tracedReference(terms.get(0), scope)));
    }
    List<Query> steps = terms.stream().map(queries::bind).toList();
    item.endRecursion();
    boolean rowByRow = binding.has(Habit.RECURSION_ROW_BY_ROW);
    if (!Plans.freeSlots(steps.get(0).plan()).contains(item.workSlot)) {
      Query plain = new CompoundBinder(binding).combine(union, seed, steps.get(0));
      return tail == null ? plain : queries.ordered(plain, tail);
    } else if (tail != null && !rowByRow) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error(
          "%s in a recursive query is not implemented",
          !tail.orderList.isEmpty() ? "ORDER BY" : tail.offset != null ? "OFFSET" : "LIMIT");
    }
    List<RelNode> plans = new ArrayList<>();
    List<ToIntFunction<SqlNode>> matchers = new ArrayList<>(seed.matchers());
    Query fixed =
        new Query(
            start.plan(),
            start.columns().stream()
                .map(column -> new Query.Output(column.name(), column.column(), column.column()))
                .toList(),
            matchers);
    List<Typed> compared = fixed.values();
    for (Query step : steps) {
      if (countReferences(step.plan(), null, binding) > 1) {
        throw binding.error(Problem.RECURSION_TWICE, item.name());
      }
      CompoundBinder.Aligned arms = new CompoundBinder(binding).align(union, fixed, step);
      if (!binding.has(Habit.RECURSION_MAY_CHANGE_TYPES)) {
        checkColumns(fixed, arms);
      }
      compared = arms.columns().stream().map(Query.Output::column).toList();
      plans.add(trace == null ? arms.right() : trace.advance(arms.right(), fixed));
      matchers.addAll(step.matchers());
    }
    if (!union.isAll()
        && compared.stream().anyMatch(column -> column.type().category() == Category.BIT_STRING)) {
      // The engines that have bit strings find duplicates here by hashing, and cannot hash those.
      throw SqlState.FEATURE_NOT_SUPPORTED.error("could not implement recursive UNION");
    }
    List<Key> distinct = union.isAll() ? null : compared.stream().map(binding.typing::key).toList();
    Recursion.Rules rules =
        new Recursion.Rules(
            distinct, rowByRow, tail == null ? List.of() : queries.order(fixed, tail));
    RelNode plan =
        new Recursion(
            start.plan(),
            plans.size() == 1 ? plans.get(0) : new Append(plans),
            item.workSlot,
            rules);
    return (binding.has(Habit.COMPOUND_REMEMBERS_ARMS)
            ? fixed.with(Query.Arms.of(seed, Util.last(steps)))
            : fixed)
        .with(tail == null ? plan : QueryBinder.limit(plan, tail, List.of(), scope));
  }

  private boolean namesItem(SqlNode term, Binding binding) {
    return reference(term, binding) != null;
  }

  /** The reference to the item that a SELECT has directly in its FROM. */
  private @Nullable FromItem reference(@Nullable SqlNode node, Binding binding) {
    if (node instanceof Select select) {
      return reference(select.getFrom(), binding);
    } else if (node instanceof SqlJoin join) {
      FromItem left = reference(join.getLeft(), binding);
      return left != null ? left : reference(join.getRight(), binding);
    }
    FromItem table = node instanceof FromItem || node instanceof Name ? FromItem.of(node) : null;
    return table != null
            && table.source == FromItem.Source.NAMED
            && table.content() instanceof SqlIdentifier name
            && name.isSimple()
            && binding.profile.sameName(name.getSimple(), item.name())
        ? table
        : null;
  }

  private FromItem tracedReference(SqlNode term, Scope scope) {
    FromItem reference = reference(term, scope.binding);
    if (reference != null) {
      return reference;
    } else if (!Plans.freeSlots(new QueryBinder(scope).bind(term).plan()).contains(item.workSlot)) {
      throw TraceBinder.notRecursive();
    } else if (!(term instanceof Select)) {
      throw SqlState.SYNTAX_ERROR.error(
          "with a SEARCH or CYCLE clause, the right side of the UNION must be a SELECT");
    }
    throw SqlState.FEATURE_NOT_SUPPORTED.error(
        "with a SEARCH or CYCLE clause, the recursive reference to WITH query \"%s\" must be at the top level of its right-hand SELECT",
        item.name());
  }

  private void checkColumns(Query seed, CompoundBinder.Aligned arms) {
    for (int i = 0; i < seed.columns().size(); i++) {
      Typed first = seed.values().get(i);
      Typed overall = arms.columns().get(i).column();
      if (!first.type().equals(overall.type())
          && !(first.type().isRow() && first.type().is(overall.type()))) {
        throw SqlState.DATATYPE_MISMATCH.error(
            "recursive query \"%s\" column %d has type %s in non-recursive term but type %s overall",
            item.name(), i + 1, first.type(), overall.type());
      } else if (!first.collation().equals(overall.collation())) {
        throw SqlState.COLLATION_MISMATCH.error(
            "recursive query \"%s\" column %d has collation \"%s\" in non-recursive term but collation \"%s\" overall",
            item.name(), i + 1, first.collation().name(), overall.collation().name());
      }
    }
  }

  /** Counts the reads of the work table, and refuses those that stand within a forbidden place. */
  private int countReferences(RelNode node, @Nullable String forbidden, Binding binding) {
    if (node instanceof SpoolRead read && read.slot == item.workSlot) {
      if (forbidden != null) {
        throw binding.error(Problem.RECURSION_MISPLACED, item.name(), forbidden);
      }
      return 1;
    }
    int count = 0;
    for (int i = 0; i < node.getInputs().size(); i++) {
      String place = forbiddenInput(node, i, binding);
      count += countReferences(node.getInput(i), place == null ? forbidden : place, binding);
    }
    if (count > 0) {
      binding.rules.compounds().checkRecursiveStep(node, binding);
    }
    Plans.subQueries(node).forEach(query -> countReferences(query.plan(), "a subquery", binding));
    return count;
  }

  private static @Nullable String forbiddenInput(RelNode node, int input, Binding binding) {
    if (node instanceof SetMatch match && (match.all || (!match.intersect && input == 1))) {
      return match.intersect ? "INTERSECT" : "EXCEPT";
    }
    boolean nullable =
        node instanceof Join join
            && (input == 0
                ? join.getJoinType().generatesNullsOnLeft()
                : join.getJoinType().generatesNullsOnRight());
    return nullable && !binding.has(Habit.RECURSION_IN_OUTER_JOINS) ? "an outer join" : null;
  }
}
