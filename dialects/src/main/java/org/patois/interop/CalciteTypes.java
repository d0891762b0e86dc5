package org.patois.interop;

import com.google.common.base.Ascii;
import com.google.common.primitives.Ints;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.patois.catalog.Column;
import org.patois.error.SqlError;
import org.patois.function.Library;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.profile.Family;
import org.patois.sqlite.value.Affinity;
import org.patois.sqlite.value.SqliteTypes;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/** Maps Calcite's standard types to a dialect's, and back. */
public final class CalciteTypes {
  private static final int MILLISECOND_DIGITS = 3;

  /** For a stored decimal that declares no scale. */
  private static final int DEFAULT_SCALE = 6;

  private final Library library;
  private final Family family;

  public CalciteTypes(Dialect dialect) {
    this.library = dialect.library();
    this.family = dialect.profile().family();
  }

  static Kind kind(RelDataType type) {
    return switch (type.getSqlTypeName()) {
      case BOOLEAN -> Kind.BOOLEAN;
      case TINYINT, SMALLINT, INTEGER, BIGINT -> Kind.INTEGER;
      case REAL, FLOAT, DOUBLE -> Kind.FLOAT;
      case DECIMAL -> Kind.DECIMAL;
      case CHAR, VARCHAR -> Kind.TEXT;
      case BINARY, VARBINARY -> Kind.BYTES;
      case DATE -> Kind.DATE;
      case TIME -> Kind.TIME;
      case TIMESTAMP -> Kind.TIMESTAMP;
      case TIMESTAMP_WITH_LOCAL_TIME_ZONE -> Kind.INSTANT;
      case UUID -> Kind.UUID;
      case ANY -> Kind.DYNAMIC;
      default -> Kind.OPAQUE;
    };
  }

  /** The column that stands for one of Calcite's. */
  public Column column(String name, RelDataType type) {
    if (!family.key().equals("sqlite")) {
      DataType own = staticType(type);
      return Column.plain(name, own, own.name(), Collation.DEFAULT);
    }
    return dynamicColumn(name, kind(type), Collation.DEFAULT);
  }

  /** A column in SQLite's terms, whose values are all of one kind. */
  static Column dynamicColumn(String name, Kind kind, Collation collation) {
    DataType type =
        switch (kind) {
          case BOOLEAN, INTEGER -> SqliteTypes.INTEGER;
          case FLOAT -> SqliteTypes.REAL;
          case BYTES -> SqliteTypes.BLOB;
          case DECIMAL, DYNAMIC -> SqliteTypes.VALUE;
          default -> SqliteTypes.TEXT;
        };
    String declared = kind == Kind.DECIMAL ? "numeric" : kind == Kind.DYNAMIC ? "" : type.name();
    return Column.plain(name, type, declared, collation);
  }

  private DataType staticType(RelDataType type) {
    RelDataType element =
        type.getSqlTypeName() == SqlTypeName.ARRAY ? type.getComponentType() : null;
    if (element != null) {
      return kind(element) == Kind.OPAQUE || kind(element) == Kind.DYNAMIC
          ? ForeignType.TYPE
          : staticType(element).array();
    }
    String name =
        switch (type.getSqlTypeName()) {
          case BOOLEAN -> "bool";
          case TINYINT, SMALLINT -> "int2";
          case INTEGER -> "int4";
          case BIGINT -> "int8";
          case REAL -> "float4";
          case FLOAT, DOUBLE -> "float8";
          case DECIMAL -> "numeric";
          case CHAR -> family.key().equals("postgresql") ? "bpchar" : "text";
          case VARCHAR -> "varchar";
          case BINARY, VARBINARY -> "bytea";
          case DATE, TIME, TIMESTAMP, UUID -> Ascii.toLowerCase(type.getSqlTypeName().name());
          case TIMESTAMP_WITH_LOCAL_TIME_ZONE -> "timestamptz";
          default -> SqlTypeUtil.isInterval(type) ? "interval" : "";
        };
    return name.isEmpty() ? ForeignType.TYPE : library.type(name);
  }

