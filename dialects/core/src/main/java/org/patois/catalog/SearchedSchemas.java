package org.patois.catalog;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.function.Routine;

/** A host's tables, of which those in the session's search path need no qualifier. */
public record SearchedSchemas(HostTable.Finder host, Supplier<List<String>> path)
    implements HostTable.Finder {
  @Override
  public @Nullable HostTable find(List<String> names) {
    for (String schema : names.size() == 1 ? path.get() : List.<String>of()) {
      HostTable table = host.find(List.of(schema, names.get(0)));
      if (table != null) {
        return table;
      }
    }
    return host.find(names);
  }

  /**
   * Refuses the bare name of a stored table if the path puts a host's table before it. Either may
   * be meant, since a view's names are looked up under the path of whoever reads it.
   */
  void checkNotHidden(String storedSchema, String name) {
    for (String schema : path.get()) {
      if (schema.equals(storedSchema)) {
        return;
      } else if (host.find(List.of(schema, name)) != null) {
        throw SqlError.unsupported(
            "the bare name \""
                + name
                + "\", which both "
                + schema
                + " and "
                + storedSchema
                + " have,");
      }
    }
  }

  @Override
  public List<Routine> functions(List<String> names) {
    return host.functions(names);
  }

  @Override
  public Routine forCall(Routine overload, List<RexNode> arguments) {
    return host.forCall(overload, arguments);
  }

  @Override
  public Map<List<String>, String> list() {
    return host.list();
  }

  @Override
  public void close() {
    host.close();
  }
}
