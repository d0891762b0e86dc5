package org.patois.postgresql.json;

import org.patois.error.SqlState;
import org.patois.function.CastContext;
import org.patois.function.SqlCast;
import org.patois.postgresql.number.NumberCasts;
import org.patois.postgresql.number.Numeric;

/** Casts between the JSON types, and from jsonb scalars. */
public final class JsonCasts {
  private JsonCasts() {}

  @SqlCast(value = "json -> jsonb", context = CastContext.ASSIGNMENT)
  public static Jsonb toJsonb(JsonText json) {
    return Jsonb.of(json.open());
  }

  @SqlCast(value = "jsonb -> json", context = CastContext.ASSIGNMENT)
  public static JsonText toJson(Jsonb jsonb) {
    return JsonText.parse(jsonb.toString());
  }

  @SqlCast("jsonb -> bool")
  public static boolean toBoolean(Jsonb jsonb) {
    return (Boolean) scalar(jsonb, Json.Kind.BOOLEAN, "boolean");
  }

  @SqlCast("jsonb -> numeric")
  public static Numeric toNumeric(Jsonb jsonb) {
    return number(jsonb, "numeric");
  }

  @SqlCast("jsonb -> int2")
  public static short toSmallint(Jsonb jsonb) {
    return NumberCasts.numericToSmallint(number(jsonb, "smallint"));
  }

  @SqlCast("jsonb -> int4")
  public static int toInteger(Jsonb jsonb) {
    return NumberCasts.numericToInteger(number(jsonb, "integer"));
  }

  @SqlCast("jsonb -> int8")
  public static long toBigint(Jsonb jsonb) {
    return NumberCasts.numericToBigint(number(jsonb, "bigint"));
  }

  @SqlCast("jsonb -> float4")
  public static float toReal(Jsonb jsonb) {
    return NumberCasts.numericToReal(number(jsonb, "real"));
  }

  @SqlCast("jsonb -> float8")
  public static double toDouble(Jsonb jsonb) {
    return NumberCasts.numericToDouble(number(jsonb, "double precision"));
  }

  private static Numeric number(Jsonb jsonb, String target) {
    return (Numeric) scalar(jsonb, Json.Kind.NUMBER, target);
  }

  private static Object scalar(Jsonb jsonb, Json.Kind wanted, String target) {
    if (jsonb.kind() != wanted) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "cannot cast jsonb %s to type %s",
          jsonb.kind() == Json.Kind.NUMBER ? "numeric" : jsonb.kind().label(), target);
    }
    return jsonb.scalar();
  }
}
