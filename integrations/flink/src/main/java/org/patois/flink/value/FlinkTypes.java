package org.patois.flink.value;

import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeSystemImpl;
import org.apache.calcite.sql.type.SqlTypeFactoryImpl;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.flink.table.types.logical.ArrayType;
import org.apache.flink.table.types.logical.DecimalType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeRoot;
import org.apache.flink.table.types.logical.VarCharType;
import org.apache.flink.table.types.logical.utils.LogicalTypeChecks;
import org.patois.interop.Kind;

/** Flink's types as those of Calcite, for which each dialect already has its own. */
public final class FlinkTypes {
  /** The digits of a second that the dialects keep. */
  static final int MICROSECONDS = 6;

  /** Those that a TIME has inside Flink, whatever it declares. */
  static final int MILLISECONDS = 3;

  private static final RelDataTypeFactory TYPES =
      new SqlTypeFactoryImpl(
          new RelDataTypeSystemImpl() {
            @Override
            public int getMaxPrecision(SqlTypeName name) {
              return SqlTypeName.DATETIME_TYPES.contains(name) ? MICROSECONDS : Integer.MAX_VALUE;
            }

            @Override
            public int getMaxScale(SqlTypeName name) {
              return DecimalType.MAX_PRECISION;
            }
          });

  private FlinkTypes() {}

  public static Kind kind(LogicalType type) {
    return switch (type.getTypeRoot()) {
      case BOOLEAN -> Kind.BOOLEAN;
      case TINYINT, SMALLINT, INTEGER, BIGINT -> Kind.INTEGER;
      case FLOAT, DOUBLE -> Kind.FLOAT;
      case DECIMAL -> Kind.DECIMAL;
      case CHAR, VARCHAR -> Kind.TEXT;
      case BINARY, VARBINARY -> Kind.BYTES;
      case DATE -> Kind.DATE;
      case TIME_WITHOUT_TIME_ZONE -> Kind.TIME;
      case TIMESTAMP_WITHOUT_TIME_ZONE -> Kind.TIMESTAMP;
      case TIMESTAMP_WITH_LOCAL_TIME_ZONE -> Kind.INSTANT;
      default -> Kind.OPAQUE;
    };
  }

  /** The digits of a second that a time or a timestamp has; 0 for any other type. */
  static int fractionDigits(LogicalType type) {
    return switch (kind(type)) {
      case TIME -> Math.min(MILLISECONDS, LogicalTypeChecks.getPrecision(type));
      case TIMESTAMP, INSTANT -> LogicalTypeChecks.getPrecision(type);
      default -> 0;
    };
  }

  public static RelDataType standard(LogicalType type) {
    if (type instanceof ArrayType array && kind(array.getElementType()) != Kind.OPAQUE) {
      return TYPES.createArrayType(standard(array.getElementType()), -1);
    }
    return switch (kind(type)) {
      case BOOLEAN, INTEGER, BYTES, DATE ->
          TYPES.createSqlType(SqlTypeName.valueOf(type.getTypeRoot().name()));
      case FLOAT ->
          TYPES.createSqlType(
              type.is(LogicalTypeRoot.FLOAT) ? SqlTypeName.REAL : SqlTypeName.DOUBLE);
      case DECIMAL ->
          TYPES.createSqlType(
              SqlTypeName.DECIMAL,
              LogicalTypeChecks.getPrecision(type),
              LogicalTypeChecks.getScale(type));
      case TEXT -> {
        SqlTypeName name = SqlTypeName.valueOf(type.getTypeRoot().name());
        int length = LogicalTypeChecks.getLength(type);
        yield length == VarCharType.MAX_LENGTH
            ? TYPES.createSqlType(name)
            : TYPES.createSqlType(name, length);
      }
      case TIME -> TYPES.createSqlType(SqlTypeName.TIME, fractionDigits(type));
      case TIMESTAMP -> TYPES.createSqlType(SqlTypeName.TIMESTAMP, fractionDigits(type));
      case INSTANT ->
          TYPES.createSqlType(SqlTypeName.TIMESTAMP_WITH_LOCAL_TIME_ZONE, fractionDigits(type));
      default -> TYPES.createSqlType(SqlTypeName.OTHER);
    };
  }
}
