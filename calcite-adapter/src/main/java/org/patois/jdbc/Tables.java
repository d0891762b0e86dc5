package org.patois.jdbc;

import static java.util.Objects.requireNonNull;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.HostTable;
import org.patois.catalog.Namespace;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.Sequence;
import org.patois.catalog.TableDefinition;
import org.patois.catalog.View;
import org.patois.client.Client;
import org.patois.client.Origin;
import org.patois.engine.Engine;
import org.patois.engine.Result;
import org.patois.error.SqlError;
import org.patois.type.Collation;
import org.patois.type.Field;
import org.patois.typing.Parameters;

/** The tables, views and sequences that a connection can see, a host's among them. */
final class Tables {
  final Namespace namespace;
  private final PatoisConnection connection;
  private final Client client;

  /**
   * Something with a name and columns.
   *
   * @param stored null unless it is a table of ours
   */
  record Entry(
      @Nullable String schema,
      String name,
      String type,
      @Nullable TableDefinition stored,
      Supplier<List<Column>> columns) {}

  Tables(PatoisConnection connection) {
    this.connection = connection;
    this.client = connection.client;
    this.namespace = connection.engine.namespace();
  }

  static String quote(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  @Nullable String schemaOf(SchemaObject object) {
    return !client.hasSchemas()
        ? null
        : isTemporary(object) ? "pg_temp" : namespace.defaultSchemaName();
  }

  private static boolean isTemporary(SchemaObject object) {
    return !object.identity().schema().equals(Namespace.SHARED_SCHEMA);
  }

  /** Whether a catalog and a schema pattern, as a caller gives them, cover a schema. */
  boolean covers(@Nullable String catalog, @Nullable String pattern, @Nullable String schema) {
    String own = connection.catalog();
    return (catalog == null || catalog.isEmpty() || own == null || own.equals(catalog))
        && (schema == null
            || pattern == null
            || pattern.isEmpty()
            || Listing.like(pattern, namespace.profile()).test(schema));
  }

  List<Entry> matching(@Nullable String catalog, @Nullable String schema, @Nullable String pattern)
      throws SQLException {
    Predicate<String> wanted = Listing.like(pattern, namespace.profile());
    return all().stream()
        .filter(entry -> wanted.test(entry.name) && covers(catalog, schema, entry.schema))
        .toList();
  }

  /** Our own tables of an exact name; all of them for null. */
  List<TableDefinition> named(
      @Nullable String catalog, @Nullable String schema, @Nullable String name) {
    return namespace.all(TableDefinition.class).stream()
        .filter(table -> name == null || namespace.profile().sameName(table.name(), name))
        .filter(table -> covers(catalog, schema, schemaOf(table)))
        .toList();
  }

  List<Entry> all() throws SQLException {
    List<Entry> entries = new ArrayList<>();
    for (SchemaObject object : namespace.all(SchemaObject.class)) {
      String type =
          isTemporary(object) ? client.temporary(object.kind().name()) : object.kind().name();
      if (object instanceof TableDefinition table) {
        entries.add(new Entry(schemaOf(table), table.name(), type, table, table::columns));
      } else if (object instanceof View view) {
        entries.add(new Entry(schemaOf(view), view.name(), type, null, () -> columnsOf(view)));
      } else if (object instanceof Sequence) {
        entries.add(new Entry(schemaOf(object), object.name(), type, null, List::of));
      }
    }
    try {
      namespace
          .hosts()
          .list()
          .forEach(
              (path, type) ->
                  entries.add(
                      new Entry(
                          path.size() == 1 ? null : String.join(".", Util.skipLast(path)),
                          Util.last(path),
                          type,
                          null,
                          () -> hasRows(type) ? columnsOf(path) : List.of())));
    } catch (SqlError e) {
      throw connection.error(e, "");
    }
    return entries;
  }

  private static boolean hasRows(String type) {
    return Stream.of("INDEX", "SEQUENCE", "TYPE").noneMatch(type::endsWith);
  }

  private List<Column> columnsOf(List<String> path) {
    HostTable table = namespace.hosts().find(path);
    return table == null ? List.of() : table.columns();
  }

  private List<Column> columnsOf(View view) {
    String schema =
        isTemporary(view)
            ? client.hasSchemas() ? "pg_temp" : "temp"
            : namespace.defaultSchemaName();
    Engine engine = connection.engine;
    Result result =
        engine.describe(
            engine
                .parse("SELECT * FROM " + schema + "." + quote(view.name()), false)
                .statements()
                .get(0),
            Parameters.unknown(0));
    List<Column> columns = new ArrayList<>();
    for (Field field : requireNonNull(result.columns())) {
      Origin origin = Origin.of(requireNonNull(result.plan()), columns.size());
      columns.add(
          Column.plain(
              field.name(),
              field.type(),
              origin == null ? "" : origin.column().writtenType(),
              Collation.DEFAULT));
    }
    return columns;
  }
}
