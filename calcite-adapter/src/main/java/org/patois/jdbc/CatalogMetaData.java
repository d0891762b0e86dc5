package org.patois.jdbc;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Strings;
import com.google.common.primitives.Ints;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.TableDefinition;
import org.patois.catalog.UserFunction;
import org.patois.catalog.UserType;
import org.patois.client.Origin;
import org.patois.client.TypeFacts;
import org.patois.error.SqlError;
import org.patois.function.Routine;
import org.patois.function.Signature;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.typing.Dialect;

/** Database metadata: its listings of tables, columns, types and functions. */
final class CatalogMetaData extends KeyMetaData {
  /** A function under one of its names. */
  private record Overload(
      @Nullable String schema, String name, String specificName, Routine routine) {}

  CatalogMetaData(PatoisConnection connection) {
    super(connection);
  }

  @Override
  public ResultSet getCatalogs() throws SQLException {
    Listing catalogs = listing("TABLE_CAT");
    if (client.hasSchemas()) {
      catalogs.add(connection.catalog());
    }
    return catalogs.orderedBy();
  }

  @Override
  public ResultSet getSchemas() throws SQLException {
    return getSchemas(null, null);
  }

  @Override
  public ResultSet getSchemas(@Nullable String catalog, @Nullable String pattern)
      throws SQLException {
    Listing schemas = listing("TABLE_SCHEM TABLE_CATALOG");
    Tables tables = new Tables(connection);
    Stream.concat(
            client.hasSchemas()
                ? Stream.of(connection.engine.namespace().defaultSchemaName(), builtInSchema())
                : Stream.empty(),
            tables.all().stream().map(Tables.Entry::schema))
        .filter(schema -> schema != null && tables.covers(catalog, pattern, schema))
        .distinct()
        .forEach(schema -> schemas.add(schema, connection.catalog()));
    return schemas.orderedBy("TABLE_SCHEM");
  }

  private @Nullable String builtInSchema() {
    return client.hasSchemas() ? "pg_catalog" : null;
  }

  @Override
  public ResultSet getTableTypes() throws SQLException {
    Listing types = listing("TABLE_TYPE");
    Stream.concat(
            Stream.of("TABLE", "VIEW", "SEQUENCE")
                .limit(client.hasSchemas() ? 3 : 2)
                .flatMap(kind -> Stream.of(kind, client.temporary(kind))),
            new Tables(connection).all().stream().map(Tables.Entry::type))
        .distinct()
        .forEach(types::add);
    return types.orderedBy("TABLE_TYPE");
  }

  @Override
  public ResultSet getTables(
      @Nullable String catalog,
      @Nullable String schema,
      @Nullable String pattern,
      String @Nullable [] types)
      throws SQLException {
    Listing tables =
        listing(
            "TABLE_CAT TABLE_SCHEM TABLE_NAME TABLE_TYPE REMARKS TYPE_CAT TYPE_SCHEM TYPE_NAME"
                + " SELF_REFERENCING_COL_NAME REF_GENERATION");
    for (Tables.Entry table : new Tables(connection).matching(catalog, schema, pattern)) {
      if (types == null || Arrays.stream(types).anyMatch(table.type()::equalsIgnoreCase)) {
        tables.add(connection.getCatalog(), table.schema(), table.name(), table.type());
      }
    }
    return tables.orderedBy("TABLE_TYPE", "TABLE_SCHEM", "TABLE_NAME");
  }

  @Override
  public ResultSet getColumns(
      @Nullable String catalog,
      @Nullable String schema,
      @Nullable String tablePattern,
      @Nullable String pattern)
      throws SQLException {
    Listing listing =
        listing(
            "TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME #DATA_TYPE TYPE_NAME #COLUMN_SIZE #BUFFER_LENGTH"
                + " #DECIMAL_DIGITS #NUM_PREC_RADIX #NULLABLE REMARKS COLUMN_DEF #SQL_DATA_TYPE"
                + " #SQL_DATETIME_SUB #CHAR_OCTET_LENGTH #ORDINAL_POSITION IS_NULLABLE SCOPE_CATALOG"
                + " SCOPE_SCHEMA SCOPE_TABLE #SOURCE_DATA_TYPE IS_AUTOINCREMENT IS_GENERATEDCOLUMN");
    Predicate<String> wanted = Listing.like(pattern, profile);
    for (Tables.Entry table : new Tables(connection).matching(catalog, schema, tablePattern)) {
      List<Column> columns;
      try {
        columns = table.columns().get();
      } catch (SqlError e) {
        throw connection.error(e, "");
      }
      for (int i = 0; i < columns.size(); i++) {
        Column column = columns.get(i);
        if (column.hidden() || !wanted.test(column.name())) {
          continue;
        }
        TypeFacts type = client.describe(column);
        boolean nullable = column.notNull() == null;
        TableDefinition stored = table.stored();
        listing.add(
            connection.catalog(),
            table.schema(),
            table.name(),
            column.name(),
            type.jdbcType(),
            type.name(),
            type.precision(),
            null,
            type.scale(),
            10,
            nullable ? columnNullable : columnNoNulls,
            null,
            column.source(),
            null,
            null,
            type.precision(),
            i + 1,
            yesOrNo(nullable),
            null,
            null,
            null,
            null,
            yesOrNo(stored != null && client.isAutoIncrement(new Origin(stored, i))),
            yesOrNo(column.isComputed()));
      }
    }
    return listing.orderedBy("TABLE_SCHEM", "TABLE_NAME", "ORDINAL_POSITION");
  }

