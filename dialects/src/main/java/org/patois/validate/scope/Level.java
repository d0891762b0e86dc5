package org.patois.validate.scope;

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
import org.patois.validate.query.HiddenArguments;

/** What the clauses of one SELECT share. */
public final class Level {
  /** In the order in which they were met, also those hoisted out of sub-queries. */
  public final List<AggregateUse> aggregates = new ArrayList<>();

  public final List<WindowSpec> windows = new ArrayList<>();

  /** The result columns that have an alias, where other clauses may use it. */
  public final List<SelectItem> aliases = new ArrayList<>();

  /**
   * SQLite's ON conditions that need tables to their right, and whether each is an outer join's.
   */
  public final Map<SqlNode, Boolean> lateConditions = new LinkedHashMap<>();

  /** Whether FROM reads a recursive WITH item from within that item. */
  public boolean recursive;

  /**
   * An aggregate in WHERE or ON, which SQLite allows only in an aggregate query, even one of an
   * outer query.
   */
  public @Nullable String aggregateInCondition;

  /** The sub-queries among the results and keys, by their spelling and type. */
  public final Map<Object, RexNode> subQueries = new HashMap<>();

  public final HiddenArguments hiddenArguments = new HiddenArguments();
}
