package org.patois.catalog;

import java.util.List;
import java.util.Map;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.function.Routine;
import org.patois.plan.Relation;
import org.patois.type.DataType;

/** A table that a Calcite host or a JDBC source supplies. */
public interface HostTable extends Relation {
  List<Column> columns();

  @Override
  default List<DataType> columnTypes() {
    return columns().stream().map(Column::type).toList();
  }

  /** Whether a name in upper case, as Calcite folds them, also answers to lower case. */
  default boolean foldsNames() {
    return true;
  }

  /** Finds such tables by their names as a statement spells them. */
  interface Finder {
    Finder NONE = names -> null;

    @Nullable HostTable find(List<String> names);

    /** A table of ours with the columns of one that a statement changes. */
    default TableDefinition standIn(HostTable table, String name) {
      throw SqlError.unsupported("changing a host's table");
    }

    /** The overloads of a function that the host declares. */
    default List<Routine> functions(List<String> names) {
      return List.of();
    }

    /** The routine that runs a call of one of those overloads, with the type of its result. */
    default Routine forCall(Routine overload, List<RexNode> arguments) {
      return overload;
    }

    /** The names of all tables, each with the path of its schema, and their types for JDBC. */
    default Map<List<String>, String> list() {
      return Map.of();
    }

    /** Lets go of the host. */
    default void close() {}
  }
}
