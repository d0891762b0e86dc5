package org.patois.validate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.AggregateUse;
import org.patois.syntax.SelectItem;
import org.patois.syntax.WindowSpec;

/** What the clauses of one SELECT share. */
final class Level {
  /** In the order in which they were met, also those hoisted out of sub-queries. */
  final List<AggregateUse> aggregates = new ArrayList<>();

  final List<WindowSpec> windows = new ArrayList<>();

  /** The result columns that have an alias, where other clauses may use it. */
  final List<SelectItem> aliases = new ArrayList<>();

  /**
   * SQLite's ON conditions that need tables to their right, and whether each is an outer join's.
   */
  final Map<SqlNode, Boolean> lateConditions = new LinkedHashMap<>();

  /** Whether FROM reads a recursive WITH item from within that item. */
  boolean recursive;

  /**
   * An aggregate in WHERE or ON, which SQLite allows only in an aggregate query, even one of an
   * outer query.
   */
  @Nullable String aggregateInCondition;

  /** The sub-queries among the results and keys, by their spelling and type. */
  final Map<Object, RexNode> subQueries = new HashMap<>();

  final HiddenArguments hiddenArguments = new HiddenArguments();
}
