package org.patois.sqlite.client;

import com.google.common.base.Ascii;
import com.google.common.primitives.Ints;
import java.sql.ResultSetMetaData;
import java.sql.Types;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.Index;
import org.patois.client.Client;
import org.patois.client.ConnectionOptions;
import org.patois.client.DriverKeys;
import org.patois.client.JavaValues;
import org.patois.client.Origin;
import org.patois.client.TypeFacts;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.session.Session;
import org.patois.session.Setting;
import org.patois.syntax.Definition;
import org.patois.type.DataType;

/** The habits of sqlite-jdbc. A column's type is its declared one, or else its current value's. */
public final class SqliteClient implements Client {
  private static final int UNDECLARED_SIZE = 2_000_000_000;
  private static final Pattern DECLARATION =
      Pattern.compile(
          "\\s*([^(]*?)\\s*(?:\\(\\s*(\\d{1,9})\\s*(?:,\\s*(\\d{1,9})\\s*)?\\)|\\(.*)?",
          Pattern.DOTALL);

  private final JavaValues values = new SqliteValues(SqliteDates.DEFAULT);

  private record Declared(String name, int precision, int scale) {
    static Declared of(Column column) {
      Matcher parts = DECLARATION.matcher(Ascii.toUpperCase(column.writtenType()));
      return parts.matches()
          ? new Declared(parts.group(1), number(parts.group(2)), number(parts.group(3)))
          : new Declared("", 0, 0);
    }

    private static int number(@Nullable String digits) {
      return digits == null ? 0 : Integer.parseInt(digits);
    }
  }

  @Override
  public JavaValues values() {
    return values;
  }

  @Override
  public DriverKeys keys(ConnectionOptions options) {
    return new SqliteKeys(options);
  }

  @Override
  public Map<String, Setting<?>> clientInfoSettings() {
    return Map.of();
  }

  @Override
  public List<String> searchPath(Session session) {
    return List.of();
  }

  @Override
  public boolean answersWhenClosed() {
    return true;
  }

  /** sqlite-jdbc objects only once it meets a row, and otherwise reports changes(). */
  @Override
  public OptionalLong batchCountOfQuery(boolean hasRows, Session session) {
    return hasRows ? OptionalLong.empty() : OptionalLong.of(session.changes());
  }

  @Override
  public String product() {
    return "SQLite";
  }

  @Override
  public String version() {
    return "3.54.1";
  }

  @Override
  public boolean altersTables() {
    return true;
  }

  @Override
  public boolean locksRows() {
    return false;
  }

  @Override
  public boolean hasSchemas() {
    return false;
  }

  @Override
  public boolean returnsRowsAsKeys() {
    return false;
  }

  @Override
  public String translateEscapes(String sql, boolean backslashEscapes) {
    return sql;
  }

  @Override
  public List<String> escapeFunctions(EscapeGroup group) {
    return List.of();
  }

  /** SQLite's primary result code. */
  @Override
  public int errorCode(SqlError error) {
    if (error.state().startsWith("23") || error.problem() == Problem.WRONG_CLASS_OF_VALUE) {
      return 19;
    } else if (error.problem() == Problem.NOT_AN_INTEGER) {
      return 20;
    } else if (error.is(SqlState.LOCK_NOT_AVAILABLE) || error.is(SqlState.SERIALIZATION_FAILURE)) {
      return 5;
    } else if (error.is(SqlState.OUT_OF_MEMORY)) {
      return 7;
    } else if (error.is(SqlState.READ_ONLY_TRANSACTION)) {
      return 8;
    } else if (error.is(SqlState.QUERY_CANCELED)) {
      return 9;
    }
    return error.is(SqlState.PROGRAM_LIMIT_EXCEEDED) ? 18 : 1;
  }

  @Override
  public TypeFacts describe(DataType type, @Nullable Origin origin, @Nullable Object value) {
    Object shown = value == null ? null : type.codec().toJdbc(value, new Session());
    Declared declared = origin == null ? new Declared("", 0, 0) : Declared.of(origin.column());
    String name =
        !declared.name.isEmpty()
            ? declared.name
            : shown == null
                ? "NUMERIC"
                : shown instanceof Double
                    ? "FLOAT"
                    : shown instanceof Number
                        ? "INTEGER"
                        : shown instanceof String ? "TEXT" : "BLOB";
    return new TypeFacts(
        jdbcType(name, shown),
        name,
        shown == null || shown instanceof byte[] ? Object.class : shown.getClass(),
        declared.precision,
        declared.scale,
        Integer.MAX_VALUE,
        Set.of("NUMERIC", "INTEGER", "REAL").contains(name),
        true);
  }

