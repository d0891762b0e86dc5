package org.patois.execution;

import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.TableDefinition;
import org.patois.error.SqlError;
import org.patois.plan.Slot;
import org.patois.plan.TableRead;

/**
 * Starts a plan on the row operators, which are quick to start and can use indexes, and hands it to
 * a flow if they have much to read. If the flow fails, they run it again, since only they evaluate
 * no more than they must. Both give the same rows in the same order, so whichever takes over skips
 * the rows that have been given.
 */
final class AdaptiveOperator implements Searchable {
  /**
   * Once its code is compiled, a flow starts in the time that so many rows take, for each table.
   */
  private static final int FEW_ROWS = 200;

  /** A flow joins this many rows in the time that the row operators take to search for one. */
  private static final int JOIN_ADVANTAGE = 256;

  /** After a run that spent its budget for indexes, the next is given this much less. */
  private static final int BACK_OFF = 16;

  private final RelNode plan;
  private final PlanCompiler compiler;
  private final Searchable rowOperators;
  private final Operator flow;
  private final boolean mayStopEarly;

  /** Whether only an index is a reason to try the row operators. */
  private final boolean eager;

  private @Nullable Reads reads;

  /** Threads may race on these two, which only steer the choice. */
  private long rowsSoFar;

  private boolean overspent;

  /** The tables of a plan and of its sub-queries, and what is known of their indexes. */
  private record Reads(List<TableDefinition> tables, boolean indexed, Set<Slot> slots) {}

  AdaptiveOperator(
      RelNode plan, Searchable rowOperators, boolean mayStopEarly, PlanCompiler compiler) {
    this.plan = plan;
    this.rowOperators = rowOperators;
    this.mayStopEarly = mayStopEarly;
    this.compiler = compiler;
    this.flow = compiler.flow(plan);
    this.eager = compiler.codegen == Codegen.ALWAYS;
  }

  @Override
  public Rows open(Execution execution) {
    return new Run(null, execution);
  }

  @Override
  public Reading read(Execution execution, Wanted wanted) {
    Reading reading = rowOperators.read(execution, wanted);
    return wanted.narrows(reads().slots) || wanted.isLimited()
        ? reading
        : reading.with(() -> new Run(reading, execution));
  }

  private Reads reads() {
    Reads known = reads;
    if (known == null) {
      List<TableRead> scans = compiler.plainPlans.scans(plan);
      known =
          new Reads(
              scans.stream().map(scan -> (TableDefinition) scan.relation).toList(),
              scans.stream().anyMatch(scan -> !scan.paths.isEmpty() || !scan.pickers.isEmpty()),
              Wanted.slotsOf(plan));
      reads = known;
    }
    return known;
  }

  /** The whole budget, which is worked out only for a run that has read more than a few rows. */
  private long limit(Execution execution) {
    List<TableDefinition> tables = reads().tables;
    long limit =
        eager
            ? 0
            : Math.max(
                (long) FEW_ROWS * tables.size(),
                Budget.BREAK_EVEN - (mayStopEarly ? 0 : rowsSoFar));
    if (reads().indexed) {
      long rows = 0;
      for (TableDefinition table : tables) {
        rows += execution.snapshot().table(table).rows().count();
      }
      long advantage = tables.size() == 1 ? Reading.SCAN_ADVANTAGE : JOIN_ADVANTAGE;
      long searches = rows / advantage / (overspent ? BACK_OFF : 1);
      limit = Math.max(limit, Math.max((long) Reading.FEW * tables.size(), searches));
    }
    return limit;
  }

  private enum Phase {
    TRYING_ROWS,
    FLOW,
    ROWS
  }

  private final class Run extends Budget implements Rows {
    private final Execution execution;
    private final @Nullable Reading reading;
    private Phase phase;
    private @Nullable Rows rows;
    private long given;
    private long spent;
    private long limit = eager ? 0 : FEW_ROWS;
    private @Nullable Budget outer;

    Run(@Nullable Reading reading, Execution execution) {
      this.reading = reading;
      this.execution = execution;
      this.phase = eager && !reads().indexed ? Phase.FLOW : Phase.TRYING_ROWS;
    }

    @Override
    void charge(long count) {
      if (outer != null) {
        outer.charge(count);
      }
      spent += count;
      if (spent > limit) {
        limit = limit(execution);
        if (spent > limit) {
          throw new Spent(this);
        }
      }
    }

    @Override
    boolean paysAsItGoes() {
      return mayStopEarly;
    }

    @Override
    public @Nullable Object @Nullable [] next() {
      outer = execution.setBudget(phase == Phase.TRYING_ROWS ? this : null);
      try {
        @Nullable Object[] row = (rows == null ? start() : rows).next();
        given++;
        if (row == null && phase == Phase.TRYING_ROWS) {
          rowsSoFar += spent;
          overspent = false;
        }
        return row;
      } catch (Spent e) {
        if (e.budget != this) {
          throw e;
        }
        rowsSoFar = BREAK_EVEN;
        overspent = true;
        phase = Phase.FLOW;
      } catch (ArithmeticException | SqlError | StackOverflowError e) {
        if (phase != Phase.FLOW) {
          throw e;
        } else if (e instanceof SqlError error) {
          error.rethrowIfFinal();
        }
        phase = Phase.ROWS;
      } finally {
        execution.setBudget(outer);
      }
      rows = null;
      return next();
    }

    private Rows start() {
      Rows all =
          phase == Phase.FLOW
              ? flow.open(execution)
              : reading == null ? rowOperators.open(execution) : reading.open();
      rows = all.skip(given, execution.session());
      return rows;
    }
  }
}
