package org.patois.engine;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;
import org.patois.rules.Statistics;
import org.patois.storage.Snapshot;
import org.patois.storage.TableStatistics;

/** The sizes of the tables that a plan was chosen for. */
final class TableSizes implements Statistics {
  /** A plan is kept until a table has grown or shrunk by this factor. */
  private static final int TOLERANCE = 4;

  /** Tables of fewer rows are all alike. */
  private static final int FEW_ROWS = 8;

  private final List<Size> sizes = new ArrayList<>(0);
  private @Nullable Statistics source;

  private record Size(SchemaObject.Identity table, long rows) {}

  /** Notes the size of each table that is asked for, until it is closed. */
  TableSizes(Snapshot snapshot) {
    this.source = TableStatistics.of(snapshot);
  }

  @Override
  public @Nullable Contents of(TableDefinition table) {
    Contents contents = requireNonNull(source).of(table);
    if (contents != null && !Iterables.any(sizes, size -> size.table == table.identity())) {
      sizes.add(new Size(table.identity(), Math.max(FEW_ROWS, contents.rows())));
    }
    return contents;
  }

  /** Lets go of the snapshot, which a kept plan must not keep alive. */
  void close() {
    source = null;
  }

  boolean stillHold(Snapshot snapshot) {
    for (int i = 0; i < sizes.size(); i++) {
      Size then = sizes.get(i);
      long now = Math.max(FEW_ROWS, requireNonNull(snapshot.find(then.table)).rows().count());
      if (now > then.rows * TOLERANCE || then.rows > now * TOLERANCE) {
        return false;
      }
    }
    return true;
  }
}
