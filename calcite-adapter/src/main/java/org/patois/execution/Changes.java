package org.patois.execution;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.patois.catalog.Catalog;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;
import org.patois.error.SqlState;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;
import org.patois.eval.Interpreter;
import org.patois.intrinsic.CoreLibrary;
import org.patois.profile.Profile;
import org.patois.storage.Snapshot;
import org.patois.storage.TableData;
import org.patois.syntax.OnConflict;
import org.patois.validate.Relationship;
import org.patois.validate.TableChange;

/** The writes of one statement. Nothing sees them until {@link #finish} makes the next snapshot. */
public final class Changes {
  private final Snapshot base;
  private final WriteContext context;
  private final Execution frame;
  private final Map<SchemaObject.Identity, TableWriter> writers = new LinkedHashMap<>();
  private final Map<SchemaObject.Identity, References> references = new LinkedHashMap<>();
  private final List<BooleanSupplier> unfinished = new ArrayList<>();
  private OnConflict failure = OnConflict.ABORT;

  public Changes(Snapshot base, WriteContext context) {
    this.base = base;
    this.context = context;
    this.frame = new Execution(context.session, Evaluator.NO_ROW, base, null);
  }

  Profile profile() {
    return context.dialect.profile();
  }

  Frame frame() {
    return frame;
  }

  TableWriter writer(TableDefinition table) {
    TableWriter writer = writers.get(table.identity());
    if (writer == null) {
      // Each table's rules number their cells on their own, so each has a frame of its own.
      writer =
          new TableWriter(
              this,
              base.table(table).fork(),
              context.rules(table, base.catalog()),
              new Execution(context.session, Evaluator.NO_ROW, base, null));
      writers.put(table.identity(), writer);
    }
    return writer;
  }

  TableData current(TableDefinition table) {
    TableWriter writer = writers.get(table.identity());
    return writer == null ? base.table(table) : writer.data();
  }

  References references(TableDefinition table) {
    return references.computeIfAbsent(
        table.identity(),
        key -> new References(this, table, context.session.get(CoreLibrary.FOREIGN_KEYS)));
  }

  Relationship resolve(TableDefinition child, TableDefinition.ForeignKey key) {
    return context.resolve(child, key, base.catalog());
  }

  List<Relationship> childrenOf(TableDefinition parent) {
    return context.childrenOf(parent, base.catalog());
  }

  void defer(Relationship link, boolean needed) {
    if (needed) {
      context.deferred.add(link.child().identity());
    }
  }

  /** Registers work that must be done even if nobody reads its rows; each call does one step. */
  void beforeEnd(BooleanSupplier step) {
    unfinished.add(step);
  }

  void failWith(OnConflict action) {
    failure = action;
  }

  /** What the constraint that stopped the statement asks for. */
  public OnConflict failure() {
    return failure;
  }

  /** Ends one statement. A batch may then run the next, as long as that reads no table. */
  public void endStatement() {
    for (BooleanSupplier step : unfinished) {
      while (step.getAsBoolean()) {
        context.session.checkCancelled();
      }
    }
    unfinished.clear();
    for (boolean more = context.session.get(CoreLibrary.FOREIGN_KEYS); more; ) {
      more = false;
      for (References table : references.values().toArray(new References[0])) {
        more |= table.cascade();
      }
    }
    references.values().forEach(References::check);
    writers.values().forEach(TableWriter::restart);
  }

  public Snapshot finish() {
    return base.with(writers.values().stream().map(writer -> writer.data().finish(frame)).toList());
  }

  /** Checks the foreign keys that waited for COMMIT. */
  public void checkDeferred() {
    for (SchemaObject.Identity identity : context.deferred) {
      TableData child = base.tables().get(identity);
      for (TableDefinition.ForeignKey key :
          child == null
              ? List.<TableDefinition.ForeignKey>of()
              : child.definition().foreignKeys()) {
        References.check(
            resolve(requireNonNull(child).definition(), key), child.rows().livePositions(), this);
      }
    }
  }

  /** The snapshot under another catalog: new tables are empty, and new indexes are checked. */
  public Snapshot redefine(Catalog catalog) {
    Map<SchemaObject.Identity, TableData> tables = new HashMap<>();
    for (TableDefinition table : Iterables.filter(catalog.objects(), TableDefinition.class)) {
      TableData data = base.tables().get(table.identity());
      if (data != null && data.definition() != table) {
        data =
            data.rebuild(
                table,
                (next, row) -> TableWriter.requireUnique(next, row, profile(), frame),
                frame);
      }
      tables.put(table.identity(), data == null ? new TableData(table) : data);
    }
    return new Snapshot(catalog, tables);
  }

  /** The snapshot after a step of ALTER TABLE. Every row is written anew, and checked. */
  public Snapshot alter(TableChange step) {
    TableData old = base.table(step.before());
    if (step.refusal() != null && old.rows().liveCount() > 0) {
      throw SqlState.INVALID_TABLE_DEFINITION.error("%s", step.refusal());
    }
    if (context.deferred.contains(step.before().identity())) {
      context.deferred.add(step.after().identity());
    }
    Changes next =
        new Changes(
            new Changes(base.with(List.of(old.emptied(step.after()))), context)
                .redefine(step.catalog()),
            context);
    TableWriter writer = next.writer(step.after());
    Evaluator[] values = Interpreter.standalone().compile(step.row());
    old.rows()
        .livePositions()
        .forEach(
            position -> {
              context.session.checkCancelled();
              writer.carryOver(Evaluator.evaluateAll(values, old.rows().row(position), frame));
            });
    for (Relationship link : step.checked()) {
      References.check(link, next.current(link.child()).rows().livePositions(), next);
    }
    return next.finish();
  }
}
