package org.patois.execution;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.TableDefinition;
import org.patois.concurrency.RowLock;
import org.patois.error.SqlState;
import org.patois.eval.Evaluator;
import org.patois.plan.Modification;
import org.patois.syntax.OnConflict;

/**
 * Runs INSERT, UPDATE, DELETE or MERGE. It makes all its changes before it hands on the first row.
 */
final class ModifyOperator implements Operator {
  private final Modification plan;
  private final TableDefinition table;
  private final Operator input;
  private final List<Upsert> upserts;
  private final Evaluator[] guards;
  private final Evaluator[] revision;
  private final Evaluator[] conversions;
  private final @Nullable OnConflict onConflict;
  private final int width;

  /** Compiled when a row first needs it, as most statements never do. */
  private final Supplier<Recheck> recheck;

  /** The index of the rowid, which is searched before any conversions. */
  private final Set<String> rowKey;

  private record Upsert(
      Set<String> indexes, Evaluator @Nullable [] newRow, @Nullable Evaluator condition) {}

  @SuppressWarnings("ArrayRecordComponent")
  private record Recheck(Evaluator[] conditions, @Nullable Evaluator choice, Evaluator[] row) {
    static Recheck of(Modification.Recheck plan, PlanCompiler compiler) {
      return new Recheck(
          compiler.evaluators(plan.conditions()),
          compiler.optional(plan.choice()),
          compiler.evaluators(plan.row()));
    }
  }

  ModifyOperator(Modification plan, PlanCompiler compiler) {
    this.recheck =
        Suppliers.memoize(() -> Recheck.of(requireNonNull(plan.clauses.recheck()), compiler));
    this.plan = plan;
    this.table = (TableDefinition) plan.table;
    this.input = compiler.compile(plan.input());
    this.width = table.columns().size();
    this.onConflict = plan.clauses.onConflict();
    this.guards =
        compiler.evaluators(Lists.transform(plan.clauses.guards(), Modification.Guard::condition));
    this.revision = compiler.evaluators(plan.clauses.revision());
    this.conversions = compiler.evaluators(plan.clauses.conversions());
    this.rowKey = conversions.length == 0 ? Set.of() : Set.of(table.indexes().get(0).name());
    this.upserts =
        plan.clauses.upserts().stream()
            .map(
                upsert ->
                    new Upsert(
                        upsert.indexes(),
                        upsert.newRow() == null ? null : compiler.evaluators(upsert.newRow()),
                        compiler.optional(upsert.condition())))
            .toList();
  }

  @Override
  public Rows open(Execution execution) {
    return Rows.later(
        () -> {
          TableWriter writer = execution.changes().writer(table);
          List<@Nullable Object[]> results = new ArrayList<>(1);
          Rows sources = input.open(execution);
          for (@Nullable Object[] source = sources.next();
              source != null;
              source = sources.next()) {
            if (plan.kind == Modification.Kind.MERGE) {
              merge(source, writer, execution, results);
            } else if (plan.kind == Modification.Kind.INSERT) {
              keep(insert(Arrays.copyOf(source, width), writer, execution), results, execution);
            } else {
              keep(change(source, writer, execution), results, execution);
            }
          }
          return Rows.of(results);
        });
  }

  private void keep(
      @Nullable Object @Nullable [] result, List<@Nullable Object[]> results, Execution execution) {
    if (result != null) {
      // MERGE gives the kind last.
      if (plan.kind != Modification.Kind.MERGE
          || !Modification.Kind.DELETE.name().equals(result[result.length - 1])) {
        guard(result, execution);
      }
      results.add(result);
      execution.changes().countDirect();
    }
  }

  private void guard(@Nullable Object[] row, Execution execution) {
    for (int i = 0; i < guards.length; i++) {
      if (!guards[i].holds(row, execution)) {
        throw SqlState.WITH_CHECK_OPTION_VIOLATION.error(
            "new row violates check option for view \"%s\"", plan.clauses.guards().get(i).view());
      }
    }
  }

  private long idOf(@Nullable Object[] source) {
    return (Long) requireNonNull(source[width]);
  }

  private @Nullable Object[] newRow(@Nullable Object[] source) {
    return Arrays.copyOfRange(source, source.length - width, source.length);
  }

  /** An input row with other values of the table's. */
  private @Nullable Object[] withRow(@Nullable Object[] source, @Nullable Object[] row) {
    @Nullable Object[] changed = source.clone();
    System.arraycopy(row, 0, changed, 0, width);
    return changed;
  }

  /** Computes the end of an input row anew, in place. */
  private @Nullable Object[] recomputed(@Nullable Object[] source, Execution execution) {
    Recheck again = recheck.get();
    int start = source.length - again.row.length;
    if (again.choice != null) {
      source[start] = again.choice.evaluate(source, execution);
    }
    System.arraycopy(
        Evaluator.evaluateAll(again.row, source, execution), 0, source, start, again.row.length);
    return source;
  }

