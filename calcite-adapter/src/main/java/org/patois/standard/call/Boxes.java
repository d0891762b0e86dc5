package org.patois.standard.call;

import java.lang.reflect.Type;
import java.util.List;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.Primitive;
import org.jspecify.annotations.Nullable;
import org.patois.session.Limits;

/** Conversions for generated code. Calcite's own check ranges, or trip over a constant NULL. */
public final class Boxes {
  private Boxes() {}

  public static boolean booleanOf(Object value) {
    return (Boolean) value;
  }

  public static short shortOf(Object value) {
    return ((Number) value).shortValue();
  }

  public static int intOf(Object value) {
    return ((Number) value).intValue();
  }

  public static long longOf(Object value) {
    return ((Number) value).longValue();
  }

  public static @Nullable Object widened(@Nullable Integer value) {
    return value == null ? null : (Object) value.longValue();
  }

  public static Object widened(int value) {
    return (long) value;
  }

  public static float floatOf(Object value) {
    return ((Number) value).floatValue();
  }

  public static double doubleOf(Object value) {
    return ((Number) value).doubleValue();
  }

  /** Janino refuses a cast between unrelated classes, and Calcite drops one to Object. */
  public static @Nullable Object any(@Nullable Object value) {
    return value;
  }

  /** Calls that each grow text a little could together exhaust the memory. */
  public static @Nullable Object checked(@Nullable Object result) {
    if (result instanceof String text) {
      Limits.checkValueSize(text.length());
    }
    return result;
  }

  static Expression convert(Expression value, Type type) {
    if (value.getType() == type) {
      return value;
    } else if (value.getType() == int.class && type == long.class) {
      return Expressions.convert_(value, type);
    }
    Expression boxed = Primitive.is(value.getType()) ? Expressions.box(value) : value;
    return Primitive.is(type)
        ? Expressions.call(Boxes.class, type.getTypeName() + "Of", boxed)
        : Expressions.convert_(Expressions.call(Boxes.class, "any", boxed), type);
  }

  static Expression array(List<Expression> values) {
    return Expressions.newArrayInit(
        Object.class, values.stream().map(value -> convert(value, Object.class)).toList());
  }

  /** A test of whether any of some values is NULL; null if none can be. */
  static @Nullable Expression anyNull(List<Expression> values) {
    List<Expression> tests =
        values.stream()
            .filter(value -> !Primitive.is(value.getType()))
            .<Expression>map(value -> Expressions.equal(value, Expressions.constant(null)))
            .toList();
    return tests.isEmpty() ? null : Expressions.foldOr(tests);
  }

  /** A result, or NULL if one of some values is. */
  static Expression unlessNull(List<Expression> values, Expression result) {
    Expression test = anyNull(values);
    return test == null
        ? result
        : Expressions.condition(test, Expressions.constant(null, result.getType()), result);
  }
}
