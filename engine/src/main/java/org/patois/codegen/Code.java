package org.patois.codegen;

import com.google.common.base.CharMatcher;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** The body of a generated method, as it is being written. */
final class Code {
  private final List<Object> references = new ArrayList<>();
  private final Map<Object, String> referenceNames = new IdentityHashMap<>();
  private final StringBuilder prologue = new StringBuilder();
  private StringBuilder body = new StringBuilder();
  private int variables;

  static String typeName(Class<?> type) {
    return type.getPackageName().equals("java.lang") || type.isPrimitive()
        ? type.getSimpleName()
        : type.getCanonicalName();
  }

  /** Whether generated code can name a class. A user's may be hidden from our class loader. */
  static boolean canName(Class<?> type) {
    ClassLoader ours = Code.class.getClassLoader();
    while (ours != null && ours != type.getClassLoader()) {
      ours = ours.getParent();
    }
    return Modifier.isPublic(type.getModifiers())
        && ours == type.getClassLoader()
        && CharMatcher.ascii().matchesAllOf(type.getName());
  }

  String newName() {
    return "v" + variables++;
  }

  void line(String text) {
    body.append(text).append('\n');
  }

  /** Declares a variable here, and returns its name. */
  String declare(Class<?> type, String value) {
    String name = newName();
    line(typeName(type) + " " + name + " = " + value + ";");
    return name;
  }

  /** Declares a variable at the start of the method, outside any loop. */
  String hoist(Class<?> type, String value) {
    String name = newName();
    atStart("final " + typeName(type) + " " + name + " = " + value + ";");
    return name;
  }

  void atStart(String statement) {
    prologue.append(statement).append('\n');
  }

  /** A variable that holds an object. */
  String reference(Object object, Class<?> type) {
    String known = referenceNames.get(object);
    if (known == null) {
      known = hoist(Object.class, "references[" + references.size() + "]");
      references.add(object);
      referenceNames.put(object, known);
    }
    return type == Object.class ? known : hoist(type, "(" + typeName(type) + ") " + known);
  }

  /** Runs a writer, and returns what it wrote instead of keeping it. */
  String aside(Runnable writer) {
    StringBuilder outer = body;
    body = new StringBuilder();
    writer.run();
    String written = body.toString();
    body = outer;
    return written;
  }

  Object[] references() {
    return references.toArray();
  }

  /** The text, indented by its braces. */
  String text() {
    StringBuilder text = new StringBuilder();
    int depth = 1;
    for (String line :
        (prologue.toString() + body).lines().filter(line -> !line.isEmpty()).toList()) {
      depth -= line.startsWith("}") ? 1 : 0;
      text.append("  ".repeat(depth)).append(line).append('\n');
      depth += line.endsWith("{") ? 1 : 0;
    }
    return text.toString();
  }
}