  private static String yesOrNo(boolean answer) {
    return answer ? "YES" : "NO";
  }

  @Override
  public ResultSet getTypeInfo() throws SQLException {
    Listing listing =
        listing(
            "TYPE_NAME #DATA_TYPE #PRECISION LITERAL_PREFIX LITERAL_SUFFIX CREATE_PARAMS #NULLABLE"
                + " ?CASE_SENSITIVE #SEARCHABLE ?UNSIGNED_ATTRIBUTE ?FIXED_PREC_SCALE ?AUTO_INCREMENT"
                + " LOCAL_TYPE_NAME #MINIMUM_SCALE #MAXIMUM_SCALE #SQL_DATA_TYPE #SQL_DATETIME_SUB #NUM_PREC_RADIX");
    List<TypeFacts> types = new ArrayList<>(client.types());
    connection
        .engine
        .namespace()
        .all(UserType.class)
        .forEach(own -> types.add(client.describe(own.type(), null, null)));
    for (TypeFacts type : types) {
      String quote = type.signed() ? null : "'";
      listing.add(
          type.name(),
          type.jdbcType(),
          type.precision(),
          quote,
          quote,
          null,
          typeNullable,
          type.caseSensitive(),
          typeSearchable,
          !type.signed(),
          false,
          false,
          null,
          0,
          type.scale(),
          null,
          null,
          10);
    }
    return listing.orderedBy("DATA_TYPE");
  }

  @Override
  public ResultSet getUDTs(
      @Nullable String catalog,
      @Nullable String schema,
      @Nullable String pattern,
      int @Nullable [] codes)
      throws SQLException {
    Listing types =
        listing("TYPE_CAT TYPE_SCHEM TYPE_NAME CLASS_NAME #DATA_TYPE REMARKS #BASE_TYPE");
    Tables tables = new Tables(connection);
    for (UserType type : tables.namespace.all(UserType.class)) {
      if (type.type().isRow()
          && (codes == null || Ints.contains(codes, Types.STRUCT))
          && tables.covers(catalog, schema, tables.schemaOf(type))
          && Listing.like(pattern, profile).test(type.name())) {
        types.add(connection.catalog(), tables.schemaOf(type), type.name(), null, Types.STRUCT);
      }
    }
    return types.orderedBy("TYPE_SCHEM", "TYPE_NAME");
  }

  /** The built-in functions, then the user's. Operators are left out. */
  private List<Overload> overloads(
      @Nullable String catalog, @Nullable String schema, @Nullable String pattern) {
    Tables tables = new Tables(connection);
    Dialect dialect = connection.engine.dialect();
    List<Overload> all = new ArrayList<>();
    for (String name : dialect.routineNames()) {
      if (Character.isJavaIdentifierStart(name.charAt(0))) {
        dialect
            .routines(name)
            .forEach(
                routine ->
                    all.add(new Overload(builtInSchema(), name, name + "_" + all.size(), routine)));
      }
    }
    for (UserFunction own : tables.namespace.all(UserFunction.class)) {
      all.add(
          new Overload(
              tables.schemaOf(own), own.name(), own.name() + "_" + all.size(), own.routine()));
    }
    Predicate<String> wanted = Listing.like(pattern, profile);
    return all.stream()
        .filter(
            overload ->
                wanted.test(overload.name) && tables.covers(catalog, schema, overload.schema))
        .toList();
  }

  @Override
  public ResultSet getFunctions(
      @Nullable String catalog, @Nullable String schema, @Nullable String pattern)
      throws SQLException {
    Listing functions =
        listing("FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME REMARKS #FUNCTION_TYPE SPECIFIC_NAME");
    for (Overload overload : overloads(catalog, schema, pattern)) {
      functions.add(
          connection.catalog(),
          overload.schema,
          overload.name,
          Strings.emptyToNull(overload.routine.help()),
          overload.routine.signature().returnsSet() ? functionReturnsTable : functionNoTable,
          overload.specificName);
    }
    return functions.orderedBy("FUNCTION_SCHEM", "FUNCTION_NAME");
  }

