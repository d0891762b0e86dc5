package org.patois.execution;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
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
import org.patois.storage.ChunkList;
import org.patois.storage.Snapshot;
import org.patois.storage.TableData;
import org.patois.syntax.OnConflict;
import org.patois.validate.definition.Relationship;
import org.patois.validate.definition.TableChange;

/** The writes of one statement. Nothing sees them until {@link #finish} makes the next snapshot. */
public final class Changes {
  private static final int MAX_DEPTH = 1000;

  private final Snapshot base;
  private final WriteContext context;
  private final Execution frame;
  private final Map<SchemaObject.Identity, TableWriter> writers = new LinkedHashMap<>();
  private final Map<Link, References> references = new HashMap<>();
  private final Queue<Runnable> afterRows = new ArrayDeque<>(0);
  private final List<BooleanSupplier> unfinished = new ArrayList<>();
  private OnConflict failure = OnConflict.ABORT;

  /** How many rows the statement has changed itself, and through its foreign keys. */
  private long direct;

  private long indirect;

  /** How many actions of foreign keys are running within each other. */
  private int depth;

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

  List<References> referencesFrom(TableDefinition child) {
    return child.foreignKeys().isEmpty() || !enforcesForeignKeys()
        ? List.of()
        : references(context.linksFrom(child, base.catalog()));
  }

  List<References> referencesTo(TableDefinition parent) {
    return enforcesForeignKeys() ? references(context.linksTo(parent, base.catalog())) : List.of();
  }

  private boolean enforcesForeignKeys() {
    return context.session.get(CoreLibrary.FOREIGN_KEYS);
  }

  private List<References> references(List<Link> links) {
    return links.isEmpty()
        ? List.of()
        : links.stream()
            .map(link -> references.computeIfAbsent(link, key -> new References(this, link)))
            .toList();
  }

  DeferredChecks deferred() {
    return context.deferred;
  }

  /** Queues a check or action for when the statement has changed its rows. */
  void afterRows(Runnable step) {
    afterRows.add(step);
  }

  /** Registers work that must be done even if nobody reads its rows; each call does one step. */
  void beforeEnd(BooleanSupplier step) {
    unfinished.add(step);
  }

  void failWith(OnConflict action) {
    failure = action;
  }

  /** Ends a statement that has failed, and says what the constraint that stopped it asks for. */
  public OnConflict fail() {
    count(0);
    if (failure == OnConflict.FAIL) {
      // What is kept must still respect the foreign keys.
      runQueue();
      count(direct);
    }
    return failure;
  }

  /** SQLite's total takes in the rows that foreign keys changed. */
  public void count(long rows) {
    context.session.countChanges(indirect);
    context.session.countChanges(rows);
    indirect = 0;
  }

  private void runQueue() {
    for (Runnable step = afterRows.poll(); step != null; step = afterRows.poll()) {
      step.run();
    }
  }

  /** Ends one statement. A batch may then run the next, as long as that reads no table. */
  public void endStatement() {
    // As in PostgreSQL, the last comes first.
    for (BooleanSupplier step : Lists.reverse(unfinished)) {
      while (step.getAsBoolean()) {
        context.session.checkCancelled();
      }
    }
    unfinished.clear();
    runQueue();
    writers.values().forEach(TableWriter::restart);
  }

  /** The tables with the changes so far, to be read only until the next change. */
  public Snapshot soFar() {
    return base.with(writers.values().stream().map(writer -> writer.data().fork()).toList());
  }

  public Snapshot finish() {
    return base.with(writers.values().stream().map(writer -> writer.data().finish(frame)).toList());
  }

  /** The snapshot under another catalog: new tables are empty, and new indexes are checked. */
  public Snapshot redefine(Catalog catalog) {
    Map<SchemaObject.Identity, TableData> tables = new HashMap<>();
    for (TableDefinition table : Iterables.filter(catalog.objects(), TableDefinition.class)) {
      TableData data = base.tables().get(table.identity());
      if (data != null && data.definition() != table) {
        RowRules rules = context.rules(table, catalog);
        Frame own = new Execution(context.session, Evaluator.NO_ROW, base, null);
        data =
            data.rebuild(
                table,
                (next, row) -> TableWriter.requireIndexable(next, rules, row, profile(), own),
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
    for (Relationship key : step.checked()) {
      Link link = new Link(key);
      ChunkList rows = next.current(key.child()).rows();
      if (rows.livePositions()
          .anyMatch(
              position -> link.isOrphan(rows.row(position), next.current(key.parent()), frame))) {
        throw link.noParent(profile());
      }
    }
    return next.finish();
  }

  /** Counts a row that the statement itself has changed. */
  void countDirect() {
    direct++;
  }

  /** Counts a row that a foreign key's action has changed. */
  void countIndirect() {
    indirect++;
  }

  /** Runs an action within the change of one row. */
  void nested(Runnable action) {
    if (++depth > MAX_DEPTH) {
      throw SqlState.STATEMENT_TOO_COMPLEX.error("triggers nested too deep");
    }
    action.run();
    depth--;
  }
}
