package org.patois.interop;

import com.google.common.primitives.Ints;
import java.sql.Types;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.type.SqlTypeName;
import org.patois.catalog.Column;
import org.patois.error.SqlError;
import org.patois.function.Library;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/** Maps Calcite's standard types to a dialect's, and back. */
public final class CalciteTypes {
  private static final int MILLISECOND_DIGITS = 3;

  /** For a stored decimal that declares no scale. */
  private static final int DEFAULT_SCALE = 6;

  private final Library library;
  private final Interop interop;

  public CalciteTypes(Dialect dialect) {
    this.library = dialect.library();
    this.interop = Interop.of(dialect);
  }

  public static Kind kind(RelDataType type) {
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
    return interop.column(name, type, library);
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
          case BOOLEAN ->
              type.codec().jdbcType() == Types.INTEGER ? SqlTypeName.BIGINT : SqlTypeName.BOOLEAN;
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
  public RelDataType stored(Column column, RelDataTypeFactory types) {
    return interop instanceof Interop.Dynamic dynamic
        ? computed(dynamic.preferredType(column), types)
        : operand(column.type(), types);
  }

  /** The narrowest type for an expression whose own type is a dynamic one. */
  public static RelDataType computed(RexNode value, RelDataTypeFactory types) {
    DataType type = Exprs.typeOf(value);
    Object constant = Exprs.valueOf(value);
    boolean dynamic = Kind.of(type.base()) == Kind.DYNAMIC;
    if (dynamic && constant != null) {
      SqlTypeName name =
          switch (Kind.ofDynamic(constant)) {
            case INTEGER -> SqlTypeName.BIGINT;
            case FLOAT -> SqlTypeName.DOUBLE;
            case TEXT -> SqlTypeName.VARCHAR;
            default -> SqlTypeName.VARBINARY;
          };
      return types.createTypeWithNullability(types.createSqlType(name), true);
    }
    boolean arithmetic =
        dynamic
            && Expr.operationOf(value) instanceof Operation.Invoke call
            && call.routine().builtIn()
            && Set.of("+", "-", "*", "/", "%", "abs", "sum").contains(call.routine().name());
    return arithmetic
        ? types.createTypeWithNullability(types.createSqlType(SqlTypeName.DECIMAL), true)
        : computed(type, types);
  }

  /** Whether values read from one of Calcite's types as one of ours can go back as they were. */
  public static boolean canRestore(RelDataType own, DataType ours) {
    return kind(own) != Kind.OPAQUE || Kind.of(ours) != Kind.TEXT;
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
