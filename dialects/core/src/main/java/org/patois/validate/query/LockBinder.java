package org.patois.validate.query;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Comparators;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.TableDefinition;
import org.patois.concurrency.LockWait;
import org.patois.concurrency.RowLock;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.plan.Append;
import org.patois.plan.Deduplication;
import org.patois.plan.Expansion;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.LateralJoin;
import org.patois.plan.Limit;
import org.patois.plan.LockRows;
import org.patois.plan.Plans;
import org.patois.plan.Slot;
import org.patois.plan.Sorting;
import org.patois.plan.Spool;
import org.patois.plan.SpoolRead;
import org.patois.plan.TableRead;
import org.patois.plan.Windowing;
import org.patois.syntax.LockingClause;
import org.patois.syntax.Queries;
import org.patois.syntax.Select;
import org.patois.validate.Binding;
import org.patois.validate.scope.Level;

/** Validates the locking clauses of a SELECT: "The Locking Clause" in PostgreSQL's manual. */
final class LockBinder {
  private final Binding binding;

  /** The strongest clause over each item of FROM that one names, by the item's plan. */
  private final Map<RelNode, Wish> wishes = new IdentityHashMap<>();

  private record Wish(RowLock mode, LockWait waiting, String words) {
    Wish and(Wish other) {
      Wish stronger = mode.compareTo(other.mode) >= 0 ? this : other;
      return new Wish(stronger.mode, Comparators.max(waiting, other.waiting), stronger.words);
    }

    SqlError refusal(String format) {
      return SqlState.FEATURE_NOT_SUPPORTED.error(format, words);
    }
  }

  /**
   * A plan with the columns that tell its sources after its own, and its twin over one row of each.
   * The places of the origins count from the first of those columns.
   */
  private record Traced(RelNode rows, RelNode again, List<LockRows.Origin> origins) {}

  private LockBinder(Binding binding) {
    this.binding = binding;
  }

  /** Locks the rows of a SELECT, whose plan has come as far as its sort. */
  static RelNode bind(
      RelNode plan, Select select, @Nullable SqlOrderBy tail, Level level, Binding binding) {
    LockBinder binder = new LockBinder(binding);
    for (LockingClause clause : select.locks()) {
      Wish wish = new Wish(clause.mode(), clause.waiting(), clause.words());
      checkPlain(plan, select, level, wish);
      if (wish.waiting == LockWait.SKIP_LOCKED
          && tail != null
          && tail.fetch instanceof Queries.WithTies) {
        throw SqlState.SYNTAX_ERROR.error(
            "SKIP LOCKED and WITH TIES options cannot be used together");
      }
      for (Level.Item item : level.items()) {
        if (clause.tables().isEmpty() && item.refusal() == null) {
          binder.wishes.merge(item.plan(), wish, Wish::and);
        }
      }
      for (SqlIdentifier name : clause.tables()) {
        binder.wishes.merge(
            Binding.within(name, () -> binder.named(name, level, wish)), wish, Wish::and);
      }
    }
    return binder.wishes.isEmpty() ? plan : binder.lock(plan, null);
  }

  private static void checkPlain(RelNode plan, Select select, Level level, Wish wish) {
    String other =
        select.isDistinct() || !select.distinctOn().isEmpty()
            ? "DISTINCT clause"
            : select.getGroup() != null
                ? "GROUP BY clause"
                : select.getHaving() != null
                    ? "HAVING clause"
                    : level.aggregates().isEmpty() ? null : "aggregate functions";
    for (RelNode node = plan;
        other == null && !level.isItem(node) && node.getInputs().size() == 1;
        node = node.getInput(0)) {
      other = node instanceof Windowing || node instanceof Expansion ? describe(node) : null;
    }
    if (level.isRecursive()) {
      throw wish.refusal("%s in a recursive query is not implemented");
    } else if (other != null) {
      throw wish.refusal("%s is not allowed with " + other);
    }
  }

  private static String describe(RelNode node) {
    if (node instanceof Windowing) {
      return "window functions";
    } else if (node instanceof Expansion) {
      return "set-returning functions in the target list";
    } else if (node instanceof Grouping grouping) {
      return grouping.keys.isEmpty() ? "aggregate functions" : "GROUP BY clause";
    }
    return node instanceof Deduplication && !(node.getInput(0) instanceof Append)
        ? "DISTINCT clause"
        : "UNION/INTERSECT/EXCEPT";
  }

  private RelNode named(SqlIdentifier name, Level level, Wish wish) {
    if (!name.isSimple()) {
      throw SqlState.SYNTAX_ERROR.error("%s must specify unqualified relation names", wish.words);
    }
    Level.Item item =
        level.items().stream()
            .filter(own -> binding.profile.sameName(own.name(), name.getSimple()))
            .findFirst()
            .orElseThrow(
                () ->
                    SqlState.UNDEFINED_TABLE.error(
                        "relation \"%s\" in %s clause not found in FROM clause",
                        name.getSimple(), wish.words));
    if (item.refusal() != null) {
      throw wish.refusal("%s cannot be applied to " + item.refusal());
    }
    return item.plan();
  }

