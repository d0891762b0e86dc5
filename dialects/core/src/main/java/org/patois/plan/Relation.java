package org.patois.plan;

import java.util.List;
import org.patois.type.DataType;

/** A source of stored rows, ours or a host's. */
public interface Relation {
  String name();

  /** The types of all stored columns, hidden ones too. */
  List<DataType> columnTypes();
}
