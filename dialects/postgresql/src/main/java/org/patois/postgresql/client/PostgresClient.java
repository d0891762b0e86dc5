package org.patois.postgresql.client;

import com.google.common.base.Ascii;
import java.math.BigDecimal;
import java.sql.ResultSetMetaData;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.client.Client;
import org.patois.client.ConnectionOptions;
import org.patois.client.DriverKeys;
import org.patois.client.JavaValues;
import org.patois.client.Origin;
import org.patois.client.TypeFacts;
import org.patois.error.SqlError;
import org.patois.function.Library;
import org.patois.postgresql.system.SearchPath;
import org.patois.profile.Profile;
import org.patois.profile.Switch;
import org.patois.session.Session;
import org.patois.session.Setting;
import org.patois.syntax.Definition;
import org.patois.type.Category;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;

/** The habits of pgjdbc. */
public class PostgresClient implements Client {
  static final String APPLICATION_NAME = "ApplicationName";

  private static final int UNLIMITED = Integer.MAX_VALUE;
  private static final int NUMERIC_DISPLAY_SIZE = 131_089;
  private static final Map<String, String> SERIALS =
      Map.of("int2", "smallserial", "int4", "serial", "int8", "bigserial");
  private static final Set<Category> CASELESS =
      Set.of(
          Category.NUMERIC,
          Category.BOOLEAN,
          Category.BIT_STRING,
          Category.DATETIME,
          Category.TIMESPAN);

  private final Profile profile;
  private final Library library;
  private final PostgresValues values;

  public PostgresClient(Profile profile, Library library) {
    this.profile = profile;
    this.library = library;
    this.values = new PostgresValues(library, profile.has(Switch.BYTE_STRINGS), false);
  }

  @Override
  public JavaValues values() {
    return values;
  }

  @Override
  public DriverKeys keys(ConnectionOptions options) {
    return new PostgresKeys(options, this, values);
  }

  @Override
  public Map<String, Setting<?>> clientInfoSettings() {
    Setting<?> setting = library.setting("application_name");
    return setting == null ? Map.of() : Map.of(APPLICATION_NAME, setting);
  }

  @Override
  public List<String> searchPath(Session session) {
    return SearchPath.of(session);
  }

  @Override
  public boolean answersWhenClosed() {
    return false;
  }

  @Override
  public OptionalLong batchCountOfQuery(boolean hasRows, Session session) {
    return OptionalLong.of(0);
  }

  @Override
  public String product() {
    return "PostgreSQL";
  }

  @Override
  public String version() {
    return profile.name().equals("postgresql-8.2") ? "8.2" : "17.5";
  }

  @Override
  public boolean altersTables() {
    return true;
  }

  @Override
  public boolean locksRows() {
    return true;
  }

  @Override
  public boolean hasSchemas() {
    return true;
  }

  @Override
  public boolean returnsRowsAsKeys() {
    return true;
  }

  @Override
  public String translateEscapes(String sql, boolean backslashEscapes) {
    return sql.indexOf('{') < 0 ? sql : new Escapes(sql, backslashEscapes).translate();
  }

  @Override
  public List<String> escapeFunctions(EscapeGroup group) {
    return EscapeFunctions.names(group);
  }

  @Override
  public int errorCode(SqlError error) {
    return 0;
  }

  static Class<?> javaClass(DataType type) {
    return switch (type.codec().jdbcType()) {
      case Types.BIT -> Boolean.class;
      case Types.SMALLINT, Types.INTEGER -> Integer.class;
      case Types.BIGINT -> Long.class;
      case Types.NUMERIC -> BigDecimal.class;
      case Types.DATE -> java.sql.Date.class;
      case Types.TIME -> Time.class;
      case Types.TIMESTAMP -> Timestamp.class;
      case Types.ARRAY -> java.sql.Array.class;
      default ->
          type.valueClass().getName().startsWith("org.patois")
                  || type.valueClass() == Object.class
                  || type.category() == Category.ENUM
              ? String.class
              : type.valueClass();
    };
  }

  @Override
  public TypeFacts describe(DataType type, @Nullable Origin origin, @Nullable Object value) {
    return facts(type, origin != null && isAutoIncrement(origin));
  }

  @Override
  public TypeFacts describe(Column column) {
    return facts(
        column.type(), column.generation() == Definition.Generation.DEFAULT && counts(column));
  }

  private static TypeFacts facts(DataType type, boolean serial) {
    DataType element = type.isArray() ? type.element() : type;
    List<Integer> modifiers = element.modifiers();
    int first = modifiers.isEmpty() ? -1 : modifiers.get(0);
    int scale =
        switch (element.name()) {
          case "float4" -> 8;
          case "float8" -> 17;
          case "numeric" -> modifiers.size() > 1 ? modifiers.get(1) : 0;
          case "time", "timetz", "timestamp", "timestamptz" -> first < 0 ? 6 : first;
          case "interval" -> 6;
          default -> 0;
        };
    int fraction = scale == 0 ? 0 : Math.max(2, scale) + 1;
    int width =
        switch (element.name()) {
          case "bool" -> 1;
          case "int2" -> 6;
          case "int4" -> 11;
          case "int8" -> 20;
          case "float4" -> 15;
          case "float8" -> 25;
          case "numeric" -> first < 0 ? NUMERIC_DISPLAY_SIZE : first + (scale == 0 ? 1 : 2);
          case "date" -> 13;
          case "time" -> 8 + fraction;
          case "timetz" -> 14 + fraction;
          case "timestamp" -> 22 + fraction;
          case "timestamptz" -> 28 + fraction;
          case "interval" -> 49;
          case "bit" -> first;
          default -> first < 0 ? UNLIMITED : first;
        };
    int precision =
        switch (element.name()) {
          case "int2", "int4", "int8" -> width - 1;
          case "float4", "float8" -> scale;
          case "numeric" -> Math.max(0, first);
          default -> width;
        };
    return new TypeFacts(
        type.is(PseudoTypes.RECORD) ? Types.OTHER : type.codec().jdbcType(),
        serial ? SERIALS.getOrDefault(type.name(), type.name()) : type.name(),
        javaClass(type),
        precision,
        scale,
        width,
        element.category() == Category.NUMERIC,
        !CASELESS.contains(element.category()));
  }

  @Override
  public List<TypeFacts> types() {
    return library.types().stream()
        .filter(type -> !PseudoTypes.ALL.contains(type))
        .flatMap(type -> Stream.of(type, type.array()))
        .map(type -> facts(type, false))
        .toList();
  }

  @Override
  public int nullability(@Nullable Origin origin) {
    return origin == null
        ? ResultSetMetaData.columnNullableUnknown
        : origin.column().notNull() == null
            ? ResultSetMetaData.columnNullable
            : ResultSetMetaData.columnNoNulls;
  }

  @Override
  public boolean isAutoIncrement(Origin origin) {
    return counts(origin.column());
  }

  private static boolean counts(Column column) {
    return column.generation().compareTo(Definition.Generation.IDENTITY_ALWAYS) >= 0
        || Ascii.toLowerCase(String.valueOf(column.source())).contains("nextval(");
  }

  @Override
  public String temporary(String kind) {
    return "TEMPORARY " + kind;
  }

  @Override
  public boolean sumsCounts() {
    return false;
  }
}
