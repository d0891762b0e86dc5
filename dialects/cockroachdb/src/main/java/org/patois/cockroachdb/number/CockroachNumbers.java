package org.patois.cockroachdb.number;

import java.sql.Types;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.patois.cockroachdb.codec.CockroachCodec;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.Library;
import org.patois.postgresql.bool.BooleanFamily;
import org.patois.session.Session;
import org.patois.type.Category;
import org.patois.type.DataType;

/** The types of numbers and truth, and their functions. */
public final class CockroachNumbers {
  public static final DataType BOOL =
      DataType.of("bool", "bool", Category.BOOLEAN, new TruthCodec());
  public static final DataType INT = DataType.of("int8", "int", Category.NUMERIC, new IntCodec(64));
  public static final DataType FLOAT =
      DataType.of("float8", "float", Category.NUMERIC, new GoFloatCodec(Types.DOUBLE));
  public static final DataType DECIMAL =
      DataType.of("numeric", "decimal", Category.NUMERIC, new DecimalCodec());

  private CockroachNumbers() {}

  public static void register(Library.Builder builder) {
    builder.type(BOOL).type(INT, "int64").type(FLOAT).type(DECIMAL);
    builder
        .type(INT.variant("int2", "int2", new IntCodec(16)))
        .type(INT.variant("int4", "int4", new IntCodec(32)));
    builder
        .type(FLOAT.variant("float4", "float4", new GoFloatCodec(Types.REAL)))
        .settings(GoFloatCodec.EXTRA_DIGITS);
    builder.declare(
        IntFunctions.class,
        GoFloatFunctions.class,
        DecimalArithmetic.class,
        DecimalFunctions.class,
        NumberConversions.class,
        NumberAggregates.class);
  }

  private static final class TruthCodec extends CockroachCodec<Boolean> {
    TruthCodec() {
      super("bool", Boolean.class, Types.BIT);
    }

    @Override
    protected Boolean read(String text, List<Integer> modifiers, Session session) {
      try {
        return (Boolean) BooleanFamily.BOOL.parse(text, session);
      } catch (SqlError e) {
        throw invalid("invalid bool value");
      }
    }

    @Override
    public String format(Boolean value, Session session) {
      return value ? "t" : "f";
    }
  }

  /** Reads integers as Go does: 0x starts a hexadecimal one, and 0 an octal one. */
  private static final class IntCodec extends CockroachCodec<Long> {
    private static final Pattern SYNTAX =
        Pattern.compile("([-+]?)(?:0[xX](\\p{XDigit}+)|(0[0-7]*)|([1-9]\\d*))");
    private final int bits;

    IntCodec(int bits) {
      super(
          "int",
          Long.class,
          bits == 64 ? Types.BIGINT : bits == 32 ? Types.INTEGER : Types.SMALLINT);
      this.bits = bits;
    }

    @Override
    protected Long read(String text, List<Integer> modifiers, Session session) {
      Matcher parts = SYNTAX.matcher(text);
      if (!parts.matches()) {
        throw invalid("strconv.ParseInt: parsing \"" + text + "\": invalid syntax");
      }
      try {
        return parts.group(2) != null
            ? Long.parseLong(parts.group(1) + parts.group(2), 16)
            : Long.parseLong(text, parts.group(3) != null ? 8 : 10);
      } catch (NumberFormatException e) {
        throw invalid("strconv.ParseInt: parsing \"" + text + "\": value out of range");
      }
    }

    @Override
    public Long fit(Long value, List<Integer> modifiers, boolean explicit) {
      if (value >> (bits - 1) != value >> 63) {
        throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error(
            "integer out of range for type int%d", bits / 8);
      }
      return value;
    }

    @Override
    public Object toJdbc(Long value, Session session) {
      return bits == 64 ? (Object) value : (Object) value.intValue();
    }
  }
}
