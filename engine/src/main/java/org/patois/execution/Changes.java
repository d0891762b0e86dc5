package org.patois.execution;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;
import org.patois.concurrency.TableLock;
import org.patois.error.SqlState;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;
import org.patois.intrinsic.CoreLibrary;
import org.patois.profile.Profile;
import org.patois.storage.Snapshot;
import org.patois.storage.TableData;
import org.patois.syntax.OnConflict;
import org.patois.transaction.CurrentTable;

/** The writes of one statement. Nothing sees them until {@link #finish} makes the next snapshot. */
public final class Changes {
  private static final int MAX_DEPTH = 1000;

  private final Snapshot base;
  private final WriteContext context;
  private final Execution frame;
  private final Map<SchemaObject.Identity, TableWriter> writers = new LinkedHashMap<>();
  private final Map<Link, References> references = new IdentityHashMap<>(2);

  /** The tables that are only looked into, for their keys. */
  private final Map<SchemaObject.Identity, CurrentTable> consulted = new HashMap<>();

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
      // A new rowid follows from all the others, so a table that has them takes one writer.
      TableLock mode = table.rowKey() < 0 ? TableLock.ROW_EXCLUSIVE : TableLock.EXCLUSIVE;
      // Each table's rules number their cells on their own, so each has a frame of its own.
      writer =
          new TableWriter(
              this,
              context.workspace.open(base.table(table), mode, base).fork(),
              context.rules(table, base.catalog()),
              new Execution(context.session, Evaluator.NO_ROW, base, null));
      writers.put(table.identity(), writer);
    }
    return writer;
  }

  CurrentTable current(TableDefinition table) {
    TableWriter writer = writers.get(table.identity());
    return writer != null
        ? writer.current
        : consulted.computeIfAbsent(
            table.identity(),
            absent -> context.workspace.open(base.table(table), TableLock.ROW_SHARE, base));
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
    if (links.isEmpty()) {
      return List.of();
    }
    List<References> found = new ArrayList<>(links.size());
    for (Link link : links) {
      found.add(references.computeIfAbsent(link, key -> new References(this, key)));
    }
    return found;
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
    for (int i = unfinished.size() - 1; i >= 0; i--) {
      while (unfinished.get(i).getAsBoolean()) {
        context.session.checkCancelled();
      }
    }
    unfinished.clear();
    runQueue();
    writers.values().forEach(TableWriter::restart);
  }

  /** The tables with the changes so far. */
  public Snapshot soFar() {
    return with(TableData::frozen);
  }

  public Snapshot finish() {
    return with(TableData::finish);
  }

  private Snapshot with(UnaryOperator<TableData> ending) {
    Snapshot next = base;
    for (TableWriter writer : writers.values()) {
      next = next.with(ending.apply(writer.current.seen()));
    }
    return next;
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
