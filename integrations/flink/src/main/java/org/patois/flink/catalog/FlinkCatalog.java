package org.patois.flink.catalog;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.util.Util;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.catalog.Column;
import org.apache.flink.table.catalog.ObjectIdentifier;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.HostTable;
import org.patois.catalog.TableDefinition;
import org.patois.flink.value.FlinkTypes;
import org.patois.host.StandIns;
import org.patois.typing.Dialect;

/** Finds the tables of one statement. A name that matches none exactly may match in any case. */
public final class FlinkCatalog implements HostTable.Finder {
  private static final int LONGEST_PATH = 3;

  private final Dialect dialect;
  private final TableEnvironment flink;
  private final Map<TableDefinition, HostTable> targets = new IdentityHashMap<>();

  public FlinkCatalog(Dialect dialect, TableEnvironment flink) {
    this.dialect = dialect;
    this.flink = flink;
  }

  @Override
  public @Nullable HostTable find(List<String> names) {
    if (names.size() > LONGEST_PATH) {
      return null;
    }
    List<String> path =
        new ArrayList<>(Arrays.asList(flink.getCurrentCatalog(), flink.getCurrentDatabase()));
    path.subList(LONGEST_PATH - names.size(), path.size()).clear();
    path.addAll(names);
    String name = path.contains(null) ? null : listedName(path);
    if (name == null) {
      String shared = dialect.profile().family().sharedSchemaName();
      return names.size() == 2 && names.get(0).equals(shared) ? find(Util.skip(names)) : null;
    }
    String quoted = ObjectIdentifier.of(path.get(0), path.get(1), name).asSerializableString();
    return FlinkTable.of(quoted, flink.from(quoted).getResolvedSchema().getColumns(), dialect);
  }

  private @Nullable String listedName(List<String> path) {
    String wanted = Util.last(path);
    List<String> alike;
    try {
      alike =
          Arrays.stream(flink.listTables(path.get(0), path.get(1)))
              .filter(name -> Ascii.equalsIgnoreCase(name, wanted))
              .toList();
    } catch (ValidationException noSuchDatabase) {
      return null;
    }
    return alike.contains(wanted) ? wanted : alike.size() == 1 ? alike.get(0) : null;
  }

  /** Computed columns, and metadata that is only read, take no value. */
  @Override
  public TableDefinition standIn(HostTable table, String name) {
    FlinkTable target =
        FlinkTable.of(
            table.name(),
            ((FlinkTable) table).declared().stream().filter(Column::isPersisted).toList(),
            dialect);
    TableDefinition standIn =
        StandIns.of(dialect, target, name, i -> FlinkTypes.standard(target.flinkType(i)));
    targets.put(standIn, target);
    return standIn;
  }

  public HostTable behind(TableDefinition standIn) {
    return requireNonNull(targets.get(standIn));
  }
}
