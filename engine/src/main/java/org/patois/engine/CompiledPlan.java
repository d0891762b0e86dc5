package org.patois.engine;

import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Catalog;
import org.patois.execution.Operator;
import org.patois.plan.Plans;
import org.patois.plan.TableRead;
import org.patois.session.Session;
import org.patois.session.Setting;
import org.patois.type.DataType;
import org.patois.validate.Validated;

/**
 * A statement, ready to run.
 *
 * @param streams whether its rows are computed as they are fetched
 * @param assumptions what it was compiled for; null if it holds the time and so runs only once
 */
record CompiledPlan(
    Validated validated,
    RelNode optimized,
    Operator operator,
    boolean streams,
    @Nullable Assumptions assumptions) {
  /** DDL makes a new catalog and SET a new map of settings, so identity tells if either changed. */
  record Assumptions(Catalog catalog, Map<Setting<?>, Object> settings, List<DataType> parameters) {
    boolean hold(Catalog current, Session session, List<DataType> given) {
      return catalog == current && settings == session.settings() && parameters.equals(given);
    }
  }

  /** Whether it is an INSERT that reads no table, so that a batch of them can share one write. */
  boolean isBlindInsert() {
    return !Plans.contains(optimized, TableRead.class::isInstance)
        && !validated.returnsRows()
        && assumptions != null;
  }
}
