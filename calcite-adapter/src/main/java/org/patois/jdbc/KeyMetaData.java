package org.patois.jdbc;

import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.Index;
import org.patois.catalog.TableDefinition;
import org.patois.client.TypeFacts;
import org.patois.syntax.Definition;
import org.patois.validate.definition.Relationship;

/** The part of database metadata that lists keys and indexes. */
abstract class KeyMetaData extends DialectMetaData {
  KeyMetaData(PatoisConnection connection) {
    super(connection);
  }

  final Listing listing(String header) throws SQLException {
    connection.checkOpen();
    return new Listing(connection, header);
  }

  private static List<Integer> primaryColumns(TableDefinition table) {
    Index primary = table.primaryKey();
    return primary == null ? List.of() : primary.columns();
  }

  @Override
  public ResultSet getPrimaryKeys(
      @Nullable String catalog, @Nullable String schema, @Nullable String name)
      throws SQLException {
    Listing keys = listing("TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME #KEY_SEQ PK_NAME");
    Tables tables = new Tables(connection);
    for (TableDefinition table : tables.named(catalog, schema, name)) {
      int sequence = 0;
      for (int position : primaryColumns(table)) {
        keys.add(
            connection.catalog(),
            tables.schemaOf(table),
            table.name(),
            table.columns().get(position).name(),
            ++sequence,
            requireNonNull(table.primaryKey()).name());
      }
    }
    // pgjdbc departs from JDBC's order, by name.
    return keys.orderedBy("TABLE_NAME", client.hasSchemas() ? "KEY_SEQ" : "COLUMN_NAME");
  }

  @Override
  public ResultSet getBestRowIdentifier(
      @Nullable String catalog, @Nullable String schema, String name, int scope, boolean nullable)
      throws SQLException {
    Listing keys =
        listing(
            "#SCOPE COLUMN_NAME #DATA_TYPE TYPE_NAME #COLUMN_SIZE #BUFFER_LENGTH #DECIMAL_DIGITS #PSEUDO_COLUMN");
    for (TableDefinition table : new Tables(connection).named(catalog, schema, name)) {
      for (int position : primaryColumns(table)) {
        Column column = table.columns().get(position);
        TypeFacts type = client.describe(column);
        keys.add(
            scope,
            column.name(),
            type.jdbcType(),
            type.name(),
            type.precision(),
            null,
            type.scale(),
            bestRowNotPseudo);
      }
    }
    return keys.orderedBy();
  }

  @Override
  public ResultSet getImportedKeys(@Nullable String catalog, @Nullable String schema, String table)
      throws SQLException {
    return references(null, null, null, catalog, schema, table)
        .orderedBy("PKTABLE_NAME", "FK_NAME", "KEY_SEQ");
  }

  @Override
  public ResultSet getExportedKeys(@Nullable String catalog, @Nullable String schema, String table)
      throws SQLException {
    return getCrossReference(catalog, schema, table, null, null, null);
  }

  @Override
  public ResultSet getCrossReference(
      @Nullable String parentCatalog,
      @Nullable String parentSchema,
      @Nullable String parent,
      @Nullable String catalog,
      @Nullable String schema,
      @Nullable String child)
      throws SQLException {
    return references(parentCatalog, parentSchema, parent, catalog, schema, child)
        .orderedBy("FKTABLE_NAME", "FK_NAME", "KEY_SEQ");
  }

  private Listing references(
      @Nullable String parentCatalog,
      @Nullable String parentSchema,
      @Nullable String parentName,
      @Nullable String catalog,
      @Nullable String schema,
      @Nullable String childName)
      throws SQLException {
    Listing keys =
        listing(
            "PKTABLE_CAT PKTABLE_SCHEM PKTABLE_NAME PKCOLUMN_NAME FKTABLE_CAT FKTABLE_SCHEM FKTABLE_NAME"
                + " FKCOLUMN_NAME #KEY_SEQ #UPDATE_RULE #DELETE_RULE FK_NAME PK_NAME #DEFERRABILITY");
    Tables tables = new Tables(connection);
    List<TableDefinition> parents = tables.named(parentCatalog, parentSchema, parentName);
    for (TableDefinition child : tables.named(catalog, schema, childName)) {
      for (TableDefinition.ForeignKey key : child.foreignKeys()) {
        if (Relationship.parent(child, key, tables.namespace) instanceof TableDefinition parent
            && parents.contains(parent)) {
          List<Integer> referenced =
              key.parentColumns().isEmpty()
                  ? primaryColumns(parent)
                  : key.parentColumns().stream()
                      .map(name -> parent.position(name, profile))
                      .toList();
          // SQLite accepts a key that matches nothing, until it is used.
          Optional<Index> index =
              parent.indexes().stream()
                  .filter(
                      own ->
                          own.isUnique()
                              && Set.copyOf(own.columns()).equals(Set.copyOf(referenced)))
                  .findFirst();
          for (int i = 0;
              i < Math.min(referenced.size(), key.columns().size()) && !referenced.contains(-1);
              i++) {
            keys.add(
                connection.catalog(),
                tables.schemaOf(parent),
                parent.name(),
                parent.columns().get(referenced.get(i)).name(),
                connection.catalog(),
                tables.schemaOf(child),
                child.name(),
                child.columns().get(key.columns().get(i)).name(),
                i + 1,
                rule(key.rules().onUpdate()),
                rule(key.rules().onDelete()),
                key.name(),
                index.map(Index::name).orElse(null),
                switch (key.rules().timing()) {
                  case IMMEDIATE -> importedKeyNotDeferrable;
                  case DEFERRABLE -> importedKeyInitiallyImmediate;
                  case DEFERRED -> importedKeyInitiallyDeferred;
                });
          }
        }
      }
    }
    return keys;
  }

  private static int rule(Definition.Referral action) {
    return switch (action) {
      case NO_ACTION -> importedKeyNoAction;
      case RESTRICT -> importedKeyRestrict;
      case CASCADE -> importedKeyCascade;
      case SET_NULL -> importedKeySetNull;
      case SET_DEFAULT -> importedKeySetDefault;
    };
  }

  @Override
  public ResultSet getIndexInfo(
      @Nullable String catalog,
      @Nullable String schema,
      String name,
      boolean unique,
      boolean approximate)
      throws SQLException {
    Listing parts =
        listing(
            "TABLE_CAT TABLE_SCHEM TABLE_NAME ?NON_UNIQUE INDEX_QUALIFIER INDEX_NAME #TYPE #ORDINAL_POSITION"
                + " COLUMN_NAME ASC_OR_DESC #CARDINALITY #PAGES FILTER_CONDITION");
    Tables tables = new Tables(connection);
    for (TableDefinition table : tables.named(catalog, schema, name)) {
      for (Index index : table.indexes()) {
        List<Integer> columns = index.columns();
        boolean isRowKey =
            index.constraint() && table.rowKey() >= 0 && columns.equals(List.of(table.rowKey()));
        for (int i = 0; i < columns.size() && !isRowKey && (index.isUnique() || !unique); i++) {
          parts.add(
              connection.catalog(),
              tables.schemaOf(table),
              table.name(),
              !index.isUnique(),
              null,
              index.name(),
              (int) tableIndexOther,
              i + 1,
              columns.get(i) < 0 ? null : table.columns().get(columns.get(i)).name(),
              index.keys().get(i).descending() ? "D" : "A");
        }
      }
    }
    return parts.orderedBy("NON_UNIQUE", "INDEX_NAME", "ORDINAL_POSITION");
  }
}
