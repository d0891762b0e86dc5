package org.patois.execution;

import static java.util.Objects.requireNonNull;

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
  private final int width;

  private record Upsert(
      Set<String> indexes, Evaluator @Nullable [] newRow, @Nullable Evaluator condition) {}

  ModifyOperator(Modification plan, PlanCompiler compiler) {
    this.plan = plan;
    this.table = (TableDefinition) plan.table;
    this.input = compiler.compile(plan.input());
    this.width = table.columns().size();
    this.upserts =
        plan.upserts.stream()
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
                                : change(source, writer);
                    if (result != null) {
                      results.add(result);
                    }
                  });
          return Rows.of(results);
        });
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
      return change(source, writer);
    }
    writer.delete(position);
    return Arrays.copyOf(source, kept);
  }

  private @Nullable Object @Nullable [] change(@Nullable Object[] source, TableWriter writer) {
    int position = (Integer) requireNonNull(source[width]);
    if (!writer.isUntouched(position)) {
      return null;
    } else if (plan.kind == Modification.Kind.DELETE) {
      writer.delete(position);
      return source;
    }
    int kept = source.length - width;
    @Nullable Object[] row = Arrays.copyOfRange(source, kept, source.length);
    return writer.update(position, row, plan.onConflict)
        ? Rows.concat(row, Arrays.copyOfRange(source, width, kept))
        : null;
  }

  private @Nullable Object @Nullable [] insert(
      @Nullable Object[] row, TableWriter writer, Execution execution) {
    if (!writer.complete(row, true, plan.onConflict)) {
      return null;
    }
    for (Upsert upsert : upserts) {
      int position = writer.conflict(row, upsert.indexes);
      if (position >= 0) {
        return resolve(upsert, position, row, writer, execution);
      }
    }
    return writer.insert(row, plan.onConflict) ? row : null;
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