  private RelNode lock(RelNode plan, @Nullable Wish wish) {
    Traced traced = trace(plan, wish, false);
    if (traced.origins.stream().noneMatch(LockRows.Locked.class::isInstance)) {
      return Plans.project(traced.rows, Plans.columns(plan));
    }
    return new LockRows(traced.rows, traced.again, shifted(traced.origins, Plans.width(plan)));
  }

  private static List<LockRows.Origin> shifted(List<LockRows.Origin> origins, int distance) {
    return origins.stream()
        .<LockRows.Origin>map(
            origin ->
                origin instanceof LockRows.Locked own
                    ? new LockRows.Locked(
                        own.slot(), own.column() + distance, own.table(), own.mode(), own.waiting())
                    : new LockRows.Copied(
                        origin.slot(),
                        origin.column() + distance,
                        ((LockRows.Copied) origin).width()))
        .toList();
  }

  private static boolean any(RelNode plan, Predicate<RelNode> test) {
    return test.test(plan) || plan.getInputs().stream().anyMatch(input -> any(input, test));
  }

  private Traced trace(RelNode node, @Nullable Wish inherited, boolean nullable) {
    Wish wish = inherited != null ? inherited : wishes.get(node);
    if (!any(node, wish == null ? wishes::containsKey : TableRead.class::isInstance)) {
      return copied(node);
    } else if (node instanceof Project || node instanceof Filter || node instanceof Sorting) {
      Traced input = trace(node.getInput(0), wish, nullable);
      return new Traced(
          over(node, input.rows),
          node instanceof Sorting ? input.again : over(node, input.again),
          input.origins);
    } else if (node instanceof Join || node instanceof LateralJoin) {
      return join(node, wish, nullable);
    }
    Wish own = requireNonNull(wish);
    if (node instanceof Limit || node instanceof Spool || node instanceof LockRows) {
      // Such a sub-query locks its rows itself, as if it had the clause.
      List<RelNode> inputs = new ArrayList<>(node.getInputs());
      inputs.set(0, lock(inputs.get(0), own));
      return copied(Plans.rebuild(node, inputs, UnaryOperator.identity()));
    } else if (!(node instanceof TableRead scan)) {
      throw own.refusal("%s is not allowed with " + describe(node));
    } else if (nullable) {
      throw own.refusal("%s cannot be applied to the nullable side of an outer join");
    } else {
      return locked(scan, own);
    }
  }

  private Traced locked(TableRead scan, Wish wish) {
    if (!(scan.relation instanceof TableDefinition table)) {
      throw SqlError.unsupported("a locking clause over a host's table");
    }
    TableRead whole = TableRead.whole(binding.cluster, table, true);
    List<RexNode> values = new ArrayList<>(scan.projections);
    values.add(Util.last(whole.projections));
    Slot slot = new Slot(table.name());
    return new Traced(
        Plans.project(whole, values),
        Plans.project(new SpoolRead(binding.cluster, slot, Plans.types(whole)), values),
        List.of(new LockRows.Locked(slot, 0, table, wish.mode, wish.waiting)));
  }

  private Traced copied(RelNode node) {
    List<RexNode> values = Plans.columns(node);
    values.addAll(Plans.columns(node));
    values.add(binding.typing.truth(true));
    Slot slot = new Slot("row");
    return new Traced(
        Plans.project(node, values),
        Plans.project(new SpoolRead(binding.cluster, slot, Plans.types(node)), values),
        List.of(new LockRows.Copied(slot, 0, Plans.width(node))));
  }

  /** A node over a traced input, whose last columns it hands on. */
  private static RelNode over(RelNode node, RelNode input) {
    if (!(node instanceof Project project)) {
      return Plans.rebuild(node, List.of(input), UnaryOperator.identity());
    }
    List<RexNode> values = new ArrayList<>(project.getProjects());
    values.addAll(Plans.columns(input).subList(Plans.width(node.getInput(0)), Plans.width(input)));
    return Plans.project(input, values);
  }

  private Traced join(RelNode node, @Nullable Wish wish, boolean nullable) {
    JoinRelType type =
        node instanceof Join join
            ? join.getJoinType()
            : ((LateralJoin) node).outer ? JoinRelType.LEFT : JoinRelType.INNER;
    Traced left = trace(node.getInput(0), wish, nullable || type.generatesNullsOnLeft());
    Traced right = trace(node.getInput(1), wish, nullable || type.generatesNullsOnRight());
    List<LockRows.Origin> origins = new ArrayList<>(left.origins);
    origins.addAll(shifted(right.origins, Plans.width(left.rows) - Plans.width(node.getInput(0))));
    return new Traced(
        joined(node, left.rows, right.rows), joined(node, left.again, right.again), origins);
  }

  private static RelNode joined(RelNode node, RelNode left, RelNode right) {
    int ownLeft = Plans.width(node.getInput(0));
    int tracedLeft = Plans.width(left);
    RelNode join =
        Plans.rebuild(
            node,
            List.of(left, right),
            value -> Exprs.renumber(value, at -> at < ownLeft ? at : at - ownLeft + tracedLeft));
    // The left's traces move behind the right's own columns.
    List<RexNode> values = Plans.columns(join);
    int ownRight = Plans.width(node.getInput(1));
    Collections.rotate(values.subList(ownLeft, tracedLeft + ownRight), ownRight);
    return Plans.project(join, values);
  }
}
