package org.patois.execution;

import com.google.common.collect.Iterables;
import org.patois.catalog.Catalog;
import org.patois.catalog.TableDefinition;
import org.patois.error.SqlState;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;
import org.patois.eval.Interpreter;
import org.patois.storage.Snapshot;
import org.patois.storage.TableData;
import org.patois.transaction.CurrentTable;
import org.patois.validate.definition.Relationship;
import org.patois.validate.definition.TableChange;

/** Brings a snapshot's tables into line with new definitions. */
public final class Redefiner {
  private final WriteContext context;

  public Redefiner(WriteContext context) {
    this.context = context;
  }

  private Frame newFrame(Snapshot snapshot) {
    return new Execution(context.session, Evaluator.NO_ROW, snapshot, null);
  }

  /** The snapshot under another catalog: new tables are empty, and new indexes are checked. */
  public Snapshot redefine(Snapshot base, Catalog catalog) {
    Snapshot next = base.with(catalog);
    for (TableDefinition table :
        Iterables.filter(catalog.notIn(base.catalog()), TableDefinition.class)) {
      TableData data = base.find(table.identity());
      if (data == null) {
        next = next.with(new TableData(table));
      } else if (data.definition() != table) {
        next = next.with(reindex(data, table, catalog, newFrame(base)));
      }
    }
    return next;
  }

  private TableData reindex(TableData data, TableDefinition table, Catalog catalog, Frame frame) {
    Evaluator[] unstored = context.rules(table, catalog).indexed;
    if (unstored.length > 0) {
      data.rows().forEach((id, row) -> Evaluator.evaluateAll(unstored, row, frame));
    }
    return data.redefined(
        table,
        (index, row) -> {
          context.session.checkCancelled();
          UniqueKeys.requireFree(table, index, row, context.dialect.profile(), frame);
        },
        frame);
  }

  /** The snapshot after a step of ALTER TABLE. Every row is written anew, and checked. */
  public Snapshot alter(Snapshot base, TableChange step) {
    TableData old = base.table(step.before());
    if (step.refusal() != null && old.rows().count() > 0) {
      throw SqlState.INVALID_TABLE_DEFINITION.error("%s", step.refusal());
    }
    Frame frame = newFrame(base);
    Changes next =
        new Changes(redefine(base.with(old.emptied(step.after())), step.catalog()), context);
    TableWriter writer = next.writer(step.after());
    Evaluator[] values = Interpreter.standalone().compile(step.row());
    old.rows()
        .forEach(
            (id, row) -> {
              context.session.checkCancelled();
              writer.carryOver(id, Evaluator.evaluateAll(values, row, frame));
            });
    for (Relationship key : step.checked()) {
      Link link = new Link(key);
      CurrentTable parent = next.current(key.parent());
      next.current(key.child())
          .forEach(
              (id, row) -> {
                if (link.isOrphan(row, parent, frame)) {
                  throw link.noParent(context.dialect.profile());
                }
              });
    }
    return next.finish();
  }
}