  @Override
  public ResultSet getFunctionColumns(
      @Nullable String catalog,
      @Nullable String schema,
      @Nullable String functionPattern,
      @Nullable String pattern)
      throws SQLException {
    Listing columns =
        listing(
            "FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME COLUMN_NAME #COLUMN_TYPE #DATA_TYPE TYPE_NAME #PRECISION #LENGTH"
                + " #SCALE #RADIX #NULLABLE REMARKS #CHAR_OCTET_LENGTH #ORDINAL_POSITION IS_NULLABLE SPECIFIC_NAME");
    Predicate<String> wanted = Listing.like(pattern, profile);
    for (Overload overload : overloads(catalog, schema, functionPattern)) {
      for (Part part : parts(overload.routine.signature())) {
        if (wanted.test(part.name)) {
          columns.add(
              connection.catalog(),
              overload.schema,
              overload.name,
              part.name,
              part.role,
              part.type.codec().jdbcType(),
              part.type.name(),
              null,
              null,
              null,
              null,
              functionNullableUnknown,
              null,
              null,
              part.position,
              "",
              overload.specificName);
        }
      }
    }
    return columns.orderedBy("FUNCTION_SCHEM", "FUNCTION_NAME");
  }

  /** A parameter, the result, or a column of the result. */
  private record Part(String name, int role, DataType type, int position) {}

  private static List<Part> parts(Signature signature) {
    List<Part> parts = new ArrayList<>();
    if (!signature.returnsTable()) {
      parts.add(new Part("returnValue", functionReturn, signature.result(), 0));
    }
    int position = 0;
    for (Signature.Parameter parameter : signature.parameters()) {
      position++;
      parts.add(
          new Part(
              Objects.requireNonNullElse(parameter.name(), "$" + position),
              functionColumnIn,
              parameter.type(),
              position));
    }
    position = 0;
    for (Field column :
        signature.returnsTable() ? requireNonNull(signature.result().fields()) : List.<Field>of()) {
      parts.add(new Part(column.name(), functionColumnResult, column.type(), ++position));
    }
    return parts;
  }

  // There are no procedures, privileges, version columns or type hierarchies to list.

  @Override
  public ResultSet getProcedures(String catalog, String schema, String pattern)
      throws SQLException {
    return listing(
            "PROCEDURE_CAT PROCEDURE_SCHEM PROCEDURE_NAME UNUSED1 UNUSED2 UNUSED3 REMARKS"
                + " #PROCEDURE_TYPE SPECIFIC_NAME")
        .orderedBy();
  }

  @Override
  public ResultSet getProcedureColumns(
      String catalog, String schema, String procedure, String pattern) throws SQLException {
    return listing(
            "PROCEDURE_CAT PROCEDURE_SCHEM PROCEDURE_NAME COLUMN_NAME #COLUMN_TYPE #DATA_TYPE TYPE_NAME"
                + " #PRECISION #LENGTH #SCALE #RADIX #NULLABLE REMARKS COLUMN_DEF #SQL_DATA_TYPE"
                + " #SQL_DATETIME_SUB #CHAR_OCTET_LENGTH #ORDINAL_POSITION IS_NULLABLE SPECIFIC_NAME")
        .orderedBy();
  }

  @Override
  public ResultSet getColumnPrivileges(String catalog, String schema, String table, String pattern)
      throws SQLException {
    return listing(
            "TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE")
        .orderedBy();
  }

  @Override
  public ResultSet getTablePrivileges(String catalog, String schema, String pattern)
      throws SQLException {
    return listing("TABLE_CAT TABLE_SCHEM TABLE_NAME GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE")
        .orderedBy();
  }

  @Override
  public ResultSet getVersionColumns(String catalog, String schema, String table)
      throws SQLException {
    return listing(
            "#SCOPE COLUMN_NAME #DATA_TYPE TYPE_NAME #COLUMN_SIZE #BUFFER_LENGTH #DECIMAL_DIGITS"
                + " #PSEUDO_COLUMN")
        .orderedBy();
  }

  @Override
  public ResultSet getSuperTypes(String catalog, String schema, String pattern)
      throws SQLException {
    return listing("TYPE_CAT TYPE_SCHEM TYPE_NAME SUPERTYPE_CAT SUPERTYPE_SCHEM SUPERTYPE_NAME")
        .orderedBy();
  }

  @Override
  public ResultSet getSuperTables(String catalog, String schema, String pattern)
      throws SQLException {
    return listing("TABLE_CAT TABLE_SCHEM TABLE_NAME SUPERTABLE_NAME").orderedBy();
  }

  @Override
  public ResultSet getClientInfoProperties() throws SQLException {
    return listing("NAME #MAX_LEN DEFAULT_VALUE DESCRIPTION").orderedBy();
  }

  @Override
  public ResultSet getAttributes(String catalog, String schema, String type, String pattern)
      throws SQLException {
    throw Errors.unsupported("listing the attributes of types");
  }

  @Override
  public ResultSet getPseudoColumns(String catalog, String schema, String table, String pattern)
      throws SQLException {
    throw Errors.unsupported("listing pseudo columns");
  }
}