  /**
   * The type in which Calcite holds a computed value. What it could hold only in part, such as a
   * time to the microsecond, goes as the engine's text.
   */
  public static RelDataType computed(DataType type, RelDataTypeFactory types) {
    List<Integer> modifiers = type.modifiers();
    boolean coarse = !modifiers.isEmpty() && modifiers.get(0) <= MILLISECOND_DIGITS;
    SqlTypeName name =
        switch (Kind.of(type)) {
          case BOOLEAN -> type == SqliteTypes.BOOL ? SqlTypeName.BIGINT : SqlTypeName.BOOLEAN;
          case INTEGER ->
              type.name().equals("int2")
                  ? SqlTypeName.SMALLINT
                  : type.name().equals("int4") ? SqlTypeName.INTEGER : SqlTypeName.BIGINT;
          case FLOAT -> type.valueClass() == Float.class ? SqlTypeName.REAL : SqlTypeName.DOUBLE;
          case DECIMAL -> SqlTypeName.DECIMAL;
          case BYTES -> SqlTypeName.VARBINARY;
          case DATE -> SqlTypeName.DATE;
          case TIME -> coarse ? SqlTypeName.TIME : SqlTypeName.VARCHAR;
          case TIMESTAMP -> coarse ? SqlTypeName.TIMESTAMP : SqlTypeName.VARCHAR;
          case DYNAMIC -> SqlTypeName.ANY;
          default -> SqlTypeName.VARCHAR;
        };
    return types.createTypeWithNullability(
        name == SqlTypeName.TIME || name == SqlTypeName.TIMESTAMP
            ? types.createSqlType(name, modifiers.get(0))
            : types.createSqlType(name),
        true);
  }

  /**
   * The type of a value that Calcite goes on to compute with, and so rounds to the type's scale.
   */
  public static RelDataType operand(DataType type, RelDataTypeFactory types) {
    if (Kind.of(type) != Kind.DECIMAL) {
      return computed(type, types);
    }
    int most = types.getTypeSystem().getMaxPrecision(SqlTypeName.DECIMAL);
    List<Integer> modifiers = type.modifiers();
    int precision = modifiers.isEmpty() ? most : Math.min(most, modifiers.get(0));
    int scale = modifiers.isEmpty() ? DEFAULT_SCALE : modifiers.size() < 2 ? 0 : modifiers.get(1);
    return types.createTypeWithNullability(
        types.createSqlType(
            SqlTypeName.DECIMAL,
            scale < 0 ? most : precision,
            Ints.constrainToRange(scale, 0, precision)),
        true);
  }

  /** The type of one of our stored columns, for a host that reads it. */
  public static RelDataType stored(Column column, RelDataTypeFactory types) {
    if (Kind.of(column.type().base()) != Kind.DYNAMIC) {
      return operand(column.type(), types);
    }
    return computed(
        switch (Affinity.ofDeclaredType(column.declaredType())) {
          case INTEGER -> SqliteTypes.INTEGER;
          case REAL -> SqliteTypes.REAL;
          case TEXT -> SqliteTypes.TEXT;
          default -> SqliteTypes.VALUE;
        },
        types);
  }

  /** The narrowest type for an expression whose own type is SQLite's dynamic one. */
  public static RelDataType computed(RexNode value, RelDataTypeFactory types) {
    DataType type = Exprs.typeOf(value);
    Object constant = Exprs.valueOf(value);
    if (type.is(SqliteTypes.VALUE) && constant != null) {
      return computed(dynamicColumn("", Kind.ofDynamic(constant), Collation.DEFAULT).type(), types);
    }
    boolean arithmetic =
        type.is(SqliteTypes.VALUE)
            && Expr.operationOf(value) instanceof Operation.Invoke call
            && call.routine().builtIn()
            && Set.of("+", "-", "*", "/", "%", "abs", "sum").contains(call.routine().name());
    return arithmetic
        ? types.createTypeWithNullability(types.createSqlType(SqlTypeName.DECIMAL), true)
        : computed(type, types);
  }

  /** Whether values read from one of Calcite's types as one of ours can go back as they were. */
  public static boolean canRestore(RelDataType own, DataType ours) {
    return kind(own) != Kind.OPAQUE || ours != SqliteTypes.TEXT;
  }

  /** A column as CREATE TABLE would declare it. */
  public String declaration(String name, RelDataType type) {
    Column column = column(name, type);
    if (column.type() == ForeignType.TYPE) {
      throw SqlError.unsupported("an input of type " + type);
    }
    String written =
        column.type().isArray() ? column.type().element().name() + "[]" : column.declaredType();
    return SourceEngine.quote(name) + " " + written;
  }
}
