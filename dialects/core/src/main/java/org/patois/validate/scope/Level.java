package org.patois.validate.scope;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.AggregateUse;
import org.patois.syntax.Select;
import org.patois.syntax.WindowSpec;

/** What the clauses of one SELECT share. */
public final class Level {
  private final @Nullable Select select;
  private final List<AggregateUse> aggregates = new ArrayList<>();
  private final List<WindowSpec> windows = new ArrayList<>();
  private final Map<SqlNode, Boolean> lateConditions = new LinkedHashMap<>();
  private final Map<Object, RexNode> subQueries = new HashMap<>();
  private final List<Item> items = new ArrayList<>();
  private boolean recursive;
  private @Nullable String aggregateInCondition;

  /**
   * An item of FROM, as a locking clause finds it.
   *
   * @param refusal what it is, if it cannot be locked
   */
  public record Item(String name, RelNode plan, @Nullable String refusal) {}

  /** A level for clauses that no SELECT owns. */
  public Level() {
    this(null);
  }

  public Level(@Nullable Select select) {
    this.select = select;
  }

  public @Nullable Select select() {
    return select;
  }

  public List<Item> items() {
    return Collections.unmodifiableList(items);
  }

  public void addItem(Item item) {
    items.add(item);
  }

  public boolean isItem(RelNode plan) {
    return items.stream().anyMatch(item -> item.plan == plan);
  }

  /** In the order in which they were met, also those hoisted out of sub-queries. */
  public List<AggregateUse> aggregates() {
    return Collections.unmodifiableList(aggregates);
  }

  public void addAggregate(AggregateUse use) {
    aggregates.add(use);
  }

  public void moveAggregatesLast(int from, int count) {
    Collections.rotate(aggregates.subList(from, aggregates.size()), -count);
  }

  public void forgetAggregatesFrom(int index) {
    aggregates.subList(index, aggregates.size()).clear();
  }

  /** The name of an aggregate in WHERE or ON, even one that belongs to an outer query. */
  public @Nullable String aggregateInCondition() {
    return aggregateInCondition;
  }

  public void noteAggregateInCondition(String name) {
    aggregateInCondition = name;
  }

  /** The windows of the WINDOW clause, the latest first. */
  public List<WindowSpec> windows() {
    return Collections.unmodifiableList(windows);
  }

  public void declareWindow(WindowSpec window) {
    windows.add(0, window);
  }

  /** The ON conditions that need tables to their right, and whether each is an outer join's. */
  public Map<SqlNode, Boolean> lateConditions() {
    return Collections.unmodifiableMap(lateConditions);
  }

  public void postponeCondition(SqlNode condition, boolean outerJoin) {
    lateConditions.put(condition, outerJoin);
  }

  /** Under a RIGHT or FULL join, the conditions so far can no longer wait for WHERE. */
  public void markLateConditionsOuter() {
    lateConditions.replaceAll((late, outerJoin) -> true);
  }

  /** Whether FROM reads a recursive WITH item from within that item. */
  public boolean isRecursive() {
    return recursive;
  }

  public void markRecursive() {
    recursive = true;
  }

  /** The first sub-query among the results and keys that had this spelling and type. */
  public RexNode shareSubQuery(Object key, RexNode value) {
    return subQueries.computeIfAbsent(key, unknown -> value);
  }
}
