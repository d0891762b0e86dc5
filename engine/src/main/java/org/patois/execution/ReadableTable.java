package org.patois.execution;

import java.util.BitSet;
import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.patois.catalog.HostTable;

/** A host's table that gives its own rows. */
public interface ReadableTable extends HostTable {
  /**
   * Reads rows of the table's full width, in which only the needed columns have values. It may use
   * the filters to leave rows out, and need not.
   */
  Operator reader(List<RexNode> filters, BitSet needed);
}