  private void merge(
      @Nullable Object[] source,
      TableWriter writer,
      Execution execution,
      List<@Nullable Object[]> results) {
    int kindAt = source.length - width - 1;
    if (source[width] == null) {
      act(source, writer, execution, results);
      return;
    }
    long id = idOf(source);
    if (!writer.isUntouched(id)) {
      throw SqlState.CARDINALITY_VIOLATION.error("MERGE command cannot affect row a second time");
    }
    boolean deletes = Modification.Kind.DELETE.name().equals(source[kindAt]);
    if (writer.lock(id, deletes ? RowLock.KEY_CHANGE : writer.lockFor(source, newRow(source)))) {
      act(source, writer, execution, results);
      return;
    }
    // The column before the kind is NULL where the source has no row.
    boolean matched = false;
    if (writer.has(id)) {
      @Nullable Object[] latest = withRow(source, writer.row(id));
      matched =
          source[kindAt - 1] != null
              && Evaluator.allHold(recheck.get().conditions, latest, execution);
      if (!matched) {
        Arrays.fill(latest, width + 1, kindAt, null);
      }
      act(recomputed(latest, execution), writer, execution, results);
    }
    if (!matched && source[kindAt - 1] != null) {
      @Nullable Object[] unmatched = source.clone();
      Arrays.fill(unmatched, 0, width + 1, null);
      act(recomputed(unmatched, execution), writer, execution, results);
    }
  }

  /** Does what MERGE has chosen for a row, if anything. */
  private void act(
      @Nullable Object[] source,
      TableWriter writer,
      Execution execution,
      List<@Nullable Object[]> results) {
    int kept = source.length - width;
    if (!(source[kept - 1] instanceof String kind)) {
      return;
    }
    @Nullable Object[] row = newRow(source);
    switch (Modification.Kind.valueOf(kind)) {
      case INSERT -> row = insert(row, writer, execution);
      case UPDATE -> row = writer.update(idOf(source), row, onConflict) ? row : null;
      default -> {
        row = Arrays.copyOf(source, width);
        writer.lock(idOf(source), RowLock.KEY_CHANGE);
        writer.delete(idOf(source));
      }
    }
    keep(
        row == null ? null : Rows.concat(row, Arrays.copyOfRange(source, width, kept)),
        results,
        execution);
  }

  private @Nullable Object @Nullable [] change(
      @Nullable Object[] read, TableWriter writer, Execution execution) {
    long id = idOf(read);
    boolean deletes = plan.kind == Modification.Kind.DELETE;
    if (!writer.isUntouched(id)) {
      return changeAgain(read, writer, execution);
    }
    @Nullable Object[] source = read;
    @Nullable Object[] row = deletes ? read : newRow(read);
    if (!writer.lock(id, deletes ? RowLock.KEY_CHANGE : writer.lockFor(read, row))) {
      source = writer.has(id) ? withRow(read, writer.row(id)) : null;
      if (source == null || !Evaluator.allHold(recheck.get().conditions, source, execution)) {
        return null;
      }
      row = deletes ? source : newRow(recomputed(source, execution));
    }
    if (deletes) {
      writer.delete(id);
      return source;
    }
    return update(id, row, source, writer);
  }

  private @Nullable Object @Nullable [] update(
      long id, @Nullable Object[] row, @Nullable Object[] source, TableWriter writer) {
    if (!writer.update(id, row, onConflict)) {
      return null;
    }
    @Nullable Object[] result = Arrays.copyOf(source, source.length - width);
    System.arraycopy(row, 0, result, 0, width);
    return result;
  }

  /** For a row that the statement itself has changed since it was read. Most engines skip it. */
  private @Nullable Object @Nullable [] changeAgain(
      @Nullable Object[] read, TableWriter writer, Execution execution) {
    boolean deletes = plan.kind == Modification.Kind.DELETE;
    long id = (deletes ? writer.actsAtOnce() : revision.length > 0) ? writer.successor(read) : -1;
    if (id < 0) {
      return null;
    }
    @Nullable Object[] source = withRow(read, writer.row(id));
    if (deletes) {
      writer.delete(id);
      return source;
    }
    return update(id, Evaluator.evaluateAll(revision, source, execution), read, writer);
  }

  private @Nullable Object @Nullable [] insert(
      @Nullable Object[] given, TableWriter writer, Execution execution) {
    if (!writer.complete(given, true, onConflict)) {
      return null;
    }
    @Nullable Object[] row = given;
    if (conversions.length > 0) {
      long id = writer.conflict(given, rowKey);
      if (id >= 0) {
        return resolve(upserts.get(0), id, given, writer, execution);
      }
      row = Evaluator.evaluateAll(conversions, given, execution);
    }
    for (Upsert upsert : upserts) {
      long id = writer.conflict(row, upsert.indexes);
      while (id >= 0 && upsert.newRow != null && !writer.lock(id, RowLock.CHANGE)) {
        // The row has changed, and need no longer have the key.
        long locked = id;
        id = writer.conflict(row, upsert.indexes);
        if (id == locked) {
          break;
        }
      }
      if (id >= 0) {
        return resolve(upsert, id, row, writer, execution);
      }
    }
    return writer.insert(row, onConflict) ? row : null;
  }

  private @Nullable Object @Nullable [] resolve(
      Upsert upsert,
      long id,
      @Nullable Object[] proposed,
      TableWriter writer,
      Execution execution) {
    if (upsert.newRow == null) {
      return null;
    }
    writer.refuseSecondChange(id);
    @Nullable Object[] both = Rows.concat(writer.row(id), proposed);
    if (upsert.condition != null && !upsert.condition.holds(both, execution)) {
      return null;
    }
    @Nullable Object[] row = Evaluator.evaluateAll(upsert.newRow, both, execution);
    return writer.update(id, row, OnConflict.ABORT) ? row : null;
  }
}
