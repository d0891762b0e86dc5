package org.patois.engine;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Catalog;
import org.patois.execution.Operator;
import org.patois.plan.Plans;
import org.patois.plan.TableRead;
import org.patois.session.Session;
import org.patois.session.Setting;
import org.patois.storage.Snapshot;
import org.patois.type.DataType;
import org.patois.validate.Validated;

/**
 * A statement, ready to run.
 *
 * @param streams whether its rows are computed as they are fetched
 * @param assumptions what it was compiled for; null if it holds the time and so runs only once
 * @param cautious null; or, if this plan may fail where the statement should not, one that will not
 */
record CompiledPlan(
    Validated validated,
    RelNode optimized,
    Operator operator,
    boolean streams,
    @Nullable Assumptions assumptions,
    @Nullable Function<Snapshot, CompiledPlan> cautious) {
  /** DDL makes a new catalog and SET a new map of settings, so identity tells if either changed. */
  record Assumptions(
      Catalog catalog,
      Map<Setting<?>, Object> settings,
      List<DataType> parameters,
      TableSizes sizes) {
    boolean hold(Snapshot current, Session session, List<DataType> given) {
      return catalog == current.catalog()
          && settings == session.settings()
          && parameters.equals(given)
          && sizes.stillHold(current);
    }
  }

  /** The same plan for a caller that takes all its rows at once. */
  CompiledPlan collected() {
    return new CompiledPlan(validated, optimized, operator, false, null, cautious);
  }

  /** Whether it is an INSERT that reads no table, so that a batch of them can share one write. */
  boolean isBlindInsert() {
    return !Plans.contains(optimized, TableRead.class::isInstance)
        && !validated.returnsRows()
        && assumptions != null;
  }
}
