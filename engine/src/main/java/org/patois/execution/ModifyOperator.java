package org.patois.execution;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.TableDefinition;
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

  /** The index of the rowid, which is searched before any conversions. */
  private final Set<String> rowKey;

  private record Upsert(
      Set<String> indexes, Evaluator @Nullable [] newRow, @Nullable Evaluator condition) {}

  ModifyOperator(Modification plan, PlanCompiler compiler) {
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
          input
              .open(execution)
              .forEach(
                  source -> {
                    @Nullable Object[] result =
                        plan.kind == Modification.Kind.INSERT
                            ? insert(Arrays.copyOf(source, width), writer, execution)
                            : plan.kind == Modification.Kind.MERGE
                                ? merge(source, writer, execution)
                                : change(source, writer, execution);
                    if (result != null) {
                      if (guards.length > 0 && !deletes(source)) {
                        guard(result, execution);
                      }
                      results.add(result);
                      execution.changes().countDirect();
                    }
                  });
          return Rows.of(results);
        });
  }

  private boolean deletes(@Nullable Object[] source) {
    return plan.kind == Modification.Kind.MERGE
        && Modification.Kind.DELETE.name().equals(source[source.length - width - 1]);
  }

  private void guard(@Nullable Object[] row, Execution execution) {
    for (int i = 0; i < guards.length; i++) {
      if (!guards[i].holds(row, execution)) {
        throw SqlState.WITH_CHECK_OPTION_VIOLATION.error(
            "new row violates check option for view \"%s\"", plan.clauses.guards().get(i).view());
      }
    }
  }

  private @Nullable Object @Nullable [] merge(
      @Nullable Object[] source, TableWriter writer, Execution execution) {
    int kept = source.length - width;
    Modification.Kind kind = Modification.Kind.valueOf((String) requireNonNull(source[kept - 1]));
    if (kind == Modification.Kind.INSERT) {
      @Nullable Object[] row =
          insert(Arrays.copyOfRange(source, kept, source.length), writer, execution);
      return row == null ? null : Rows.concat(row, Arrays.copyOfRange(source, width, kept));
    }
    int position = (Integer) requireNonNull(source[width]);
    if (!writer.isUntouched(position)) {
      throw SqlState.CARDINALITY_VIOLATION.error("MERGE command cannot affect row a second time");
    } else if (kind == Modification.Kind.UPDATE) {
      return change(source, writer, execution);
    }
    writer.delete(position);
    return Arrays.copyOf(source, kept);
  }

  private @Nullable Object @Nullable [] change(
      @Nullable Object[] source, TableWriter writer, Execution execution) {
    int position = (Integer) requireNonNull(source[width]);
    int kept = source.length - width;
    @Nullable Object[] row;
    if (plan.kind == Modification.Kind.DELETE) {
      return delete(source, position, writer);
    } else if (writer.isUntouched(position)) {
      row = Arrays.copyOfRange(source, kept, source.length);
    } else {
      position = revision.length == 0 ? -1 : writer.successor(source);
      if (position < 0) {
        return null;
      }
      row =
          Evaluator.evaluateAll(
              revision,
              Rows.concat(writer.row(position), Arrays.copyOfRange(source, width, source.length)),
              execution);
    }
    return writer.update(position, row, onConflict)
        ? Rows.concat(row, Arrays.copyOfRange(source, width, kept))
        : null;
  }

  private @Nullable Object @Nullable [] delete(
      @Nullable Object[] source, int position, TableWriter writer) {
    if (writer.isUntouched(position)) {
      writer.delete(position);
      return source;
    }
    int current = writer.actsAtOnce() ? writer.successor(source) : -1;
    if (current < 0) {
      return null;
    }
    @Nullable Object[] row =
        Rows.concat(writer.row(current), Arrays.copyOfRange(source, width, source.length));
    writer.delete(current);
    return row;
  }

  private @Nullable Object @Nullable [] insert(
      @Nullable Object[] given, TableWriter writer, Execution execution) {
    if (!writer.complete(given, true, onConflict)) {
      return null;
    }
    @Nullable Object[] row = given;
    if (conversions.length > 0) {
      int position = writer.conflict(given, rowKey);
      if (position >= 0) {
        return resolve(upserts.get(0), position, given, writer, execution);
      }
      row = Evaluator.evaluateAll(conversions, given, execution);
    }
    for (Upsert upsert : upserts) {
      int position = writer.conflict(row, upsert.indexes);
      if (position >= 0) {
        return resolve(upsert, position, row, writer, execution);
      }
    }
    return writer.insert(row, onConflict) ? row : null;
  }

  private @Nullable Object @Nullable [] resolve(
      Upsert upsert,
      int position,
      @Nullable Object[] proposed,
      TableWriter writer,
      Execution execution) {
    if (upsert.newRow == null) {
      return null;
    }
    writer.refuseSecondChange(position);
    @Nullable Object[] both = Rows.concat(writer.row(position), proposed);
    if (upsert.condition != null && !upsert.condition.holds(both, execution)) {
      return null;
    }
    @Nullable Object[] row = Evaluator.evaluateAll(upsert.newRow, both, execution);
    return writer.update(position, row, OnConflict.ABORT) ? row : null;
  }
}
