package org.patois.validate;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.HostTable;
import org.patois.catalog.Namespace;
import org.patois.client.Origin;
import org.patois.syntax.FromItem;
import org.patois.syntax.Select;

/** Names the column of a host's table that a result column shows unchanged. */
final class FieldOrigins {
  /** The tables that the statement names, by their whole paths, which a plan does not keep. */
  private final Map<List<String>, HostTable> tables = new HashMap<>();

  FieldOrigins(SqlNode statement, Namespace namespace, UnaryOperator<List<String>> qualifier) {
    ExpressionTypes.visit(
        statement,
        node -> {
          for (SqlNode item : items(node)) {
            if (item instanceof SqlIdentifier name) {
              HostTable table = namespace.hosts().find(name.names);
              if (table != null) {
                tables.put(qualifier.apply(name.names), table);
              }
            }
          }
        });
  }

  /** The items of FROM that are directly within a node. */
  private static List<SqlNode> items(SqlNode node) {
    if (node instanceof SqlJoin join) {
      return List.of(join.getLeft(), join.getRight());
    } else if (node instanceof FromItem item) {
      return item.contents();
    }
    SqlNode from = node instanceof Select select ? select.getFrom() : null;
    return from == null ? List.of() : List.of(from);
  }

  /** The table's path and then the column's name; null if it is computed, or cannot be told. */
  @Nullable List<String> of(RelNode plan, int index) {
    Origin.Read read = Origin.trace(plan, index);
    if (read == null || !(read.relation() instanceof HostTable table)) {
      return null;
    }
    Set<List<String>> paths =
        Maps.filterValues(tables, named -> named.name().equals(table.name())).keySet();
    if (paths.size() != 1) {
      return null;
    }
    List<String> origin = new ArrayList<>(Iterables.getOnlyElement(paths));
    origin.add(table.columns().get(read.position()).name());
    return origin;
  }
}
