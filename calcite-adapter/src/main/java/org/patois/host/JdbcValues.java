package org.patois.host;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import org.apache.calcite.avatica.util.ByteString;
import org.apache.calcite.linq4j.tree.ConstantExpression;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.MethodCallExpression;
import org.apache.calcite.linq4j.tree.Shuttle;
import org.apache.calcite.rel.type.RelDataType;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.interop.CalciteTypes;
import org.patois.interop.Kind;

/** Checks what Calcite's generated code reads from a JDBC source. */
public final class JdbcValues {
  private static final Set<String> NUMBER_GETTERS =
      Set.of("getByte", "getShort", "getInt", "getLong", "getDouble");

  private JdbcValues() {}

  /** Rewrites the code that reads rows of a type, so that it refuses what the type cannot hold. */
  public static Shuttle checking(RelDataType row) {
    return new Shuttle() {
      @Override
      public Expression visit(
          MethodCallExpression call, @Nullable Expression target, List<Expression> arguments) {
        Expression time = JdbcTimes.whole(call);
        if (time != null) {
          return Expressions.call(JdbcTimes.class, "toNumber", time);
        }
        if (call.method.getDeclaringClass() != ResultSet.class
            || arguments.size() != 1
            || !(arguments.get(0) instanceof ConstantExpression column)) {
          return super.visit(call, target, arguments);
        } else if (NUMBER_GETTERS.contains(call.method.getName())) {
          return Expressions.call(
              JdbcValues.class, "number", Expressions.box(call), requireNonNull(target), column);
        }
        Kind kind =
            CalciteTypes.kind(
                row.getFieldList().get((Integer) requireNonNull(column.value) - 1).getType());
        return kind == Kind.TEXT || kind == Kind.DECIMAL || kind == Kind.BYTES
            ? Expressions.call(JdbcValues.class, Ascii.toLowerCase(kind.name()), call)
            : call;
      }
    };
  }

  /** Some drivers turn any value into the number that they are asked for. */
  public static Object number(Object read, ResultSet row, int column) throws SQLException {
    Object stored = row.getObject(column);
    boolean same =
        stored instanceof Number number
            ? stored instanceof Float
                || Double.compare(number.doubleValue(), ((Number) read).doubleValue()) == 0
            : !(stored instanceof String || stored instanceof byte[]);
    return same ? read : refuse(stored, "this type of number");
  }

  public static @Nullable Object text(@Nullable Object read) {
    return read == null || read instanceof String ? read : refuse(read, "text");
  }

  public static @Nullable Object decimal(@Nullable Object read) {
    if (read == null || read instanceof BigDecimal) {
      return read;
    }
    return read instanceof Number number && Double.isFinite(number.doubleValue())
        ? new BigDecimal(number.toString())
        : refuse(read, "a decimal");
  }

  public static @Nullable Object bytes(@Nullable Object read) {
    return read instanceof byte[] bytes
        ? new ByteString(bytes)
        : read == null ? null : refuse(read, "bytes");
  }

  private static Object refuse(Object value, String type) {
    throw SqlState.FEATURE_NOT_SUPPORTED.error(
        "Calcite cannot hold the source's value %s as %s", value, type);
  }
}
