package org.patois.postgresql.number;

import org.patois.function.Library;
import org.patois.type.Category;
import org.patois.type.DataType;

/** The numeric types and the mathematical chapter. */
public final class NumberFamily {
  public static final DataType INT2 =
      DataType.of("int2", "smallint", Category.NUMERIC, new IntegerCodec.Small());
  public static final DataType INT4 =
      DataType.of("int4", "integer", Category.NUMERIC, new IntegerCodec.Regular());
  public static final DataType INT8 =
      DataType.of("int8", "bigint", Category.NUMERIC, new IntegerCodec.Big());
  public static final DataType FLOAT4 =
      DataType.of("float4", "real", Category.NUMERIC, new FloatCodec.Real());
  public static final DataType FLOAT8 =
      DataType.preferred(
          "float8", "double precision", Category.NUMERIC, new FloatCodec.DoublePrecision());
  public static final DataType NUMERIC =
      DataType.of("numeric", "numeric", Category.NUMERIC, new NumericCodec());

  private NumberFamily() {}

  public static void register(Library.Builder builder) {
    builder.type(INT2).type(INT4).type(INT8).type(FLOAT4).type(FLOAT8).type(NUMERIC);
    builder.settings(FloatCodec.EXTRA_DIGITS);
    builder.declareBeside(
        NumberFamily.class,
        "SmallintOperators",
        "IntegerOperators",
        "BigintOperators",
        "RealOperators",
        "DoubleOperators",
        "NumericOperators",
        "NumberCasts",
        "NumericPowers",
        "FloatFunctions",
        "Trigonometry",
        "DegreeTrigonometry",
        "Buckets",
        "RandomFunctions",
        "NumberSeries");
  }
}
