package org.patois.codegen;

import com.google.common.primitives.Primitives;
import java.util.List;
import org.patois.postgresql.number.Numeric;

/**
 * An SQL value in generated code.
 *
 * @param code a variable or literal, which means nothing where the value is NULL
 * @param isNull a condition; {@link #NEVER} if the value cannot be NULL
 * @param scale for a numeric that is held as a long, the digits after its point; otherwise -1
 */
record Value(String code, Class<?> type, String isNull, int scale) {
  static final String NEVER = "false";
  static final Value NULL = new Value("null", Object.class, "true", -1);

  static Value of(String code, Class<?> type, String isNull) {
    return new Value(code, type, isNull, -1);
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
    return scale >= 0;
  }

  boolean isWhole() {
    return !isDecimal() && (type == long.class || type == int.class || type == short.class);
  }

  boolean isFloating() {
    return type == double.class || type == float.class;
  }

  boolean hasFormOf(Value other) {
    return type == other.type && scale == other.scale;
  }

  /** The value, known not to be NULL, as a reference. */
  String boxed() {
    if (isDecimal()) {
      return Code.typeName(Numeric.class) + ".of(" + code + ", " + scale + ")";
    }
    return type.isPrimitive()
        ? Primitives.wrap(type).getSimpleName() + ".valueOf(" + code + ")"
        : code;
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