  /** The code that a name suggests, if the value is of a storage class that suits it. */
  private static int jdbcType(String name, @Nullable Object value) {
    int suggested =
        switch (name) {
          case "BOOLEAN" -> Types.BOOLEAN;
          case "TINYINT" -> Types.TINYINT;
          case "SMALLINT", "INT2" -> Types.SMALLINT;
          case "BIGINT", "INT8", "UNSIGNED BIG INT" -> Types.BIGINT;
          case "INT", "INTEGER", "MEDIUMINT" -> Types.INTEGER;
          case "DATE" -> Types.DATE;
          case "DATETIME", "TIMESTAMP" -> Types.TIMESTAMP;
          case "DECIMAL" -> Types.DECIMAL;
          case "DOUBLE", "DOUBLE PRECISION" -> Types.DOUBLE;
          case "REAL" -> Types.REAL;
          case "FLOAT" -> Types.FLOAT;
          case "CHAR", "CHARACTER", "NCHAR", "NATIVE CHARACTER" -> Types.CHAR;
          case "CLOB" -> Types.CLOB;
          case "VARCHAR", "VARYING CHARACTER", "NVARCHAR", "TEXT" -> Types.VARCHAR;
          case "BINARY" -> Types.BINARY;
          case "BLOB" -> Types.BLOB;
          default -> Types.NUMERIC;
        };
    if (value == null) {
      return suggested;
    } else if (value instanceof Double) {
      return among(suggested, Types.FLOAT, Types.DECIMAL, Types.DOUBLE, Types.NUMERIC, Types.REAL);
    } else if (value instanceof Number) {
      return among(
          suggested,
          value instanceof Long ? Types.BIGINT : Types.INTEGER,
          Types.BOOLEAN,
          Types.TINYINT,
          Types.SMALLINT,
          Types.BIGINT,
          Types.DATE,
          Types.TIMESTAMP);
    }
    return value instanceof String
        ? among(suggested, Types.VARCHAR, Types.CHAR, Types.CLOB, Types.DATE, Types.TIMESTAMP)
        : among(suggested, Types.BLOB, Types.BINARY);
  }

  private static int among(int suggested, int otherwise, int... allowed) {
    return Ints.contains(allowed, suggested) ? suggested : otherwise;
  }

  @Override
  public TypeFacts describe(Column column) {
    Declared declared = Declared.of(column);
    int code =
        declared.name.matches(".*(INT|BOOL).*")
            ? Types.INTEGER
            : declared.name.matches(".*(CHAR|CLOB|TEXT|BLOB).*")
                ? Types.VARCHAR
                : declared.name.matches(".*(REAL|FLOA|DOUB|DEC|NUM).*")
                    ? Types.FLOAT
                    : Types.VARCHAR;
    boolean sized = declared.precision > 0;
    boolean whole = code == Types.INTEGER || declared.name.matches(".*(CHAR|CLOB|TEXT|BLOB).*");
    return new TypeFacts(
        code,
        declared.name,
        Object.class,
        sized ? declared.precision + declared.scale : UNDECLARED_SIZE,
        sized || whole ? declared.scale : 10,
        Integer.MAX_VALUE,
        code != Types.VARCHAR,
        true);
  }

  @Override
  public List<TypeFacts> types() {
    return List.of(
        storageClass(Types.NULL, "NULL"),
        storageClass(Types.INTEGER, "INTEGER"),
        storageClass(Types.REAL, "REAL"),
        storageClass(Types.VARCHAR, "TEXT"),
        storageClass(Types.BLOB, "BLOB"));
  }

  private static TypeFacts storageClass(int code, String name) {
    return new TypeFacts(
        code,
        name,
        Object.class,
        0,
        0,
        Integer.MAX_VALUE,
        code == Types.INTEGER || code == Types.REAL,
        code == Types.VARCHAR);
  }

  @Override
  public int nullability(@Nullable Origin origin) {
    return origin == null || origin.column().notNull() == null
        ? ResultSetMetaData.columnNullable
        : ResultSetMetaData.columnNoNulls;
  }

  @Override
  public boolean isAutoIncrement(Origin origin) {
    Index primary = origin.table().primaryKey();
    return origin.position() == origin.table().rowKey()
        && primary != null
        && primary.uniqueness() == Definition.Uniqueness.PRIMARY_INCREASING;
  }

  @Override
  public String temporary(String kind) {
    return "GLOBAL TEMPORARY";
  }

  @Override
  public boolean sumsCounts() {
    return true;
  }
}
