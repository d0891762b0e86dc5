package org.patois.codegen;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Primitives;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.patois.type.ScaledDecimal;

/**
 * An SQL value in generated code.
 *
 * @param code a variable or literal, which means nothing where the value is NULL
 * @param isNull a condition; {@link #NEVER} if the value cannot be NULL
 * @param decimal null unless the value is a decimal that is held as a long
 */
record Value(String code, Class<?> type, String isNull, @Nullable Decimal decimal) {
  static final String NEVER = "false";
  static final Value NULL = new Value("null", Object.class, "true", null);

  /** The class of a decimal, and the number of digits after its point. */
  record Decimal(Class<?> type, int scale) {
    static Decimal like(ScaledDecimal value) {
      return new Decimal(value.getClass(), value.scale());
    }
  }

  static Value of(String code, Class<?> type, String isNull) {
    return new Value(code, type, isNull, null);
  }

  /** A reference that is null for NULL. */
  static Value nullable(String variable, Class<?> type) {
    return of(variable, type, "(" + variable + " == null)");
  }

  static String anyNull(List<Value> values) {
    List<String> tests =
        values.stream().map(Value::isNull).filter(test -> !test.equals(NEVER)).distinct().toList();
    return tests.isEmpty()
        ? NEVER
        : tests.size() == 1 ? tests.get(0) : "(" + String.join(" || ", tests) + ")";
  }

  static String zero(Class<?> type) {
    return type == boolean.class ? "false" : type.isPrimitive() ? "(" + type + ") 0" : "null";
  }

  boolean isDecimal() {
    return decimal != null;
  }

  int scale() {
    return requireNonNull(decimal).scale;
  }

  boolean isWhole() {
    return !isDecimal() && (type == long.class || type == int.class || type == short.class);
  }

  boolean isFloating() {
    return type == double.class || type == float.class;
  }

  boolean hasFormOf(Value other) {
    return type == other.type && Objects.equals(decimal, other.decimal);
  }

  /** The value, known not to be NULL, as a reference. */
  String boxed() {
    if (decimal != null) {
      return Code.typeName(decimal.type) + ".of(" + code + ", " + decimal.scale + ")";
    }
    return type.isPrimitive()
        ? Primitives.wrap(type).getSimpleName() + ".valueOf(" + code + ")"
        : code;
  }

  /** A zero of this value's form, as a reference. */
  String boxedZero() {
    return new Value(zero(type), type, NEVER, decimal).boxed();
  }

  String boxedOrNull() {
    return isNull.equals(NEVER)
        ? "((Object) " + boxed() + ")"
        : "(" + isNull + " ? (Object) null : (Object) " + boxed() + ")";
  }

  /** The value, known not to be NULL, for a parameter of a Java type. */
  String as(Class<?> wanted) {
    if (!wanted.isPrimitive()) {
      // The exact type keeps Java from choosing another overload, and Object lets any cast compile.
      return type == wanted
          ? code
          : "(("
              + Code.typeName(wanted)
              + ") "
              + (wanted == Object.class ? "" : "(Object) ")
              + boxed()
              + ")";
    } else if (type.isPrimitive()) {
      return type == wanted ? code : "((" + wanted + ") " + code + ")";
    }
    return wanted == boolean.class
        ? "((Boolean) " + code + ").booleanValue()"
        : "((Number) " + code + ")." + wanted + "Value()";
  }

  /** The condition that this value, a truth value, is the given one. */
  String is(boolean truth) {
    String test = (truth ? "" : "!") + as(boolean.class);
    return isNull.equals(NEVER) ? test : "(!" + isNull + " && " + test + ")";
  }
}
