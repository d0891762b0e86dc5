package org.example.toy;

import org.patois.function.CastContext;
import org.patois.function.Library;
import org.patois.function.SqlFunction;
import org.patois.postgresql.typing.PostgresTypeSystem;
import org.patois.postgresql.typing.PostgresTyping;
import org.patois.type.DataType;
import org.patois.typing.Dialect;
import org.patois.typing.Environment;
import org.patois.typing.Typed;
import org.patois.typing.Typing;

/** The toy's functions, and its rule that an integer is a condition. */
public final class ToyTypes extends PostgresTypeSystem {
  @SqlFunction(value = "<->(int, int) -> int", help = "The distance between two integers.")
  public static int distance(int a, int b) {
    return Math.abs(a - b);
  }

  @SqlFunction(value = "$clamp(int, int, int) -> int", help = "CLAMP.", safe = true)
  public static int clamp(int value, int low, int high) {
    return Math.max(low, Math.min(high, value));
  }

  @Override
  public void declareOverBasicTypes(Library.Builder builder) {
    super.declareOverBasicTypes(builder);
    builder.declare(ToyTypes.class);
  }

  @Override
  public Typing typing(Dialect dialect, Environment environment) {
    return new PostgresTyping(dialect, environment) {
      @Override
      public Typed coerce(Typed value, DataType target, CastContext context) {
        boolean asCondition = value.type().is(integer()) && target.is(bool());
        return super.coerce(value, target, asCondition ? CastContext.EXPLICIT : context);
      }
    };
  }
}
